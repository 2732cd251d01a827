import { checkChoice, checkOptions } from "../../runtime/checks.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import type { Role } from "./field-names.js";
import { respelt } from "./names.js";

export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

export const DATE_ORIGINS = ["excel", "excel1904", "stata", "r", "matlab"] as const;
export type DateOrigin = (typeof DATE_ORIGINS)[number];

export type DecimalMark = "." | ",";

export interface SheetOptions {
  /**
   * The sheet of a workbook or the table of an R file, by name or by its number from 1. The default is the first,
   * unless only another has dates.
   */
  readonly sheet?: string | number;
  /**
   * The encoding of a text file, such as "shift_jis". It is needed only for a file that is neither UTF-8 nor UTF-16.
   */
  readonly encoding?: string;
}

export interface TableOptions {
  /**
   * The headings to read. The default is every column of numbers, or the closing price of a price history. Where a file
   * has several values for each firm, the list may name the value, the firms, or both.
   */
  readonly columns?: readonly string[];
  /** The heading of the dates. By default it is found, so it is needed only where several columns hold dates. */
  readonly dateColumn?: string;
  /**
   * The heading of the firms' names in a long table, which has a line for each firm and date. By default it is found.
   */
  readonly nameColumn?: string;
  /** Keeps only the lines with these values, such as `{ tier: "SNRFOR", tenor: "5Y" }`. By default all are read. */
  readonly where?: Readonly<Record<string, string | number>>;
  /**
   * The order of day, month and year. By default it is found, so it is needed only where the dates leave it open, as
   * 01/02/2024 does.
   */
  readonly dateOrder?: DateOrder;
  /**
   * The program whose day numbers the dates are. By default it is found from their weekdays. SAS counts as Stata does.
   */
  readonly dateOrigin?: DateOrigin;
  /**
   * The market's time zone, such as "Asia/Tokyo". It is needed only for dates that are time stamps in universal time
   * (UTC).
   */
  readonly timeZone?: string;
  /** The decimal mark. By default it is found, so it is needed only where the numbers leave it open, as 1,234 does. */
  readonly decimal?: DecimalMark;
}

export interface ReadOptions extends SheetOptions, TableOptions {}

/** The options, and what the file is read for. */
export interface Request extends ReadOptions {
  /** By default "prices". */
  readonly role?: Role;
  /** The firms that the file is expected to have. */
  readonly firms?: readonly string[];
  /** Whether the columns are indicators of any kind, so that "Bank price" and "Bank volume" are both wanted. */
  readonly areIndicators?: boolean;
  /** The flag that chooses a column of this file, if it is not --column. */
  readonly flag?: string;
}

/** What was given for the main data. It holds for another file only where that has such a heading, or leaves the matter open. */
export type Conventions = Omit<ReadOptions, "columns">;

/** A file that could be read in two ways, until an option is given. */
export class Ambiguous extends InputError {
  readonly option: "dateOrder" | "decimal";

  constructor(option: Ambiguous["option"], message: string) {
    super(message);
    this.option = option;
  }
}

/** Reads with the request alone, and adds what is known from elsewhere only where the file leaves it open. */
export function withFallback<T>(request: Request, known: Request, read: (request: Request) => T): T {
  try {
    return read(request);
  } catch (error) {
    if (!(error instanceof Ambiguous) || known[error.option] === undefined || request[error.option] !== undefined)
      throw error;
    return withFallback({ ...request, [error.option]: known[error.option] }, known, read);
  }
}

function checkTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    throw new InputError(`"${timeZone}" is not a known time zone. Write it as "Europe/Berlin" or "Asia/Tokyo".`);
  }
}

const TABLE_OPTIONS = "columns dateColumn nameColumn where dateOrder dateOrigin timeZone decimal".split(" ");

export function checkTableOptions(caller: string, options: TableOptions, more: readonly string[] = []): void {
  checkOptions(caller, options, [...TABLE_OPTIONS, ...more]);
  const { dateOrder, dateOrigin, timeZone, decimal, columns, where } = options;
  if (dateOrder !== undefined) checkChoice("dateOrder", dateOrder, DATE_ORDERS);
  if (dateOrigin !== undefined) checkChoice("dateOrigin", dateOrigin, DATE_ORIGINS);
  if (timeZone !== undefined) checkTimeZone(timeZone);
  if (decimal !== undefined) checkChoice("decimal", decimal, [".", ","]);
  if (columns !== undefined && !(Array.isArray(columns) && columns.length > 0))
    throw new InputError("columns must be a list of one or more headings.");
  if (where !== undefined && (typeof where !== "object" || where === null || Array.isArray(where)))
    throw new InputError('where must give a value for each heading, such as { tier: "SNRFOR" }.');
}

export function checkOffered(columns: readonly string[] | undefined, offered: readonly string[]): void {
  const absent = respelt(columns ?? [], offered).find((name) => !offered.includes(name));
  if (absent !== undefined) throw new InputError(`No file has a column "${absent}". ${suggestName(absent, offered)}`);
}
