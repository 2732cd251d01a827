/** Which columns of a table with a row for each date are series, and what they are called. */
import { range } from "../../numerics/vectors.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { Body } from "./body.js";
import { chooseFields } from "./fields.js";
import { closeOfHistory, ERROR_HEADING, isField, NAME_HEADING } from "./headings.js";
import type { Layout } from "./layout.js";
import { NoTable } from "./sheet.js";
import type { Selection } from "./values.js";

/** Every column but the dates, row numbers, labels and unnamed empty ones. */
export function seriesColumns({ header, dateColumn }: Layout, body: Body, notes: string[]): number[] {
  return range(0, header.length).filter((column) => {
    const [name, { holds, example }] = [header[column], body.columns[column]];
    if (column === dateColumn) return false;
    if (holds === "nothing" && name !== "") notes.push(`"${name}" has no values.`);
    if (holds === "row numbers") notes.push(`passed over column ${column + 1}, which numbers the rows.`);
    if (holds === "text") notes.push(`passed over the column "${name}", which holds text such as "${example}".`);
    return holds === "numbers" || (holds === "nothing" && name !== "" && !ERROR_HEADING.test(name));
  });
}

function areNames(names: readonly (string | undefined)[]): boolean {
  return names.every(Boolean) && new Set(names).size === names.length;
}

function checkNames(file: string, header: readonly string[], columns: readonly number[]): void {
  for (const column of columns) {
    const name = header[column];
    if (name === "") throw new InputError(`${file}: column ${column + 1} has values but no name. Give it a heading.`);
    const [first, last] = [header.indexOf(name), header.lastIndexOf(name)];
    if (first === last) continue;
    throw new InputError(
      `${file}: columns ${first + 1} and ${last + 1} are both named "${name}". Rename or remove one.`,
    );
  }
}

/** A merged cell has its text in the first of its columns. */
function spread(row: readonly string[], columns: readonly number[]): string[] {
  let latest = "";
  return columns.map((column) => {
    latest = row[column] || latest;
    return latest;
  });
}

/** Names from other rows of the header: one row of firms and one of fields, or else the lowest row that tells all apart. */
function fromSeveralRows(
  file: string,
  { headerRows, header }: Layout,
  columns: readonly number[],
  wanted: readonly string[] | undefined,
): Selection | undefined {
  if (headerRows.length < 2) return undefined;
  const rows = headerRows.toReversed();
  const fieldsOf = (row: readonly string[]): string[] => spread(row, columns);
  const isFieldRow = (row: readonly string[]): boolean => 2 * fieldsOf(row).filter(isField).length >= columns.length;
  const paired = (fieldRow: readonly string[]): Selection | undefined => {
    const fields = fieldsOf(fieldRow);
    const firms = rows
      .filter((row) => row !== fieldRow && !isFieldRow(row))
      .map(fieldsOf)
      .find((names) => names.every(Boolean) && areNames(names.map((name, j) => `${name}\n${fields[j]}`)));
    return (
      firms &&
      chooseFields(
        file,
        columns.map((column, j) => ({ column, firm: firms[j], field: fields[j] })),
        wanted,
      )
    );
  };
  const fieldRow = rows.find(isFieldRow);
  const byField = fieldRow && paired(fieldRow);
  if (byField) return byField;
  const row = rows.find(
    (names) =>
      (wanted ? wanted.some((name) => columns.some((c) => names[c] === name)) : true) &&
      areNames(columns.map((c) => names[c])),
  );
  if (!row) return columns.every((column) => header[column]) && rows.at(-1) !== header ? paired(header) : undefined;
  const all = columns.map((column) => ({ column, firm: row[column], field: "" }));
  return {
    ...chooseFields(file, all, wanted),
    notes: [`the names are from the header row that has "${row[columns[0]]}".`],
  };
}

/** A column of several names in a table whose dates never repeat, so that it cannot be told to be long. */
function warningsOf({ header }: Layout, body: Body): string[] {
  const mixed = header.find(
    (name, c) => NAME_HEADING.test(name) && body.columns[c].holds === "text" && body.columns[c].varies,
  );
  return mixed === undefined
    ? []
    : [
        `"${mixed}" changes, but the rows were read as one firm's. If they are several firms', give nameColumn: "${mixed}" (--name-column).`,
      ];
}

export function selectWide(file: string, layout: Layout, body: Body, wanted: readonly string[] | undefined): Selection {
  const { header } = layout;
  const notes: string[] = [];
  const all = seriesColumns(layout, body, notes);
  const close = wanted ? undefined : closeOfHistory(header);
  const asked = wanted ?? (close === undefined ? undefined : [close]);
  const chosen = asked ? [...new Set(asked)].map((name) => header.indexOf(name)).filter((c) => c >= 0) : all;
  const isClear =
    chosen.length > 0 &&
    chosen.every((c) => header[c] !== "" && header.indexOf(header[c]) === header.lastIndexOf(header[c]));
  const several = isClear || all.length === 0 ? undefined : fromSeveralRows(file, layout, all, wanted);
  if (several) return { ...several, notes: [...(wanted ? [] : notes), ...several.notes] };

  if (chosen.length === 0 && wanted)
    throw new InputError(`${file} has no column ${quoted(wanted)}. ${suggestName(wanted[0], header)}`);
  if (chosen.length === 0)
    throw new NoTable(`${file} has dates but no column of numbers. Its header is ${quoted(header)}.`);
  checkNames(file, header, chosen);
  const taken = close ? [`a price history, of which "${close}" was taken. To take others, name the columns.`] : [];
  return {
    series: chosen.map((column) => ({ name: header[column], column })),
    offered: header,
    notes: asked ? taken : notes,
    warnings: warningsOf(layout, body),
    priceHistory: close !== undefined,
  };
}
