/** Decides which of a table's columns are series, and reads them. */
import { range } from "../../numerics/vectors.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { Column } from "../panel.js";
import type { TableLayout } from "./layout.js";
import { type DecimalMark, decimalMarkOf, isMissing, isNumeric, isPercentage, numberOf } from "./number-cells.js";
import type { Sheet } from "./sheet.js";

const ROW_NUMBER_HEADING = /^(|#|index|idx|id|row|no\.?|nr\.?|n|obs|x|unnamed: 0)$/i;
const CLOSING_PRICES = [/^adj(usted)?[ ._]?close\W*$/i, /^(close|close\/last|px_last|last|price)\W*$/i];

export interface ReadColumns {
  readonly columns: Column[];
  readonly notes: string[];
  /** Whether the file is one firm's open, high, low and close. */
  readonly priceHistory: boolean;
}

/** Every column but the dates, row numbers, labels and unnamed empty ones. */
function seriesColumns(file: string, { header, dateColumn, rows }: TableLayout, notes: string[]): number[] {
  return range(0, header.length).filter((column) => {
    if (column === dateColumn) return false;
    const name = header[column];
    const cells = rows.map((row) => row.cells[column]);
    if (cells.every(isMissing)) {
      if (name !== "") notes.push(`"${name}" has no values.`);
      return name !== "";
    }
    const numbers = cells.map(Number).sort((a, b) => a - b);
    if (
      ROW_NUMBER_HEADING.test(name) &&
      (name === "" || column < dateColumn) &&
      numbers.every((n, t) => Number.isInteger(n) && n === numbers[0] + t)
    ) {
      notes.push(`passed over column ${column + 1}, which numbers the rows.`);
      return false;
    }
    if (!cells.some(isNumeric)) {
      notes.push(
        `passed over the column "${name}", which holds text such as "${cells.find((cell) => !isMissing(cell))}".`,
      );
      return false;
    }
    if (name === "") throw new InputError(`${file}: column ${column + 1} has values but no name. Give it a heading.`);
    return true;
  });
}

/** The closing price of a file that also has a high and a low, adjusted if it can be. */
function closingColumn(header: readonly string[]): number | undefined {
  if (![/^(px_)?high$/i, /^(px_)?low$/i].every((pattern) => header.some((name) => pattern.test(name))))
    return undefined;
  return CLOSING_PRICES.map((pattern) => header.findIndex((name) => pattern.test(name))).find((column) => column >= 0);
}

export function readColumns(
  sheet: Sheet,
  table: TableLayout,
  wanted: readonly string[] | undefined,
  given: DecimalMark | undefined,
): ReadColumns {
  const { file } = sheet;
  const { header, rows } = table;
  const notes: string[] = [];
  const closing = wanted ? undefined : closingColumn(header);
  const chosen = wanted
    ? [...new Set(wanted)].map((name) => header.indexOf(name)).filter((column) => column >= 0)
    : closing === undefined
      ? seriesColumns(file, table, notes)
      : [closing];
  if (closing !== undefined)
    notes.push(`a price history, of which "${header[closing]}" was taken. To take others, name the columns.`);
  if (chosen.length === 0 && wanted)
    throw new InputError(`${file} has no column ${quoted(wanted)}. ${suggestName(wanted[0], header)}`);
  if (chosen.length === 0)
    throw new InputError(`${file} has dates but no column of numbers. Its header is ${quoted(header)}.`);

  const mark = given ?? decimalMarkOf(sheet, rows, chosen);
  if (mark === ",") notes.push("numbers read with a decimal comma.");
  const columns = chosen.map((column): Column => {
    const name = header[column];
    if (header.indexOf(name) !== header.lastIndexOf(name)) {
      throw new InputError(
        `${file}: columns ${header.indexOf(name) + 1} and ${header.lastIndexOf(name) + 1} are both named "${name}". Rename or remove one.`,
      );
    }
    if (rows.some(({ cells }) => isPercentage(cells[column])))
      notes.push(`percentages in "${name}" were divided by 100.`);
    const values = Float64Array.from(rows, ({ line, cells }) => {
      const value = isMissing(cells[column]) ? NaN : numberOf(cells[column], mark);
      if (value !== undefined) return value;
      const cause = isNumeric(cells[column])
        ? `does not have "${mark}" as its decimal mark, as the file does`
        : "is not a number";
      throw new InputError(
        `${file}, line ${line}, column "${name}": "${cells[column]}" ${cause}. Correct it, or leave the cell empty.`,
      );
    });
    return [name, values];
  });
  return { columns, notes, priceHistory: closing !== undefined };
}
