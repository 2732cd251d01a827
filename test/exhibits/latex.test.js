import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { tableToLatex } from "../../lib/exhibits/tables/latex.js";
import { standInFor } from "../../lib/exhibits/tables/latex-letters.js";
import { fixed, table } from "../../lib/exhibits/tables/table.js";
import { readPanel } from "../../lib/panel/read/read-panel.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { studyNamed } from "../../lib/studies/registry.js";
import { tempFile, tempFolder } from "../helpers.js";

const latexOf = (names, title = "Firms") =>
  tableToLatex(table({ title, columns: ["Firm"], rows: names.map((name) => [name]), basis: [] }));
const between = (first, last) => Array.from({ length: last - first + 1 }, (_, k) => String.fromCodePoint(first + k));
/** The letters of Europe's Latin alphabets, of Vietnamese and of Greek. */
const LETTERS = [...between(0xc0, 0x17e), ..."ȘșȚțƏəƠơƯư", ...between(0x1ea0, 0x1ef9), ...between(0x386, 0x3ce)].filter(
  (sign) => /\p{L}/u.test(sign) && sign !== "ĸ",
);

/** The characters of a table that it gives no stand-in, and that are not in pdfLaTeX's standard encoding. */
const unprovided = (tex) =>
  [...new Set(tex.match(/[^\n -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿŁłŒœı’]/gu))].filter((sign) => !tex.includes(`\\standin{${sign}}{`));

test.each([
  ["ś", "\\'{s}"],
  ["ą", "\\UseTextAccent{T1}{\\k}{a}"],
  ["Þ", "\\UseTextSymbol{T1}{\\TH}"],
  ["ī", "\\={\\i}"],
  ["ệ", "\\d{\\^{e}}"],
  ["ή", "\\ensuremath{\\acute{\\eta}}"],
  ["é", undefined],
])("the stand-in for %s is %s", (letter, command) => expect(standInFor(letter)).toBe(command));

test("any name in Latin or Greek letters, composed or not, has all the stand-ins that it needs", () => {
  const name = fc.string({ unit: fc.constantFrom(...LETTERS, ..."ab {}%&＆\u0001") });
  const property = fc.property(name, fc.constantFrom("NFC", "NFD"), (text, form) => {
    const tex = latexOf([text.normalize(form)]);
    expect([unprovided(tex), tex.includes("Needs LuaLaTeX")]).toEqual([[], false]);
    expect(tex.match(/(?<!\\)\{/g).length).toBe(tex.match(/(?<!\\)\}/g).length);
  });
  fc.assert(property);
});

test("a table in another script says what it needs", () => {
  expect(latexOf(["中国"])).toMatch(/^% Needs LuaLaTeX or XeLaTeX, and a font for 中国\.$.*tracinglostchars=3/ms);
});

const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const SENTENCE = "Bank Śląski's correlation rises from 0.25 to 0.50 in a_file_with_a_very_long_name_2016-11-15.csv. ";
const OVERSIZED = Object.entries({
  long: [["Firm", "Value"], times(80, (r) => [`Bank ${r}`, fixed(r, 2)])],
  wide: [["Firm", ...times(30, (c) => `Bank ${c}`)], times(3, (r) => [`${r}`, ...times(30, (c) => fixed(-r * c, 3))])],
  wordy: [["Finding", "Paper", "Verdict"], times(14, (r) => [SENTENCE.repeat(3), "yes", SENTENCE.repeat(r % 3)])],
}).map(([id, [columns, rows]]) => table({ id, title: id, columns, rows, notes: [SENTENCE], basis: [] }));

test("a table that needs more than a page is a longtable, with one label that names its study", () => {
  for (const oversized of OVERSIZED) {
    const tex = tableToLatex(oversized, { study: "monitor" });
    expect(tex).toMatch(/^% Needs .*longtable.*\\begin\{longtable\}.*\\endhead/s);
    expect(tex.match(/\\label\{.*?\}/g)).toEqual([`\\label{tab:monitor:${oversized.id}}`]);
  }
  expect(latexOf(["A"])).not.toContain("longtable");
});

describe("the monitor's tables on names-latin.csv", () => {
  let tables;
  beforeAll(async () => {
    const data = await readPanel(join(PACKAGE_ROOT, "test/fixtures/inputs/names-latin.csv"));
    const { sections } = await studyNamed("monitor").run({ data }, {}, {});
    tables = sections.flatMap(({ exhibits }) => exhibits.filter(({ kind }) => kind === "table").map(tableToLatex));
    expect(data.names.filter((name) => !tables.some((tex) => tex.includes(`${name} & `)))).toEqual([]);
  });

  test("keep the names, and provide for every letter", () => expect(tables.flatMap(unprovided)).toEqual([]));

  for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
    test.skipIf(spawnSync(engine, ["--version"]).error)(
      `compile within the page in ${engine}, as do every such letter and oversized tables`,
      () => {
        const folder = tempFolder();
        const alphabet = latexOf(LETTERS.join("").match(/.{1,30}/gu), "Śląski [Εθνική] Việt");
        for (const [k, tex] of [...tables, alphabet, ...OVERSIZED.map((one) => tableToLatex(one))].entries())
          tempFile(`t${k}.tex`, tex, folder);
        const inputs = readdirSync(folder).map((name) => `\\input{${name}}\\clearpage`);
        const [packages] = /\\usepackage\{array.*?\}/.exec(
          readFileSync(join(PACKAGE_ROOT, "docs/reporting/latex.md"), "utf8"),
        );
        tempFile(
          "main.tex",
          `\\documentclass{article}${packages}\\begin{document}\\listoftables${inputs.join("")}\\end{document}`,
          folder,
        );
        // The second pass sets the list of tables.
        for (const _ of [1, 2]) {
          const { status } = spawnSync(engine, ["-interaction=nonstopmode", "main.tex"], { cwd: folder });
          const log = readFileSync(join(folder, "main.log"), "utf8");
          expect([log.match(/^(!|Missing character|Overfull|LaTeX Warning: Float too large).*/gm), status]).toEqual([
            null,
            0,
          ]);
        }
      },
    );
  }
});
