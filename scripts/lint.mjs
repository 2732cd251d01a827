/** Lints all code, and checks the types of the scripts. Building has checked those of lib/. */
import { pythonIn, run } from "./environment.mjs";

run(
  process.execPath,
  ["node_modules/@biomejs/biome/bin/biome", "check", "--error-on-warnings", "."],
  'Lint failed. "npm run format" mends the layout.',
);
run(pythonIn(".venv"), ["-m", "ruff", "check", "--quiet", "."], "Lint of the Python scripts failed.");
run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts"], "The scripts have type errors.");
