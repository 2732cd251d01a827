import { readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { Command } from "commander";
import { InputError, messageOf } from "../runtime/errors.js";
import { checkWritableFolder, replaceFiles } from "../runtime/replace-files.js";
import type { Changes } from "../studies/study.js";
import { loadScript, type Notebook } from "./scripts.js";
import { addChange } from "./studies.js";

async function readNotebook(path: string, changes: Changes | undefined): Promise<Notebook> {
  const { withSettings } = await loadScript("notebook");
  try {
    const notebook: Notebook = JSON.parse(readFileSync(path, "utf8"));
    if (!Array.isArray(notebook?.cells)) throw new SyntaxError();
    return changes ? withSettings(notebook, changes) : notebook;
  } catch (error) {
    const isAbsent = (error as NodeJS.ErrnoException).code === "ENOENT";
    const cause = error instanceof SyntaxError ? "It is not a Jupyter notebook." : messageOf(error);
    throw new InputError(`Cannot run ${path}. ${isAbsent ? "There is no such file." : cause}`);
  }
}

async function runNotebook(path: string, { out, set }: { out: string; set?: Changes }): Promise<void> {
  if (!out.endsWith(".ipynb")) throw new InputError(`--out must name a file that ends in .ipynb, not ${out}.`);
  const notebook = await readNotebook(path, set);
  checkWritableFolder(dirname(out));
  const [{ jupyterFor }, { attempt }] = await Promise.all([loadScript("workspace"), loadScript("notebook")]);
  const python = jupyterFor(process.cwd());
  console.error(`Running ${path}…`);
  const { executed, failure } = await attempt(notebook, resolve(dirname(path)), python);
  if (failure && resolve(out) === resolve(path)) throw new InputError(`${failure}\n${path} is unchanged.`);
  replaceFiles(dirname(out), new Map([[basename(out), `${JSON.stringify(executed, null, 1)}\n`]]));
  for (const { name, text } of executed.cells.flatMap(({ outputs = [] }) => outputs))
    if (name === "stderr") console.error([text].flat().join("").trimEnd());
  if (failure) throw new InputError(`${failure}\n${out} has the outputs up to that cell.`);
  console.log(`Wrote ${out}.`);
}

export function addNotebookCommand(program: Command): void {
  program
    .command("notebook")
    .description("run a notebook without a browser, and save a copy with its outputs")
    .argument("<file>", "a notebook, which runs in its own folder")
    .requiredOption("--out <file>", "where to write the copy, such as june.ipynb")
    .option("--set <name=value>", "change a setting of the cell tagged parameters (repeatable)", addChange)
    .action(runNotebook);
}
