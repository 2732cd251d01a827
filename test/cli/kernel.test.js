import { expect, test } from "vitest";
import { execute } from "../../scripts/notebook.mjs";
import { tempFile, tempFolder } from "../helpers.js";

const notebookOf = (...sources) => ({
  cells: sources.map((source, i) => ({
    id: `c${i}`,
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  })),
  metadata: { kernelspec: { name: "tslab", display_name: "TypeScript", language: "typescript" } },
  nbformat: 4,
  nbformat_minor: 5,
});
const printed = (cell) => cell.outputs.flatMap((output) => output.text).join("");

test("in any folder, the kernel imports the library, reads local files, keeps all output and knows earlier cells", async () => {
  const folder = tempFolder();
  tempFile("mine.csv", "Date,A\n2020-01-02,1\n", folder);
  const { cells } = await execute(
    notebookOf(
      'import { readPanel } from "systemic-risk"; let window = 1; const { names } = await readPanel("mine.csv");',
      "window = 2; const inner = (names: number) => ({ names }); console.log(JSON.stringify([{ window, names }, inner(3)]));",
      "for (let i = 0; i < 2000; i++) console.log(i);",
    ),
    folder,
  );
  expect(printed(cells[1])).toBe('[{"window":2,"names":["A"]},{"names":3}]\n');
  expect(printed(cells[2]).trim().split("\n")).toHaveLength(2000);
});

test("a cell's error fails the run with its message", async () => {
  const failing = notebookOf('import { readPanel } from "systemic-risk"; await readPanel("absent.csv");');
  await expect(execute(failing, tempFolder())).rejects.toThrow(/InputError: Cannot read absent.csv/);
});
