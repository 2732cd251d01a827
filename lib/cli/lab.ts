import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { PACKAGE_ROOT } from "../runtime/package-root.js";

/** Plain JavaScript, because `npm run lab` needs it before anything is built. */
interface Workspace {
  openLab(folder: string, jupyterArguments: readonly string[]): void;
}

export function addLabCommand(program: Command): void {
  program
    .command("lab")
    .description("copy the notebooks into this folder, and open them in JupyterLab")
    .argument("[options...]", "passed on to JupyterLab, such as --port=8899 or --no-browser")
    .allowUnknownOption()
    .action(async (options: string[]) => {
      const { openLab }: Workspace = await import(pathToFileURL(join(PACKAGE_ROOT, "scripts", "workspace.mjs")).href);
      openLab(process.cwd(), options);
    });
}
