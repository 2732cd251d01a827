/** Reads a notebook, and changes it as a reader would. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/environment.mjs";

export const FOLDER = join(ROOT, "notebooks");
export const CHART = "application/vnd.plotly.v1+json";

export const readNotebook = (name) => JSON.parse(readFileSync(join(FOLDER, name), "utf8"));
export const joined = (text) => [text ?? []].flat().join("");
export const outputsOf = ({ cells }) =>
  cells.flatMap((cell) => cell.outputs ?? []).filter((one) => !one.metadata?.progress);
export const textOf = (output) => joined(output.text ?? output.data?.["text/plain"]);
export const tagged = ({ cells }, tag) => cells.filter((cell) => cell.metadata.tags?.includes(tag));
const blocksIn = (text) => [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);

function only(notebook, tag) {
  const found = tagged(notebook, tag);
  if (found.length !== 1) throw new Error(`One cell must be tagged "${tag}", but ${found.length} are.`);
  return found[0];
}

function withSource(notebook, tag, change) {
  const old = only(notebook, tag);
  return {
    ...notebook,
    cells: notebook.cells.map((cell) => (cell === old ? { ...cell, source: change(joined(cell.source)) } : cell)),
  };
}

/** The cell of data is replaced by the code that the notebook's own text offers for it. */
export const withOwnData = (notebook) =>
  withSource(notebook, "data", () => blocksIn(joined(only(notebook, "own-data").source))[0]);

/** Replaces the one line that defines `copula`. */
export const withCopula = (notebook, line) =>
  withSource(notebook, "copula", (source) => {
    const pattern = /(?<=^ *)const copula\b.*;.*$/m;
    if (!pattern.test(source)) throw new Error('The cell tagged "copula" has no whole line "const copula = …;".');
    return source.replace(pattern, () => line);
  });

/** The code of each folded solution. */
export const solutionsOf = ({ cells }) =>
  cells
    .filter((cell) => cell.cell_type === "markdown")
    .flatMap((cell) => joined(cell.source).match(/<details>.*?<\/details>/gs) ?? [])
    .map((folded) => blocksIn(folded).join(""));

/** Each solution is pasted into a cell at the end. */
export const withSolutions = (notebook) => ({
  ...notebook,
  cells: [
    ...notebook.cells,
    ...solutionsOf(notebook).map((source, k) => ({
      id: `solution-${k + 1}`,
      cell_type: "code",
      source,
      metadata: { tags: ["solution"] },
      outputs: [],
      execution_count: null,
    })),
  ],
});
