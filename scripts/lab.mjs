/** Opens the checkout's notebooks in JupyterLab. Arguments are passed on to it. */
import { installAndBuild, installJupyter, ROOT } from "./environment.mjs";
import { openLab } from "./workspace.mjs";

// First, so that a missing Python is reported before the long steps.
installJupyter();
installAndBuild();
openLab(ROOT, process.argv.slice(2));
