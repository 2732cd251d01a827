import { expect, test } from "vitest";
import { execute } from "../../scripts/notebook.mjs";
import { tempFile, tempFolder } from "../helpers.js";
import { notebookOf } from "./notebook-of.js";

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

test("await means in a cell what it means anywhere", async () => {
  const { cells } = await execute(
    notebookOf(
      `const later = async (x: number) => await x; let total = await later(1) + await later(await later(2)) * 2;
      try { await Promise.reject(new Error("caught")); } catch (error) { console.log(String(error)); }
      for (let i = 0; i < 1000; i++) total += await i;`,
      "for await (const x of [later(5)]) total += x; console.log(await total);",
      "(await later(7)).toFixed(1)",
    ),
    tempFolder(),
  );
  expect(cells.map(printed)).toEqual(["Error: caught\n", "499510\n", "7.0\n"]);
});

test("a cell builds a danfojs frame, with its types, and turns it into a panel and back", async () => {
  const { cells } = await execute(
    notebookOf(
      `import { DataFrame } from "danfojs-node"; import { fromDataFrame, toDataFrame } from "systemic-risk";
      const frame = new DataFrame({ Date: ["2020-01-03", "2020-01-02"], A: [0.1, 0.2] });`,
      "const back = toDataFrame(fromDataFrame(frame), DataFrame);",
      "console.log(JSON.stringify([back.shape, back.values]));",
    ),
    tempFolder(),
  );
  expect(printed(cells[2])).toBe('[[2,2],[["2020-01-02",0.2],["2020-01-03",0.1]]]\n');
});
