/** Opens the notebooks in JupyterLab. Arguments are passed on to it. */
import { spawn } from "node:child_process";
import { installAndBuild, installJupyter, JUPYTER_ENVIRONMENT, ROOT } from "./environment.mjs";

const python = installJupyter();
installAndBuild();

const options = [
  "--LabApp.default_url=/lab/tree/notebooks",
  // These three would each call an outside host.
  "--LabApp.news_url=None",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  "--LabApp.extension_manager=readonly",
  ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
];
const env = { ...process.env, ...JUPYTER_ENVIRONMENT, SYSRISK_LIVE_CHARTS: "1" };
const lab = spawn(python, ["-m", "jupyterlab", ...options, ...process.argv.slice(2)], {
  cwd: ROOT,
  stdio: "inherit",
  env,
});
// Ctrl-C reaches JupyterLab itself, which asks before it stops.
process.on("SIGINT", () => {});
process.on("SIGTERM", () => lab.kill());
lab.on("exit", (code) => process.exit(code ?? 0));
