/** Tables with a row for each firm and date. */

import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { Body } from "./body.js";
import { chooseFields } from "./fields.js";
import { FIELD_HEADING, NAME_HEADING } from "./headings.js";
import type { Layout, Selection } from "./layout.js";
import { checkShape } from "./limits.js";
import { findNameColumn } from "./name-column.js";
import { headingOf, nameKey } from "./names.js";
import type { Request } from "./options.js";
import { columnHeaded } from "./rows.js";
import { type Cell, NoTable, type Row } from "./sheet.js";
import { seriesColumns } from "./wide.js";

/** Names that differ only in case, accents, spaces or in a last full stop are probably one firm's. */
function likenessWarnings(firms: readonly string[]): string[] {
  const spellings = new Map<string, string[]>();
  for (const firm of new Set(firms)) {
    const folded = nameKey(firm).replace(/\.$/, "");
    spellings.set(folded, [...(spellings.get(folded) ?? []), firm]);
  }
  return [...spellings.values()]
    .filter((alike) => alike.length > 1)
    .map((alike) => `${quoted(alike)} were read as different firms. If they are one, spell it one way.`);
}

/** Undefined if the table is not long. */
export function selectLong(file: string, layout: Layout, body: Body, request: Request): Selection | undefined {
  const [{ header }, { nameColumn: given }] = [layout, request];
  const nameColumn =
    given === undefined ? findNameColumn(layout, body, request.firms) : columnHeaded(file, header, given);
  if (nameColumn === undefined) return undefined;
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
  const choice = chooseFields(file, all, request);
  return {
    ...choice,
    keyOf,
    nameColumn,
    notes: [`a long table, with a series for each "${header[nameColumn]}".`, ...choice.notes],
    warnings: [...(choice.warnings ?? []), ...likenessWarnings(choice.series.map(({ firm }) => firm))],
  };
}
