/**
 * Installs and builds what the checkout lacks, and runs `sysrisk` in it. On a network path, Windows starts npm's
 * scripts in its own folder, so package.json finds this file by npm's variable, and runs it with `node -e`.
 */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installAndBuild, installJupyter, ROOT } from "./environment.mjs";

const args = process.argv.slice(process.execArgv.includes("-e") ? 1 : 2);
// First, so that a missing Python is reported before the long steps.
if (args[0] === "lab") installJupyter();
installAndBuild();

const main = join(ROOT, "dist/cli/main.js");
process.chdir(ROOT);
process.execArgv = [];
process.argv = [process.execPath, main, ...args];
await import(pathToFileURL(main).href);
