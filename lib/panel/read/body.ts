/** One pass over a table's rows, which finds its dates and what each column holds. */
import { InputError } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";
import type { DateCell } from "./date-cells.js";
import { spellingOf } from "./date-spellings.js";
import { ROW_NUMBER_HEADING } from "./headings.js";
import { isDateHeading, type Layout } from "./layout.js";
import { checkShape } from "./limits.js";
import { isMissing, isNumeric } from "./number-cells.js";
import { type Cell, filterRows, type Row, type Sheet } from "./sheet.js";

export interface ColumnFacts {
  readonly holds: "nothing" | "text" | "numbers" | "row numbers";
  /** The first text in a column of text, and whether there is another. */
  readonly example?: Cell;
  readonly varies: boolean;
}

export interface Body {
  readonly rows: Iterable<Row>;
  readonly height: number;
  /** Each distinct cell of the date column, where it first occurs. */
  readonly dateCells: readonly DateCell[];
  readonly columns: readonly ColumnFacts[];
  readonly notes: readonly string[];
}

/** Whole numbers in unbroken sequence. Without a heading, as pandas and R write them, some rows may have been removed. */
function numbersTheRows(heading: string, numbers: readonly number[]): boolean {
  const sorted = Float64Array.from(numbers).sort();
  const breaks = sorted.filter((n, t) => t > 0 && n !== sorted[t - 1] + 1).length;
  return sorted.every(Number.isInteger) && breaks <= (heading === "" ? numbers.length / 2 : 0);
}

function tooManyFields(file: string, { header, dateColumn, sample }: Layout, { line, cells }: Row): InputError {
  // R writes no heading above its row names.
  const isShifted = dateColumn === 0 && !isDateHeading(header[0]) && header[0] !== "";
  return new InputError(
    isShifted && sample.every((row) => row.cells.length === header.length + 1)
      ? `${file}: every row has one field more than the header. Add a heading for the dates, or check the decimal mark.`
      : `${file}, line ${line}: ${cells.length} fields under a header of ${header.length}. Look for a stray separator, or a decimal comma without quotes.`,
  );
}

export function surveyBody(sheet: Sheet, layout: Layout): Body {
  const { header, dateColumn, firstLine, headerLine } = layout;
  const isData = ({ line, cells }: Row): boolean =>
    line >= firstLine &&
    (spellingOf(cells[dateColumn]) !== undefined || cells.some((cell, c) => c !== dateColumn && isNumeric(cell)));
  const columns = header.map((name, c) => ({
    holds: "nothing" as ColumnFacts["holds"],
    example: undefined as Cell | undefined,
    varies: false,
    numbers: ROW_NUMBER_HEADING.test(name) && (name === "" || c < dateColumn) ? ([] as number[]) : undefined,
  }));
  const lastNamed = header.findLastIndex((name) => name !== "");
  const dateLines = new Map<Cell, number>();

  const skipped: number[] = [];
  const short = { count: 0, line: 0 };
  const latest: Cell[] = [];
  let height = 0;

  for (const row of sheet.rows) {
    const { line, cells } = row;
    if (!isData(row)) {
      if (line !== headerLine) skipped.push(line);
      continue;
    }
    height++;
    if (cells.length > header.length && cells.slice(header.length).some((cell) => cell !== ""))
      throw tooManyFields(sheet.file, layout, row);
    if (cells.length <= lastNamed && short.count++ === 0) short.line = line;
    const date = cells[dateColumn] ?? "";
    if (!dateLines.has(date)) checkShape(sheet.file, dateLines.set(date, line).size, header.length - 1);
    for (let c = 0; c < columns.length; c++) {
      if (c === dateColumn) continue;
      const facts = columns[c];
      const cell = cells[c];
      facts.numbers?.push(Number(cell));
      if (facts.holds === "numbers" || cell === latest[c] || isMissing(cell)) continue;
      latest[c] = cell;
      facts.varies = facts.example !== undefined;
      facts.holds = isNumeric(cell) ? "numbers" : "text";
      facts.example ??= cell;
    }
  }

  const hasTextAmongData = (skipped.at(-1) ?? 0) >= firstLine;
  const notes = [
    skipped.length > 0 && `passed over ${counted(skipped.length, "row")} of text, the first on line ${skipped[0]}.`,
    short.count > 0 &&
      `${counted(short.count, "row")} shorter than the header, the first on line ${short.line}; the last columns are missing there.`,
  ];
  return {
    rows: filterRows(sheet.rows, hasTextAmongData ? isData : ({ line }) => line >= firstLine),
    height,
    dateCells: [...dateLines].map(([cell, line]) => ({ cell, line })),
    columns: columns.map(({ numbers, ...facts }, c) =>
      facts.holds === "numbers" && numbers && numbersTheRows(header[c], numbers)
        ? { ...facts, holds: "row numbers" }
        : facts,
    ),
    notes: notes.filter((note) => note !== false),
  };
}
