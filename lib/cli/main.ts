#!/usr/bin/env node
import "../exhibits/progress-bar.js";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { InputError } from "../runtime/errors.js";
import { PACKAGE_ROOT } from "../runtime/package-root.js";
import { addDataCommands } from "./data.js";
import { addInspectCommand } from "./inspect.js";
import { addLabCommand } from "./lab.js";
import { addNotebookCommand } from "./notebook.js";
import { addStudyCommands } from "./studies.js";

const { version }: { version: string } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
const program = new Command("sysrisk").description("Copula models and measures of systemic risk.").version(version);

// Ctrl-C and kill take effect at the next pause, and so never while files are being replaced.
process.once("SIGINT", () => process.exit(130));
process.once("SIGTERM", () => process.exit(143));
// A reader such as `head` may stop listening early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

addStudyCommands(program);
addInspectCommand(program);
addDataCommands(program);
addLabCommand(program);
addNotebookCommand(program);

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof InputError ? `sysrisk: ${error.message}` : error);
  process.exitCode = 1;
});
