import type { Command } from "commander";
import { whenParentEnds } from "./parent.js";
import { loadScript } from "./scripts.js";

export function addLabCommand(program: Command): void {
  program
    .command("lab")
    .description("copy the notebooks into this folder, and open them in JupyterLab")
    .argument("[options...]", "passed on to JupyterLab, such as --port=8899 or --no-browser")
    .allowUnknownOption()
    .action(async (options: string[]) => {
      const { openLab } = await loadScript("workspace");
      // npm and npx start a command through a shell, which passes on no signal.
      if (process.env.npm_lifecycle_event) whenParentEnds(() => process.emit("SIGTERM"));
      await openLab(process.cwd(), options);
    });
}
