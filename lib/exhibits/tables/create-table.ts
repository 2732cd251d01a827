/** A table of the user's own rows. */
import { isPanel, type Panel } from "../../panel/panel.js";
import { type DataFrameLike, dayOf, isDataFrame, isDate } from "../../panel/read/data-frames.js";
import { entryOf } from "../../runtime/by-name.js";
import { checkChoice, checkChoices, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import { median } from "../../statistics/summaries.js";
import type { Table, TableCell } from "../exhibit.js";
import {
  type CaptionOptions,
  captionFrom,
  checkCall,
  checkLines,
  entriesOf,
  estimateOf,
  isList,
  partsOf,
  titleOfNames,
} from "../options.js";
import { significantWithError, table, withError } from "./table.js";

/** A list of records or of lists, a record or Map by name, a panel, a named matrix, or a danfojs frame. */
export type TableRows = readonly unknown[] | Panel | DataFrameLike | ReadonlyMap<string, unknown> | object;

export interface TableOptions extends CaptionOptions {
  /**
   * The columns to show, in this order, which by default are all of them. For a list of plain lists, these are the
   * headings.
   */
  readonly columns?: readonly string[];
  /**
   * The number of decimals, for all the columns of numbers or for each by name. By default whole numbers have none, and
   * the rest have four digits.
   */
  readonly decimals?: number | Readonly<Record<string, number>>;
}

type Column = readonly [heading: string, cells: readonly unknown[]];

const MOST_LISTED = 20;
const MOST_DECIMALS = 6;

const isRecord = (value: unknown): boolean => entriesOf(value) !== undefined && !estimateOf(value);

function fromRecords(records: readonly unknown[]): Column[] {
  const rows = records.map((record) => new Map(entriesOf(record)));
  const keys = new Set(rows.flatMap((row) => [...row.keys()]));
  return [...keys].map((key) => [key, rows.map((row) => row.get(key))]);
}

function fromLists(lists: readonly ArrayLike<unknown>[], headings?: readonly string[]): Column[] {
  const names = headings ?? Array.from(lists[0], (_, c) => `Column ${c + 1}`);
  const uneven = lists.findIndex(({ length }) => length !== names.length);
  if (uneven >= 0)
    throw new InputError(`Row ${uneven + 1} has ${lists[uneven].length} values for ${names.length} columns.`);
  return names.map((name, c) => [name, lists.map((list) => list[c])]);
}

function fromList(rows: readonly unknown[], headings?: readonly string[]): Column[] {
  if (rows.length === 0) return (headings ?? []).map((heading) => [heading, []]);
  if (rows.every(isList)) return fromLists(rows, headings);
  if (!rows.some(isRecord)) return [["Value", rows]];
  const odd = rows.findIndex((row) => !isRecord(row));
  if (odd >= 0) throw new InputError(`Row ${odd + 1} is not a record such as { bank: "A", value: 1 }, as others are.`);
  return fromRecords(rows);
}

function fromEntries(entries: readonly (readonly [string, unknown])[]): Column[] {
  const values = entries.map(([, value]) => value);
  if (values.length > 0 && values.every(isList)) {
    const uneven = values.findIndex(({ length }) => length !== values[0].length);
    if (uneven >= 0)
      throw new InputError(`The columns "${entries[0][0]}" and "${entries[uneven][0]}" differ in length.`);
    return entries.map(([name], c) => [name, Array.from(values[c])]);
  }
  const names: Column = ["Name", entries.map(([name]) => name)];
  return [names, ...(values.every(isRecord) ? fromRecords(values) : [["Value", values] as const])];
}

function columnsIn(rows: TableRows, headings?: readonly string[]): Column[] {
  if (isPanel(rows)) return [["Date", rows.dates], ...rows.names.map((name): Column => [name, rows.column(name)])];
  if (isList(rows)) return fromList(Array.from(rows), headings);
  const entries = entriesOf(rows);
  if (!entries) throw new InputError('createTable takes a list of records, such as [{ bank: "A", value: 1 }].');
  if (isDataFrame(rows)) {
    const { columns, index, values } = rows;
    // An index of numbers only counts the rows.
    const labels: Column[] = index.some((label) => typeof label !== "number") ? [["", index]] : [];
    const lists = values.map((row) => (isList(row) ? row : [row]));
    return [...labels, ...fromLists(lists, columns)];
  }
  const { names, values } = rows as { names?: readonly string[]; values?: readonly unknown[] };
  if (Array.isArray(names) && Array.isArray(values) && values.length === names.length && values.every(isList))
    return [["", names], ...fromLists(values, names)];
  return fromEntries(entries);
}

/** Undefined for what does not fit in a cell. */
function textIn(value: unknown): string | undefined {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (isDate(value)) return Number.isNaN(value.getTime()) ? "–" : dayOf(value);
  if (isList(value)) {
    const parts = Array.from(value, textIn);
    return parts.length <= MOST_LISTED && !parts.includes(undefined) ? parts.join(", ") : undefined;
  }
  if (typeof value === "number") return String(Number(value.toPrecision(4)));
  return ["object", "function"].includes(typeof value) ? undefined : String(value);
}

/** Four digits of a typical value. Undefined where common decimals would show some value as zero, or run too long. */
function usualDecimals(values: readonly number[], errors: readonly number[]): number | undefined {
  const sizes = values.filter((value) => Number.isFinite(value) && value !== 0).map(Math.abs);
  if (sizes.some((size) => size >= 1e15)) return undefined;
  if (sizes.length === 0 || (errors.length === 0 && sizes.every(Number.isInteger))) return 0;
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(median(sizes))));
  const shown = Math.min(decimals, MOST_DECIMALS);
  return decimals <= MOST_DECIMALS + 1 && [...sizes, ...errors].every((size) => size >= 0.5 / 10 ** shown)
    ? shown
    : undefined;
}

function cellsOf(values: readonly unknown[], given: number | undefined): (TableCell | undefined)[] {
  const estimates = values.map(estimateOf);
  const numbers = estimates.flatMap((estimate) => (estimate && !Number.isNaN(estimate.value) ? estimate.value : []));
  const errors = estimates.map((estimate) => estimate?.standardError ?? 0);
  const decimals =
    given ??
    usualDecimals(
      numbers,
      errors.filter((error) => error > 0),
    );
  const areYears = decimals === 0 && numbers.every((value) => value >= 1800 && value <= 2200);
  const isText = numbers.length === 0 && estimates.includes(undefined);
  return estimates.map((estimate, r) => {
    if (!estimate) return textIn(values[r]);
    if (isText) return "–";
    if (Math.abs(estimate.value) === Infinity) return { value: null, text: estimate.value > 0 ? "∞" : "−∞" };
    const cell = decimals === undefined ? significantWithError(estimate) : withError(estimate, decimals);
    return areYears ? { ...cell, text: cell.text.replace(",", "") } : cell;
  });
}

function decimalsOf({ decimals }: TableOptions, headings: readonly string[]): (number | undefined)[] {
  const byColumn = typeof decimals === "object" ? decimals : undefined;
  for (const name of Object.keys(byColumn ?? {})) checkChoice("Each name in decimals", name, headings);
  return headings.map((heading) => {
    const given = byColumn ? entryOf(byColumn, heading) : (decimals as number | undefined);
    return given === undefined ? undefined : checkInteger("decimals", given, 0, 15);
  });
}

/**
 * Makes a table of your own, which `display` shows and `saveExhibits` saves. It takes a list of records or of lists,
 * values or columns by name, a panel, a named matrix or a danfojs frame. A value with a standard error shows that in
 * brackets. Saved CSV files keep every digit, whatever is shown.
 *
 * @example
 * const banks = [{ Bank: "Northern", Shortfall: 12.31 }, { Bank: "Southern", Shortfall: 4.5 }];
 * display(createTable(banks, { title: "Capital shortfall", decimals: 1 })); // → Northern 12.3 Southern 4.5
 */
export function createTable(rows: TableRows, options: TableOptions = {}): Table {
  checkCall("createTable", rows, options, ["columns", "decimals"]);
  const wanted = options.columns && checkLines("columns", options.columns);
  const all = columnsIn(rows, wanted);
  if (all.length === 0) throw new InputError("createTable was given no rows. For an empty table, name its columns.");
  const known = all.map(([heading]) => heading);
  const chosen = wanted ? checkChoices("columns", wanted, known).map((name) => all[known.indexOf(name)]) : all;
  const decimals = decimalsOf(
    options,
    chosen.map(([heading]) => heading),
  );
  const made = chosen.map(([heading, values], c) => ({ heading, values, cells: cellsOf(values, decimals[c]) }));
  const shown = made.filter(({ cells }) => !cells.includes(undefined));
  const nested = made.filter((column) => !shown.includes(column)).map(({ heading }) => heading);
  if (shown.length === 0 || (wanted && nested.length > 0))
    throw new InputError(`The values of ${quoted(nested)} are lists or objects, which do not fit in a cell.`);
  const hasErrors = shown.some(({ values }) => values.some((value) => (estimateOf(value)?.standardError ?? 0) > 0));
  const headings = shown.map(({ heading }) => heading);
  return table({
    ...captionFrom(options, {
      title: titleOfNames(headings.filter(Boolean)),
      notes: [
        ...(hasErrors ? ["Standard errors are in brackets."] : []),
        ...(nested.length > 0 ? [`Left out, because lists and objects do not fit in a cell: ${quoted(nested)}.`] : []),
      ],
      shown: [rows, ...partsOf(rows)],
    }),
    columns: headings,
    rows: shown[0].cells.map((_, r) => shown.map(({ cells }) => cells[r] as TableCell)),
  });
}
