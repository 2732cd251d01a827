import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readSheets } from "../../lib/panel/read/formats.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";

export const FORMATS = join(PACKAGE_ROOT, "test/fixtures/formats");
export const format = (name) => join(FORMATS, name);
export const input = (name) => join(PACKAGE_ROOT, "test/fixtures/inputs", name);

/** Of a path, or of bytes. */
export const sheetsIn = (source, options) =>
  readSheets({ file: "a", bytes: async () => (typeof source === "string" ? readFileSync(source) : source) }, options);

export const cellsOf = (sheet) => Array.from(sheet.rows, ({ cells }) => cells);

export const cellsIn = async (source, options) => cellsOf((await sheetsIn(source, options))[0]);

/** The cells below the header, by heading. */
export async function columnsIn(source, options) {
  const [header, ...rows] = await cellsIn(source, options);
  return Object.fromEntries(header.map((name, j) => [name, rows.map((row) => row[j])]));
}
