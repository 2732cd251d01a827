import { join } from "node:path";
import { zipSync } from "fflate";
import writeXlsxFile from "write-excel-file/node";
import { tempFolder } from "../helpers.js";

export const contents = (panel) => ({
  dates: panel.dates,
  ...Object.fromEntries(panel.names.map((name) => [name, panel.column(name)])),
});

/** The path of a new workbook with these rows in each sheet. */
export async function workbook(sheets) {
  const path = join(tempFolder(), "book.xlsx");
  await writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toFile(path);
  return path;
}

export function zipOf(files, options) {
  const members = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(members), options));
}
