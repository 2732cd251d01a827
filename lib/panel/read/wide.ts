/** Which columns of a table with a row for each date are series, and what they are called. */

import { range } from "../../numerics/vectors.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { Body } from "./body.js";
import { splitHeadings } from "./compound.js";
import { fieldsFor, isField, isPriceHistory } from "./field-names.js";
import { chooseFields, doubtsOnField, fieldFor } from "./fields.js";
import { ERROR_HEADING, NAME_HEADING } from "./headings.js";
import type { Layout, Selection } from "./layout.js";
import { nameFinder, respelt } from "./names.js";
import type { Request } from "./options.js";
import { NoTable } from "./sheet.js";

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
  body: Body,
  columns: readonly number[],
  request: Request,
): Selection | undefined {
  const { columns: wanted } = request;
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
        columns.map((column, j) => ({
          column,
          firm: firms[j],
          field: fields[j],
          isEmpty: body.columns[column].holds === "nothing",
        })),
        request,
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
    ...chooseFields(file, all, request),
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

/** Undefined unless the headings join firms and fields, and the request does not name whole headings only. */
function fromJoinedHeadings(
  file: string,
  { header }: Layout,
  body: Body,
  columns: readonly number[],
  request: Request,
): Selection | undefined {
  const { role = "prices", columns: wanted } = request;
  const cuts = splitHeadings(
    columns.map((column) => header[column]),
    role,
  );
  const isFirm = request.firms && nameFinder(request.firms);
  if (!cuts || (isFirm && !cuts.some(({ firm }) => isFirm(firm)))) return undefined;
  const all = cuts.map((cut, j) => ({
    ...cut,
    column: columns[j],
    isEmpty: body.columns[columns[j]].holds === "nothing",
  }));
  const withFields = new Set(all.flatMap(({ firm, field }) => (field === "" ? [] : firm)));
  const joined = all.filter(({ firm }) => withFields.has(firm));
  const isPart = nameFinder(joined.flatMap(({ firm, field }) => [firm, field]));
  if (wanted && !wanted.some((name) => isPart(name) && !header.includes(name))) return undefined;
  const choice = chooseFields(file, joined, request);
  const alone = all.filter(({ firm }) => !withFields.has(firm) && (wanted?.includes(firm) ?? true));
  return {
    ...choice,
    series: [...choice.series, ...alone.map((one) => ({ ...one, name: one.firm }))].sort((a, b) => a.column - b.column),
    offered: [...choice.offered, ...header],
  };
}

/** Undefined unless the headings are the fields of one firm. */
function fromOneFirm(
  file: string,
  { header }: Layout,
  body: Body,
  columns: readonly number[],
  request: Request,
): Selection | undefined {
  const { role = "prices" } = request;
  const headings = columns.map((column) => header[column]);
  const isOneFirm =
    role === "prices" ? isPriceHistory(headings) : headings.some(isField) || fieldsFor(role, headings).length > 0;
  if (!isOneFirm || !areNames(headings)) return undefined;
  const field = fieldFor(file, headings, request, (name) => body.columns[header.indexOf(name)].holds === "numbers");
  return {
    series: [{ name: field, column: header.indexOf(field) }],
    offered: header,
    notes: [
      role === "prices"
        ? `a price history, of which "${field}" was taken. To take others, name the columns.`
        : `"${field}" was taken for the ${role}.`,
    ],
    warnings: doubtsOnField(file, field, request),
    fields: [field],
    isOneFirm: true,
  };
}

export function selectWide(file: string, layout: Layout, body: Body, request: Request): Selection {
  const { header } = layout;
  const wanted = request.columns && respelt(request.columns, header);
  const notes: string[] = [];
  const all = seriesColumns(layout, body, notes);
  const chosen = wanted ? [...new Set(wanted)].map((name) => header.indexOf(name)).filter((c) => c >= 0) : all;
  const isClear =
    chosen.length > 0 &&
    chosen.every((c) => header[c] !== "" && header.indexOf(header[c]) === header.lastIndexOf(header[c]));
  const several = isClear || all.length === 0 ? undefined : fromSeveralRows(file, layout, body, all, request);
  if (several) return { ...several, notes: [...(wanted ? [] : notes), ...several.notes] };

  const isFirm = nameFinder(request.firms ?? []);
  const isPlain = all.length === 0 || (request.firms !== undefined && all.every((column) => isFirm(header[column])));
  const joined = isPlain || request.areIndicators ? undefined : fromJoinedHeadings(file, layout, body, all, request);
  if (joined) return { ...joined, notes: [...(wanted ? [] : notes), ...joined.notes] };
  const one =
    wanted || all.some((column) => isFirm(header[column])) ? undefined : fromOneFirm(file, layout, body, all, request);
  if (one) return { ...one, warnings: [...(one.warnings ?? []), ...warningsOf(layout, body)] };

  if (chosen.length === 0 && wanted)
    throw new InputError(`${file} has no column ${quoted(wanted)}. ${suggestName(wanted[0], header)}`);
  if (chosen.length === 0)
    throw new NoTable(`${file} has dates but no column of numbers. Its header is ${quoted(header)}.`);
  checkNames(file, header, chosen);
  return {
    series: chosen.map((column) => ({ name: header[column], column })),
    offered: header,
    notes: wanted ? [] : notes,
    warnings: warningsOf(layout, body),
  };
}
