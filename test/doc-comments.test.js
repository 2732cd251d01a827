/** The doc comments of all that is public outside the studies, read from the build as Shift-Tab reads them. */
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { withImports } from "../lib/cli/kernel/example.js";
import { optionsByParameter } from "../lib/cli/kernel/help.js";
import * as namespace from "../lib/index.js";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { testExamples } from "./examples.js";

const library = { ...namespace };
const index = join(PACKAGE_ROOT, "dist/index.d.ts");
const program = ts.createProgram([index], { strict: true, lib: ["lib.es2023.d.ts"], types: [] });
const [checker, file] = [program.getTypeChecker(), program.getSourceFile(index)];

const exportsOf = (module) =>
  new Map(
    checker
      .getExportsOfModule(module)
      .map((symbol) => [symbol.name, symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol]),
  );
const exported = exportsOf(checker.getSymbolAtLocation(file));
const isStudy = (name) => name === "monitor" || (name.endsWith("Study") && typeof library[name] === "object");
const signaturesOf = (symbol) => checker.getTypeOfSymbol(symbol).getCallSignatures();

/** Each function, with the text by which a program calls it. */
const functions = [
  ...[...exported].flatMap(([name, symbol]) => {
    if (!(name in library) || isStudy(name)) return [];
    if (typeof library[name] === "function") return { name, call: new RegExp(`\\b${name}[(<]`), symbol };
    return [...exportsOf(symbol)].map(([key, member]) => ({
      name: `${name}.${key}`,
      call: new RegExp(`\\b${name}\\.${key}\\(`),
      symbol: member,
    }));
  }),
  ...checker
    .getDeclaredTypeOfSymbol(exported.get("Panel"))
    .getProperties()
    .map((symbol) => ({ name: `panel.${symbol.name}`, call: new RegExp(`\\.${symbol.name}\\(`), symbol })),
]
  .map((entry) => ({ ...entry, signatures: signaturesOf(entry.symbol) }))
  .filter(({ signatures }) => signatures.length > 0);

const commentOf = (documented) => ts.displayPartsToString(documented.getDocumentationComment(checker));
const examplesOf = (documented) =>
  documented
    .getJsDocTags(checker)
    .filter(({ name }) => name === "example")
    .map(({ text }) => ts.displayPartsToString(text));

/** The names of the functions that have an overload with the fault. */
const having = (fault) =>
  functions.filter((entry) => entry.signatures.some((one) => fault(one, entry))).map(({ name }) => name);

test("every general function that a program can import is checked, and so is every method of a panel", () => {
  const methods = (owner, prefix) =>
    Object.keys(owner).flatMap((key) => (typeof owner[key] === "function" && key !== "InputError" ? prefix + key : []));
  const panel = library.toyBanks({ days: 1 }).returns;
  expect(functions.map(({ name }) => name)).toEqual(
    expect.arrayContaining([...methods(library, ""), ...methods(library.words, "words."), ...methods(panel, "panel.")]),
  );
});

test("every overload of each has a comment", () => expect(having((one) => !commentOf(one))).toEqual([]));

test("every overload of each has an example that calls it", () => {
  expect(having((one, { call }) => !examplesOf(one).some((code) => call.test(code)))).toEqual([]);
});

test("every option of each has a comment", () => {
  const options = functions.flatMap(({ name, signatures }) =>
    optionsByParameter({ ts, checker, file }, signatures).flatMap(({ options: fields }) =>
      fields.map(({ key, declarations }) => ({ label: `${name}: ${key}`, declarations })),
    ),
  );
  expect(options.map(({ label }) => label)).toEqual(
    expect.arrayContaining(["srisk: capitalRatio", "fitMargins: leverage", "panel.rolling: minPeriods"]),
  );
  expect(options.filter(({ declarations }) => !declarations.some(commentOf)).map(({ label }) => label)).toEqual([]);
});

const types = [...exported].filter(([, { flags }]) => flags & ts.SymbolFlags.Type);
const documented = [
  ...functions.map(({ name, signatures }) => [name, signatures]),
  ...types.map(([name, type]) => [`type-${name}`, [type]]),
];

testExamples(
  documented.flatMap(([name, parts]) =>
    parts.flatMap(examplesOf).map((code, i) => [`${name}-${i + 1}`, withImports(code, Object.keys(library))]),
  ),
  // A notebook's compiler knows no later methods, such as toSorted.
  { lib: ["ES2022"] },
);
