/** Finds the table in a sheet, from its first rows: the column of dates, and the header. */
import { argMax, range } from "../../numerics/vectors.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { isClockTime, spellingOf } from "./date-spellings.js";
import { DATE_HEADING, NAME_HEADING, OTHER_DATE_HEADING, TOTAL, UNIT_ROW } from "./headings.js";
import { headingOf, nameKey } from "./names.js";
import { isMissing, isNumeric } from "./number-cells.js";
import { type Cell, NoTable, type Row, type Sheet } from "./sheet.js";

export interface Layout {
  readonly dateColumn: number;
  readonly header: readonly string[];
  /** The rows above the data that could name the series, from the top. The header is one of them. */
  readonly headerRows: readonly (readonly string[])[];
  /** Every row from this line on is data if it has a date or a number. */
  readonly firstLine: number;
  readonly headerLine: number;
  /** The first rows of data. */
  readonly sample: readonly Row[];
}

/** The series that are to be read from a table. */
export interface Selection {
  /** In a long table, a series has only the rows with its `key`. */
  readonly series: readonly {
    readonly name: string;
    readonly column: number;
    readonly key?: string;
    readonly field?: string;
  }[];
  readonly nameColumn?: number;
  readonly keyOf?: (row: Row) => string | undefined;
  /** The names that `columns` could give. */
  readonly offered: readonly string[];
  readonly notes: readonly string[];
  readonly warnings?: readonly string[];
  /** What was taken for each firm, such as "Adj Close", where the file says. */
  readonly fields?: readonly string[];
  /** Whether the file has one firm's fields, such as its open, high, low and close, and so is named for the firm. */
  readonly isOneFirm?: boolean;
}

/** The label of a header row that may hold numbers. */
const CODE_ROW = /^(code|id|sedol|cusip|ticker|symbol|permno|gvkey|tenor|maturity)\W*$/i;

/** The label of a row in which a vendor repeats the dates that were asked for. */
const REQUEST_ROW = /^(start|end)\b/i;

export function isDateHeading(cell: Cell | undefined): boolean {
  return DATE_HEADING.test(headingOf(cell)) || OTHER_DATE_HEADING.test(headingOf(cell));
}

/** A date that could not be a number. */
export function isWrittenDate(cell: Cell | undefined): boolean {
  return !isNumeric(cell) && spellingOf(cell) !== undefined;
}

export function widthOf(rows: readonly Row[]): number {
  return rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
}

/** Whether a row's label marks it as no day's: a total, or today's quote under its time. */
export function isAside(label: Cell | undefined): boolean {
  return typeof label === "string" && (TOTAL.test(label) || isClockTime(label));
}

/**
 * A bare number is a date only under a heading that says so, as yyyymmdd, or as a whole number in the first column.
 * There it may as well be a firm's code, so it counts for less than a written date.
 */
function dateScore(top: readonly Row[], column: number, heading: RegExp): number {
  const cells = top.map((row) => row.cells[column]);
  const isHeaded = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(String(cell ?? "")));
  if (isHeaded(heading)) return 2 * cells.filter(spellingOf).length;
  const bare = (pattern: RegExp): number =>
    cells.filter((cell) => pattern.test(String(cell)) && spellingOf(cell)?.readings.dmy).length;
  const compact = bare(/^\d{8}$/);
  const isCompact = column === 0 || (compact >= 3 && compact > 0.9 * cells.filter(isNumeric).length);
  return (
    cells.filter(isWrittenDate).length + (isCompact ? 0.75 * compact : 0) + (column === 0 ? 0.5 * bare(/^\d{5,6}$/) : 0)
  );
}

function findDateColumn({ file, top }: Sheet, named: string | undefined): number {
  if (named !== undefined) {
    const isNamed = (cell: Cell): boolean => nameKey(String(cell)) === nameKey(named);
    const header = top.find(({ cells }) => cells.includes(named)) ?? top.find(({ cells }) => cells.some(isNamed));
    if (header) return header.cells.includes(named) ? header.cells.indexOf(named) : header.cells.findIndex(isNamed);
    throw new InputError(`${file} has no column "${named}". ${suggestName(named, top[0].cells.map(String))}`);
  }
  const columns = range(0, widthOf(top));
  const [usual, other] = [DATE_HEADING, OTHER_DATE_HEADING].map((heading) =>
    columns.map((c) => dateScore(top, c, heading)),
  );
  const scores = columns.map((c) => Math.max(usual[c], 0.99 * other[c]));
  if (scores.some((score) => score > 0)) return argMax(scores);
  const example = top[Math.min(1, top.length - 1)];
  throw new NoTable(
    `${file} has no column of dates: line ${example.line} begins with "${String(example.cells[0]).slice(0, 40)}". It needs a header, and then one row for each date, such as 2020-03-16. If another column has them, give dateColumn (--date-column).`,
  );
}

export function findLayout(sheet: Sheet, dateHeading: string | undefined): Layout {
  const { file, top } = sheet;
  const dateColumn = findDateColumn(sheet, dateHeading);
  const label = (row: Row): string => headingOf(row.cells[dateColumn]);
  const isDated = (row: Row): boolean => spellingOf(row.cells[dateColumn]) !== undefined;
  const others = (row: Row): Row["cells"] => row.cells.filter((_, column) => column !== dateColumn);
  const hasNumbers = (row: Row): boolean => others(row).some(isNumeric);
  const isHeading = (row: Row | undefined): boolean =>
    row !== undefined && !isDated(row) && !hasNumbers(row) && !others(row).every(isMissing);

  const isRequest = (row: Row): boolean =>
    REQUEST_ROW.test(label(row)) && others(row).every((cell) => cell === "" || isWrittenDate(cell));

  // When each series was last revised.
  const isStamp = (row: Row): boolean =>
    others(row).every((cell) => cell === "" || Boolean(spellingOf(cell)?.time?.minutes));

  // A date above the header, as in a title, is not data.
  const start = top.findIndex((row, i) => isDated(row) && (hasNumbers(row) || !isHeading(top[i + 1])));
  if (start < 0) throw new NoTable(`${file} has no row with a date.`);
  if (start === 0)
    throw new InputError(`${file} has no header: line ${top[0].line} is already data. Add a row of column names.`);

  const named = top.slice(0, start).filter((row) => others(row).some((cell) => cell !== "") && !isAside(label(row)));
  const candidates = named.filter((row) => !UNIT_ROW.test(label(row)) && !isRequest(row) && !isStamp(row));
  // In a block of facts about each series, as central banks write it, the last row need not be the names.
  const isBlock = named.filter((row) => UNIT_ROW.test(label(row))).length > 1;
  const header =
    candidates.findLast((row) => DATE_HEADING.test(label(row))) ??
    candidates.findLast((row) => isDateHeading(label(row))) ??
    candidates.findLast((row) => isBlock && (label(row) === "" || NAME_HEADING.test(label(row)))) ??
    candidates.at(-1) ??
    named.at(-1) ??
    top[0];
  // A row with numbers is data, so that a faulty date is reported and the row is not lost.
  const first = top.findIndex(
    (row, i) =>
      i === start ||
      (row.line > header.line &&
        (isDated(row) || (hasNumbers(row) && !CODE_ROW.test(label(row)) && !UNIT_ROW.test(label(row))))),
  );
  const rows = top.slice(0, first).filter((row) => row === header || candidates.includes(row) || !named.includes(row));
  const headerRows = rows.map(({ cells }) => cells.map(headingOf));
  return {
    dateColumn,
    header: headerRows[rows.indexOf(header)],
    headerRows,
    headerLine: header.line,
    firstLine: top[first].line,
    sample: top.slice(first),
  };
}
