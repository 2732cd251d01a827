/** Small files that assign something to each name: a group, a weight. */

import { InputError, suggestName } from "../../runtime/errors.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { findFiles } from "./files.js";
import { NAME_HEADING } from "./headings.js";
import { numberOf } from "./number-cells.js";
import { readSheets, type Sheet } from "./sheet.js";

export interface Assignment {
  /** The file and line, for messages. */
  readonly where: string;
  readonly name: string;
  /** The cells after the name; the first is not empty. */
  readonly values: readonly string[];
}

const VALUE_HEADING =
  /^(groups?|markets?|regions?|sectors?|country|weights?|values?|liabilities|debt|market ?cap\w*|capitali[sz]ations?)$/i;

async function sheetAt(path: string): Promise<Sheet> {
  const { files } = await findFiles([path]);
  if (files.length > 1) throw new InputError(`${path} holds several files. Name the one that is meant.`);
  return (await readSheets(files[0]))[0];
}

/** Reads rows of a name and its values, under an optional header. Every name must be one of `known`. */
export async function readAssignments(
  path: string | Sheet,
  known: readonly string[],
): Promise<Provenance & { rows: Assignment[] }> {
  const { file, rows, sha256 } = typeof path === "string" ? await sheetAt(path) : path;
  const assignments = [...rows].map(({ line, cells }): Assignment => {
    const [name, ...values] = cells.map((cell) => String(cell).normalize());
    return { where: `${file}, line ${line}`, name, values };
  });
  const [top] = assignments;
  const isHeader =
    !known.includes(top.name) && (NAME_HEADING.test(top.name) || VALUE_HEADING.test(top.values[0] ?? ""));
  const body = assignments.slice(isHeader ? 1 : 0);
  if (body.length === 0) throw new InputError(`${file} has a header but no rows.`);
  for (const { where, name, values } of body) {
    if (!known.includes(name))
      throw new InputError(`${where}: "${name}" is not in the data. ${suggestName(name, known)}`);
    if (!values[0]) throw new InputError(`${where}: "${name}" has nothing in the second column.`);
  }
  return { rows: body, ...provenanceOf({ sources: [{ name: file, sha256, kind: "real" }] }) };
}

function requireOnce(rows: readonly Assignment[], what: string): void {
  const repeat = rows.find(({ name }, i) => rows.findIndex((row) => row.name === name) < i);
  if (repeat) throw new InputError(`${repeat.where}: "${repeat.name}" has a ${what} already.`);
}

/** Each name's group, from the first cell after it or from a later one. */
export function groupsIn(rows: readonly Assignment[], cell: number = 0): Record<string, string> {
  requireOnce(rows, "group");
  return Object.fromEntries(rows.map(({ name, values }) => [name, values[cell] ?? ""]));
}

/** Reads rows of a name and a number. */
export async function readWeights(
  path: string | Sheet,
  known: readonly string[],
): Promise<Provenance & { weights: Record<string, number> }> {
  const { rows, ...provenance } = await readAssignments(path, known);
  requireOnce(rows, "weight");
  const entries = rows.map(({ where, name, values }) => {
    const [point, comma] = [numberOf(values[0], "."), numberOf(values[0], ",")];
    if (point !== undefined && comma !== undefined && values[0].includes(",")) {
      throw new InputError(`${where}: "${values[0]}" could be ${point} or ${comma}. Write the one that is meant.`);
    }
    const weight = point ?? comma;
    if (weight === undefined || values.slice(1).some((extra) => /^\d+$/.test(extra))) {
      throw new InputError(`${where}: the weight "${values.join(",")}" is not a number.`);
    }
    return [name, weight] as const;
  });
  return { weights: Object.fromEntries(entries), ...provenance };
}
