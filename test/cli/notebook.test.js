import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withSettings } from "../../scripts/notebook.mjs";
import { sysrisk, tempFile, tempFolder } from "../helpers.js";
import { notebookOf } from "./notebook-of.js";

function withParameters(...sources) {
  const notebook = notebookOf(...sources);
  notebook.cells[0].metadata.tags = ["parameters"];
  return notebook;
}

test("sysrisk notebook changes settings, runs in the notebook's folder, and keeps the outputs up to a failure", async () => {
  const notebook = withParameters(
    'const bank = "A";\nlet settings = { level: 0.95, to: "2008-06-30", years: 10 };',
    'console.log(bank, settings, require("node:fs").readdirSync("."));',
    'throw new RangeError("too far");',
    'console.log("not reached");',
  );
  notebook.cells[3].outputs = [{ output_type: "stream", name: "stdout", text: "from an earlier run" }];
  const [path, out] = [tempFile("mine.ipynb", JSON.stringify(notebook)), join(tempFolder(), "runs", "june.ipynb")];
  const changes = ["bank=Société", "level=0.99", "to=null"].flatMap((change) => ["--set", change]);
  const { code, stderr } = await sysrisk(["notebook", path, "--out", out, ...changes]);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/Cell \[4\] failed.\nRangeError: too far\n.*june.ipynb has/),
  ]);
  const outputs = JSON.parse(readFileSync(out, "utf8")).cells.map((cell) => cell.outputs);
  expect(outputs[2][0].text).toEqual(["Société { level: 0.99, to: undefined, years: 10 } [ 'mine.ipynb' ]\n"]);
  expect([outputs[3][0].ename, outputs[4]]).toEqual(["RangeError", []]);
});

test("a change that the notebook has no place for is refused", () => {
  expect(() => withSettings(notebookOf("let a = 1;"), { a: 2 })).toThrow(/no cell tagged parameters/);
  expect(() => withSettings(withParameters("let a = 1;"), { b: 2 })).toThrow(/no parameter "b". It has a/);
});
