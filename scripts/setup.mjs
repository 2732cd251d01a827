import { installAndBuild, installJupyter } from "./environment.mjs";

if (process.argv.includes("--jupyter")) installJupyter();
installAndBuild();
