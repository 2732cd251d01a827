/** FRED, the database of the Federal Reserve Bank of St. Louis. */
import { isoDate } from "../../panel/dates.js";
import type { Panel } from "../../panel/panel.js";
import { checkOptions } from "../../runtime/checks.js";
import type { Answer } from "../../runtime/download/failures.js";
import { InputError } from "../../runtime/errors.js";
import {
  addObservation,
  BadReply,
  loadFrom,
  numberIn,
  type Observations,
  SERVICE_OPTIONS,
  type SeriesCodes,
  type Service,
  type ServiceOptions,
} from "./service.js";

export interface FredOptions extends ServiceOptions {
  /**
   * Your key for FRED's programming interface. The default is the environment variable FRED_API_KEY. Without a key,
   * FRED's public CSV files are used.
   */
  readonly apiKey?: string;
}

/** The API writes a missing value as a full stop, and the CSV files do that or leave it empty. */
const MISSING = [".", ""];

type Row = readonly [date: string, value: string];

function rowsOfCsv(code: string, text: string): Row[] {
  const [header, ...lines] = text.trim().split(/\r?\n/);
  const [date, series, ...others] = header.split(",");
  if (!["observation_date", "DATE"].includes(date) || series?.toUpperCase() !== code || others.length > 0)
    throw new BadReply("its reply is not a CSV file of that series");
  return lines.map((line) => {
    const cells = line.split(",");
    if (cells.length !== 2) throw new BadReply("its reply has a broken line");
    return [cells[0], cells[1]];
  });
}

interface ApiReply {
  readonly count?: number;
  readonly observations?: readonly { readonly date?: string; readonly value?: string }[];
  readonly error_message?: string;
}

function jsonIn(text: string = ""): ApiReply {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

function rowsOfJson(text: string): Row[] {
  const { observations, count = 0 } = jsonIn(text);
  if (!Array.isArray(observations)) throw new BadReply("its reply has no observations");
  if (count > observations.length)
    throw new BadReply(`its reply has only ${observations.length} of ${count} observations`);
  return observations.map((observation) => [String(observation?.date), String(observation?.value)]);
}

function parse(code: string, text: string): Observations[] {
  const values = new Map<string, number>();
  for (const [date, value] of text.trimStart().startsWith("{") ? rowsOfJson(text) : rowsOfCsv(code, text)) {
    const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(date);
    const day = parts ? isoDate(Number(parts[1]), Number(parts[2]), Number(parts[3])) : undefined;
    addObservation(values, day, numberIn(value, MISSING));
  }
  const isByPeriod = values.size > 1 && [...values.keys()].every((date) => date.endsWith("-01"));
  const note = (name: string): string => `"${name}" is dated by the first day of each period, as FRED dates it.`;
  return [{ code, values, remarks: (name) => ({ notes: isByPeriod ? [note(name)] : [] }) }];
}

function fred(apiKey: string | undefined): Service {
  return {
    caller: "loadFred",
    name: "FRED (Federal Reserve Bank of St. Louis)",
    folder: "fred-series",
    server: apiKey ? "https://api.stlouisfed.org" : "https://fred.stlouisfed.org",
    variable: "SYSRISK_FRED_SERVER",
    pathOf(code) {
      if (!/^\w+$/.test(code))
        throw new InputError(`"${code}" is not a code of FRED, such as "DGS10". Give several codes as a list.`);
      if (!apiKey) return `/graph/fredgraph.csv?id=${code}`;
      return `/fred/series/observations?${new URLSearchParams({ series_id: code, api_key: apiKey, file_type: "json" })}`;
    },
    parse,
    refusal(code, { status, text }: Answer) {
      if (status !== 400 && status !== 404) return undefined;
      const said = jsonIn(text).error_message;
      if (apiKey && typeof said === "string") return `FRED refused "${code}": ${said.replaceAll(apiKey, "…")}`;
      return `FRED has no series "${code}". A series' code ends the address of its page on fred.stlouisfed.org.`;
    },
  };
}

/**
 * Downloads series from Federal Reserve Economic Data (FRED), and returns them as one panel, in FRED's units. Give one
 * code, a list of codes, or codes under the names that their columns should have. It needs a connection, and a download
 * is cached for twelve hours.
 *
 * @example
 * const treasury = await loadFred({ "Ten-year yield": "DGS10" }, { from: "2020-01-02" });
 * console.log(treasury.names, treasury.dates[0]); // → Ten-year yield, 2020-01-02
 */
export async function loadFred(series: SeriesCodes, options: FredOptions = {}): Promise<Panel> {
  checkOptions("loadFred", options, [...SERVICE_OPTIONS, "apiKey"]);
  const apiKey = options.apiKey ?? process.env.FRED_API_KEY;
  if (apiKey !== undefined && typeof apiKey !== "string") throw new InputError("apiKey must be text.");
  return loadFrom(fred(apiKey?.trim()), series, options);
}
