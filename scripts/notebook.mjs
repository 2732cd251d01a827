/** Runs notebooks through the real kernel. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { JUPYTER_ENVIRONMENT, pythonIn } from "./environment.mjs";

/**
 * @typedef {{ output_type: string, data?: Record<string, string | string[]>, metadata?: { progress?: boolean } }} Output
 * @typedef {{ id: string, cell_type: string, source: string | string[], metadata: { tags?: string[] }, outputs?: Output[], execution_count?: number | null }} Cell
 * @typedef {{ cells: Cell[] }} Notebook
 */

/**
 * Rejects with the cell's message if any cell fails.
 * @param {Notebook} notebook @param {string} folder Where the kernel starts. @returns {Promise<Notebook>}
 */
export async function execute(notebook, folder) {
  const args = [
    "-m",
    "nbconvert",
    "--stdin",
    "--stdout",
    "--to=notebook",
    "--execute",
    "--ExecutePreprocessor.record_timing=False",
  ];
  const child = spawn(pythonIn(".venv"), args, {
    cwd: folder,
    env: { ...process.env, ...JUPYTER_ENVIRONMENT, SYSRISK_LIVE_CHARTS: "" },
  });
  child.stdin.end(JSON.stringify(notebook));
  const [output, log, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  if (code !== 0) throw new Error(log.slice(Math.max(0, log.lastIndexOf("CellExecutionError"))));
  return JSON.parse(output);
}

/** Adds a cell after the one tagged `parameters` that changes its settings. @param {Notebook} notebook @param {object} changes @returns {Notebook} */
export function withSettings(notebook, changes) {
  const position = notebook.cells.findIndex((cell) => cell.metadata.tags?.includes("parameters"));
  if (position < 0) throw new Error("The notebook has no cell tagged parameters.");
  const [check = ""] = /\w+\.settings\b/.exec([notebook.cells[position].source].flat().join("")) ?? [];
  const source = `settings = ${check}({ ...settings, ...${JSON.stringify(changes)} }); undefined;`;
  const cell = { id: "changed-settings", cell_type: "code", source, metadata: {}, outputs: [], execution_count: null };
  return { ...notebook, cells: notebook.cells.toSpliced(position + 1, 0, cell) };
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
