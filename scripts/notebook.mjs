/** Runs notebooks through the real kernel. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { JUPYTER_ENVIRONMENT, pythonIn, ROOT } from "./environment.mjs";

/**
 * @typedef {{ output_type: string, name?: string, text?: string | string[], data?: Record<string, string | string[]>, metadata?: { progress?: boolean } }} Output
 * @typedef {{ id: string, cell_type: string, source: string | string[], metadata: { tags?: string[] }, outputs?: Output[], execution_count?: number | null }} Cell
 * @typedef {{ cells: Cell[] }} Notebook
 */

/** Joins what a cell printed without a break, which the kernel sends in pieces. @param {Output[]} outputs */
function joinStreams(outputs) {
  /** @type {Output[]} */
  const joined = [];
  for (const output of outputs) {
    const last = joined.at(-1);
    if (output.output_type === "stream" && last && last.name === output.name)
      last.text = [last.text, output.text]
        .flat()
        .join("")
        .split(/(?<=\n)/);
    else joined.push(output);
  }
  return joined;
}

/**
 * Runs the cells until one fails. Gives the notebook with its outputs, and the failure's message if there is one.
 * @param {Notebook} notebook @param {string} folder Where the kernel starts. @param {string} [python] Jupyter's.
 * @param {Record<string, string>} [variables] For the kernel's environment.
 * @returns {Promise<{ executed: Notebook, failure?: string }>}
 */
export async function attempt(notebook, folder, python = pythonIn(".venv"), variables = {}) {
  const child = spawn(python, [join(ROOT, "scripts", "run_notebook.py")], {
    cwd: folder,
    env: { ...process.env, ...JUPYTER_ENVIRONMENT, SYSRISK_LIVE_CHARTS: "", ...variables },
  });
  // The input stays open, and the script ends with it, so no run outlives this process.
  child.stdin.on("error", () => {}).write(`${JSON.stringify(notebook)}\n`);
  const [output, log] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  if (!output) throw new Error(`The notebook could not be run.\n${log}`);
  /** @type {{ executed: Notebook, failure: string | null }} */
  const { executed, failure } = JSON.parse(output);
  for (const cell of executed.cells) cell.outputs &&= joinStreams(cell.outputs);
  return { executed, failure: failure ?? undefined };
}

/** Rejects with the cell's message if any cell fails. @param {Notebook} notebook @param {string} folder */
export async function execute(notebook, folder) {
  const { executed, failure } = await attempt(notebook, folder);
  if (failure) throw new Error(failure);
  return executed;
}

/** @param {unknown} value */
const literal = (value) => JSON.stringify(value) ?? "undefined";

/**
 * Adds a cell after the one tagged `parameters` that changes its variables, or the entries of its `settings`.
 * @param {Notebook} notebook @param {object} changes @returns {Notebook}
 */
export function withSettings(notebook, changes) {
  const cells = notebook.cells.filter(({ id }) => id !== "changed-settings");
  const position = cells.findIndex((cell) => cell.metadata.tags?.includes("parameters"));
  if (position < 0) throw new Error("The notebook has no cell tagged parameters, so no setting can be changed.");
  const given = [cells[position].source].flat().join("");
  const variables = [...given.matchAll(/^(?:let|const|var)\s+([\w$]+)/gm)].map(([, name]) => name);
  const entries = Object.entries(changes);
  const inSettings = entries.filter(([name]) => !variables.includes(name));
  if (inSettings.length > 0 && !variables.includes("settings"))
    throw new Error(`The notebook has no parameter "${inSettings[0][0]}". It has ${variables.join(", ") || "none"}.`);
  // A study's own function checks its settings. The compiler checks a plain object.
  const [check = ""] = /\w+\.settings\b/.exec(given) ?? [];
  const merged = inSettings.map(([name, value]) => `${literal(name)}: ${literal(value)}`).join(", ");
  const assigned = [
    ...entries.filter(([name]) => variables.includes(name)).map(([name, value]) => [name, literal(value)]),
    ...(merged ? [["settings", `${check}({ ...settings, ${merged} })`]] : []),
  ];
  const source = [...assigned.map(([name, value]) => `${name} = ${value};`), "undefined;"].join("\n");
  const changeable = given.replace(/^const(?=\s+([\w$]+))/gm, (keyword, name) =>
    assigned.some(([other]) => other === name) ? "let" : keyword,
  );
  const cell = { id: "changed-settings", cell_type: "code", source, metadata: {}, outputs: [], execution_count: null };
  return { ...notebook, cells: cells.toSpliced(position, 1, { ...cells[position], source: changeable }, cell) };
}

/** Without progress bars, and without the interactive charts, which hold the data. @param {Notebook} notebook @returns {Notebook} */
export function withStaticOutputs(notebook) {
  const copy = structuredClone(notebook);
  for (const cell of copy.cells) {
    cell.outputs &&= cell.outputs.filter((output) => !output.metadata?.progress);
    for (const output of cell.outputs ?? []) delete output.data?.["application/vnd.plotly.v1+json"];
  }
  return copy;
}
