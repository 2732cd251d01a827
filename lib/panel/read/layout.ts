/** Finds the table in a sheet: its date column, its header and its rows. */
import { argMax, range } from "../../numerics/vectors.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";
import { spellingOf } from "./date-cells.js";
import { isMissing, isNumeric } from "./number-cells.js";
import type { Row, Sheet } from "./sheet.js";

export interface TableLayout {
  readonly header: readonly string[];
  readonly dateColumn: number;
  readonly rows: readonly Row[];
  readonly notes: readonly string[];
}

const DATE_HEADING = /date|datum|fecha|^(data|day|time|timestamp|period|quarter|month|week)$/i;
const ROWS_SEARCHED = 200;

function findDateColumn({ file, rows }: Sheet, named: string | undefined): number {
  const top = rows.slice(0, ROWS_SEARCHED);
  if (named !== undefined) {
    const header = top.find(({ cells }) => cells.includes(named));
    if (header) return header.cells.indexOf(named);
    throw new InputError(`${file} has no column "${named}". ${suggestName(named, top[0].cells.map(String))}`);
  }
  const scores = range(0, Math.max(...top.map(({ cells }) => cells.length))).map((column) => {
    const headed = top.some(({ cells }) => DATE_HEADING.test(String(cells[column] ?? "")));
    const dates = top.filter(({ cells }) => {
      const cell = cells[column];
      // A bare number is a date only under a heading that says so, or as a whole number in the first column.
      return spellingOf(cell) && (headed || !isNumeric(cell) || (column === 0 && /^\d+$/.test(String(cell))));
    });
    return dates.length * (headed ? 2 : 1);
  });
  if (scores.some((score) => score > 0)) return argMax(scores);
  const example = top[Math.min(1, top.length - 1)];
  throw new InputError(
    `${file} has no column of dates: line ${example.line} begins with "${String(example.cells[0]).slice(0, 40)}". It needs a header, and then one row for each date, such as 2020-03-16.`,
  );
}

export function findTable(sheet: Sheet, dateHeading: string | undefined): TableLayout {
  const { file, rows } = sheet;
  const dateColumn = findDateColumn(sheet, dateHeading);
  const isDated = (row: Row): boolean => spellingOf(row.cells[dateColumn]) !== undefined;
  const others = (row: Row): Row["cells"] => row.cells.filter((_, column) => column !== dateColumn);
  const hasNumbers = (row: Row): boolean => others(row).some(isNumeric);
  const isHeading = (row: Row | undefined): boolean =>
    row !== undefined && !isDated(row) && !hasNumbers(row) && !others(row).every(isMissing);

  // A date above the header, as in a title, is not data.
  const start = rows.findIndex((row, i) => isDated(row) && (hasNumbers(row) || !isHeading(rows[i + 1])));
  if (start < 0) throw new InputError(`${file} has no row with a date.`);
  if (start === 0)
    throw new InputError(`${file} has no header: line ${rows[0].line} is already data. Add a row of column names.`);
  const above = rows.slice(0, start);
  const hasNames = (row: Row): boolean => others(row).some((cell) => cell !== "");
  const headed = above.findLastIndex((row) => hasNames(row) && DATE_HEADING.test(String(row.cells[dateColumn] ?? "")));
  const headerAt = headed >= 0 ? headed : Math.max(0, above.findLastIndex(hasNames));
  const header = rows[headerAt].cells.map((cell) => String(cell).replace(/\s+/g, " ").normalize());

  // A row with numbers is always data, so that a faulty date is reported and the row is not lost.
  const body = rows.slice(headerAt + 1).filter((row) => isDated(row) || hasNumbers(row));
  const kept = new Set([rows[headerAt], ...body]);
  const skipped = rows.filter((row) => !kept.has(row)).map((row) => row.line);
  const notes =
    skipped.length > 0
      ? [`passed over ${counted(skipped.length, "row")} of text, the first on line ${skipped[0]}.`]
      : [];

  // R writes no heading above its row names.
  if (
    dateColumn === 0 &&
    headed < 0 &&
    header[0] !== "" &&
    body.every(({ cells }) => cells.length === header.length + 1 && cells.at(-1) !== "")
  ) {
    throw new InputError(
      `${file}: every row has one field more than the header. Add a heading for the dates, or check the decimal mark.`,
    );
  }
  const long = body.find(({ cells }) => cells.slice(header.length).some((cell) => cell !== ""));
  if (long) {
    throw new InputError(
      `${file}, line ${long.line}: ${long.cells.length} fields under a header of ${header.length}. Look for a stray separator, or a decimal comma without quotes.`,
    );
  }
  const short = body.filter(({ cells }) => cells.length <= header.findLastIndex((name) => name !== ""));
  if (short.length > 0) {
    notes.push(
      `${counted(short.length, "row")} shorter than the header, the first on line ${short[0].line}; the last columns are missing there.`,
    );
  }
  return { header, dateColumn, rows: body, notes };
}
