/** Compiles and runs the examples of the manual and of the doc comments, and checks the output that they state. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { format, stripVTControlCharacters } from "node:util";
import ts from "typescript";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { loadEcb, loadFred } from "../lib/index.js";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { startServer } from "./datasets/loopback.js";
import { tempFolder } from "./helpers.js";

const STRICT = { strict: true, module: "NodeNext", target: "ES2023", skipLibCheck: true, types: ["node"] };

/** Writes each program into the folder as TypeScript and as JavaScript, and returns the compiler's complaints. */
function compile(examples, folder, changes) {
  const files = examples.map(([name]) => join(folder, `${name}.mts`));
  for (const [i, [, code]] of examples.entries()) writeFileSync(files[i], code);
  const { options, errors } = ts.convertCompilerOptionsFromJson({ ...STRICT, ...changes }, folder);
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createProgram(files, options, host);
  return ts.formatDiagnostics([...errors, ...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics], host);
}

/** Dates, numbers and words, without the punctuation between them. */
const wordsOf = (text) =>
  text
    .replaceAll("−", "-")
    .replace(/(?<=\d),(?=\d{3})/g, "")
    .match(/\d{4}-\d\d-\d\d|-?\d+(\.\d+)?(e[-+]?\d+)?|\p{L}+/gu) ?? [];

/** A number with decimals may be off by less than one in its last digit. */
function agrees(stated, printed) {
  const [, decimals, exponent = 0] = /\.(\d+)(?:e(.+))?$/.exec(stated) ?? [];
  return decimals ? Math.abs(stated - printed) < 0.999 * 10 ** (exponent - decimals.length) : stated === printed;
}

/** The first of the passages after `// →`, which … divides, that the output does not have in its turn. */
export function firstUnprinted(code, output) {
  const printed = wordsOf(output);
  const passages = [...code.matchAll(/\/\/ → (.*)/g)].flatMap(([, stated]) => stated.split("…"));
  let from = 0;
  return passages.find((passage) => {
    const words = wordsOf(passage);
    const at = printed.findIndex((_, i) => i >= from && words.every((word, k) => agrees(word, printed[i + k])));
    from = at + words.length;
    return at < 0;
  });
}

/** The examples run offline, so the cache gets an invented series from a stand-in for the service on this computer. */
async function cacheSeries(load, variable, code, text) {
  const { host } = await startServer([(reply) => reply.end(text)]);
  const variables = { [variable]: `http://${host}`, no_proxy: "*", FRED_API_KEY: "", SYSRISK_OFFLINE: "" };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  await load(code).finally(() => vi.stubEnv("SYSRISK_OFFLINE", "1"));
}

async function cacheSeriesFor(code) {
  if (/load(Fred|Ecb)\(/.test(code)) vi.stubEnv("SYSRISK_CACHE", tempFolder());
  if (code.includes("loadFred("))
    await cacheSeries(
      loadFred,
      "SYSRISK_FRED_SERVER",
      "DGS10",
      "observation_date,DGS10\n2020-01-02,1.5\n2020-01-03,2\n",
    );
  const key = "EXR.D.USD.EUR.SP00.A";
  if (code.includes("loadEcb("))
    await cacheSeries(loadEcb, "SYSRISK_ECB_SERVER", key, `KEY,TIME_PERIOD,OBS_VALUE\n${key},2020-01-02,1.5\n`);
}

/** Adds a test of each example, and one that they all compile. `examples` are pairs of a file's name and a program. */
export function testExamples(examples, compilerOptions = {}) {
  let folder;
  let typeErrors;

  beforeAll(() => {
    // Inside the checkout, the examples find the package by its name.
    const cache = join(PACKAGE_ROOT, ".cache");
    mkdirSync(cache, { recursive: true });
    folder = mkdtempSync(join(cache, "examples-"));
    typeErrors = compile(examples, folder, compilerOptions);
    vi.stubEnv("SYSRISK_DATA", "");
    process.chdir(tempFolder());
  });
  afterAll(() => {
    process.chdir(PACKAGE_ROOT);
    rmSync(folder, { recursive: true });
  });

  // They share this process, so that the library is loaded and its threads are started once.
  test.each(examples)("the example %s runs without data, and prints what it states", async (name, code) => {
    await cacheSeriesFor(code);
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    await import(pathToFileURL(join(folder, `${name}.mjs`)).href);
    const output = stripVTControlCharacters(log.mock.calls.map((args) => format(...args)).join("\n"));
    expect(code, `State some of this output in a comment, as in "// → 0.052":\n${output}`).toMatch(
      /\/\/ → .*[\p{L}\d]/u,
    );
    expect(firstUnprinted(code, output), output).toBeUndefined();
    expect(output).not.toMatch(/NaN|undefined|Infinity|\[object |Promise \{/);
  });

  test("the examples compile as strict TypeScript", () => expect(typeErrors).toBe(""));
}
