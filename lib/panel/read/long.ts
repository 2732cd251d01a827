/** Tables with a row for each firm and date. */

import { range } from "../../numerics/vectors.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { Body } from "./body.js";
import { chooseFields } from "./fields.js";
import { FIELD_HEADING, NAME_HEADING } from "./headings.js";
import { headingOf, isWrittenDate, type Layout } from "./layout.js";
import { checkShape, LIMITS } from "./limits.js";
import { type Cell, NoTable, type Row } from "./sheet.js";
import type { Selection } from "./values.js";
import { seriesColumns } from "./wide.js";

/**
 * Of the columns that tell apart the rows of one date, the one with the most names. A column of text under
 * an unknown heading counts only if many dates repeat, so that a remark on a corrected row is not taken for a firm.
 */
function findNameColumn({ header, dateColumn, sample }: Layout, body: Body): number | undefined {
  const repeats = body.height - body.dateCells.length;
  const candidates = range(0, header.length)
    .filter((c) => {
      const { holds } = body.columns[c];
      if (NAME_HEADING.test(header[c])) return holds !== "row numbers";
      return holds === "text" && 4 * repeats >= body.height && sample.every(({ cells }) => !isWrittenDate(cells[c]));
    })
    .map((column) => ({ column, names: new Set<Cell>(), firstOn: new Map<Cell, Cell>(), splitsADate: false }));
  if (repeats === 0 || candidates.length === 0) return undefined;
  const rank = (column: number): number =>
    NAME_HEADING.test(header[column]) ? 2 : FIELD_HEADING.test(header[column]) ? 0 : 1;
  // The only column that is headed as names has no rival, so the rest of the rows need not be read.
  const headed = candidates.filter(({ column }) => rank(column) === 2);
  const favourite = headed.length === 1 ? headed[0] : undefined;
  for (const { cells } of body.rows) {
    for (const candidate of candidates) {
      const [name, first] = [cells[candidate.column] ?? "", candidate.firstOn.get(cells[dateColumn])];
      if (candidate.names.size <= LIMITS.series) candidate.names.add(name);
      if (first === undefined) candidate.firstOn.set(cells[dateColumn], name);
      else if (first !== name) candidate.splitsADate = true;
    }
    if (favourite?.splitsADate) return favourite.column;
  }
  return candidates
    .filter(({ column, names, splitsADate }) => splitsADate && (rank(column) === 2 || !names.has("")))
    .sort((a, b) => rank(b.column) - rank(a.column) || b.names.size - a.names.size)[0]?.column;
}

/** Names that differ only in case, in the width of their letters or in a last full stop are probably one firm's. */
function likenessWarnings(firms: readonly string[]): string[] {
  const spellings = new Map<string, string[]>();
  for (const firm of new Set(firms)) {
    const folded = firm.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    spellings.set(folded, [...(spellings.get(folded) ?? []), firm]);
  }
  return [...spellings.values()]
    .filter((alike) => alike.length > 1)
    .map((alike) => `${quoted(alike)} were read as different firms. If they are one, spell it one way.`);
}

/** Undefined if the table is not long. */
export function selectLong(
  file: string,
  layout: Layout,
  body: Body,
  { columns: wanted, nameColumn: given }: { readonly columns?: readonly string[]; readonly nameColumn?: string },
): Selection | undefined {
  const { header } = layout;
  const nameColumn = given === undefined ? findNameColumn(layout, body) : header.indexOf(given);
  if (nameColumn === undefined) return undefined;
  if (nameColumn < 0) throw new InputError(`${file} has no column "${given}". ${suggestName(String(given), header)}`);
  const fieldColumn = header.findIndex(
    (name, c) => c !== nameColumn && FIELD_HEADING.test(name) && body.columns[c].holds === "text",
  );
  const valueColumns = seriesColumns(layout, body, []).filter(
    (c) => c !== nameColumn && body.columns[c].holds === "numbers" && !NAME_HEADING.test(header[c]),
  );
  if (valueColumns.length === 0) throw new InputError(`${file} has dates and names, but no column of numbers.`);
  const twice = valueColumns.find((c) => header.indexOf(header[c]) !== c);
  if (twice !== undefined)
    throw new InputError(`${file}: two columns are both named "${header[twice]}". Rename or remove one.`);

  const spell = ({ cells }: Row, text: (cell: Cell) => string): string =>
    fieldColumn < 0
      ? text(cells[nameColumn] ?? "")
      : `${text(cells[nameColumn] ?? "")}\n${text(cells[fieldColumn] ?? "")}`;
  // Spellings that look the same, such as two encodings of an accent, have one key.
  const keys = new Map<string, string>();
  const keyOf = (row: Row): string | undefined => keys.get(spell(row, String));
  const firstRows = new Map<string, Row>();
  for (const row of body.rows) {
    if (keyOf(row) !== undefined) continue;
    if (headingOf(row.cells[nameColumn]) === "")
      throw new InputError(`${file}, line ${row.line}: there is no name under "${header[nameColumn]}".`);
    const key = spell(row, headingOf);
    keys.set(spell(row, String), key);
    checkShape(file, body.dateCells.length, firstRows.set(key, row).size);
  }
  if (given === undefined && firstRows.size === body.height && body.dateCells.length > 1)
    throw new NoTable(
      `${file} is a list with one row for each "${header[nameColumn]}", and not a table of series by date.`,
    );
  const all = [...firstRows].flatMap(([key, { cells }]) =>
    valueColumns.map((column) => {
      const parts =
        fieldColumn < 0
          ? [header[column]]
          : [headingOf(cells[fieldColumn]), ...(valueColumns.length > 1 ? [header[column]] : [])];
      return { key, column, firm: headingOf(cells[nameColumn]), field: parts.join(" ") };
    }),
  );
  const choice = chooseFields(file, all, wanted);
  return {
    ...choice,
    keyOf,
    notes: [`a long table, with a series for each "${header[nameColumn]}".`, ...choice.notes],
    warnings: likenessWarnings(choice.series.map(({ firm }) => firm)),
  };
}
