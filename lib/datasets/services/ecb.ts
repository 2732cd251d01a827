/** The ECB Data Portal, whose web service gives SDMX data as CSV. */
import { parse as parseCsv } from "csv-parse/sync";
import type { Panel } from "../../panel/panel.js";
import { spellingOf } from "../../panel/read/date-spellings.js";
import { checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { Remarks } from "../../runtime/remarks.js";
import { counted } from "../../runtime/text.js";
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

type Row = Readonly<Partial<Record<string, string>>>;

const MISSING = ["", "NaN"];

/** Codes of OBS_STATUS. */
const UNSETTLED = new Map([
  ["P", "provisional"],
  ["E", "estimated"],
  ["F", "forecast"],
]);
const BREAK = "B";

/** A period is dated by its last day and a week by its Friday, as in any file. */
function dateOf(period: string): string | undefined {
  const [, year, half = "2"] = /^(\d{4})(?:-[SH]([12]))?$/.exec(period) ?? [];
  if (year) return `${year}-${half === "1" ? "06-30" : "12-31"}`;
  return /^\d{4}-/.test(period) ? spellingOf(period)?.readings.ymd : undefined;
}

function rowsOf(text: string): Row[] {
  let rows: Row[] = [];
  try {
    rows = parseCsv(text, { columns: true, skip_empty_lines: true });
  } catch {
    throw new BadReply("its reply is not CSV");
  }
  if (
    text.trim() !== "" &&
    !["KEY", "TIME_PERIOD", "OBS_VALUE"].every((heading) => text.split("\n", 1)[0].includes(heading))
  )
    throw new BadReply("its reply is not the portal's CSV");
  return rows;
}

function remarksOn(name: string, rows: readonly Row[]): Remarks {
  const { TITLE, UNIT, UNIT_MULT = "", TIME_PERIOD = "" } = rows[rows.length - 1];
  const unit = UNIT && `in ${Number(UNIT_MULT) ? `units of 10^${UNIT_MULT} ` : ""}${UNIT}`;
  const description = [TITLE, unit].filter(Boolean).join(", ");
  const withStatus = (status: string): Row[] => rows.filter((row) => row.OBS_STATUS === status);
  const breaks = withStatus(BREAK).map((row) => row.TIME_PERIOD);
  const dating = TIME_PERIOD.includes("W") ? "the Friday of each week" : "the last day of each period";
  return {
    notes: [
      ...(description ? [`"${name}" is ${description}.`] : []),
      ...(dateOf(TIME_PERIOD) === TIME_PERIOD ? [] : [`"${name}" is dated by ${dating}.`]),
      ...[...UNSETTLED].flatMap(([status, word]) => {
        const { length } = withStatus(status);
        return length > 0 ? `"${name}" has ${counted(length, `${word} value`)}.` : [];
      }),
    ],
    warnings: breaks.length > 0 ? [`The ECB marks a break in "${name}" in ${breaks.join(", ")}.`] : [],
  };
}

function parse(asked: string, text: string): Observations[] {
  const byKey = new Map<string, Row[]>();
  for (const row of rowsOf(text)) {
    const key = row.KEY ?? asked;
    byKey.set(key, byKey.get(key) ?? []);
    byKey.get(key)?.push(row);
  }
  if (byKey.size === 0) throw new BadReply("its reply has no observations");
  return [...byKey].map(([code, rows]) => {
    const values = new Map<string, number>();
    for (const { TIME_PERIOD = "", OBS_VALUE = "" } of rows)
      addObservation(values, dateOf(TIME_PERIOD), numberIn(OBS_VALUE, MISSING));
    return { code, values, remarks: (name) => remarksOn(name, rows) };
  });
}

const EXAMPLE = "EXR.D.USD.EUR.SP00.A";

const ECB: Service = {
  caller: "loadEcb",
  name: "the ECB Data Portal",
  folder: "ecb-series",
  server: "https://data-api.ecb.europa.eu",
  variable: "SYSRISK_ECB_SERVER",
  pathOf(code) {
    const [, dataflow, key] = /^(\w+)[./]([\w.+@$-]*\w[\w.+@$-]*)$/.exec(code) ?? [];
    if (!key) throw new InputError(`"${code}" is not a series key of the ECB Data Portal, such as "${EXAMPLE}".`);
    return `/service/data/${dataflow}/${key}?format=csvdata`;
  },
  parse,
  refusal(code, { status }) {
    if (status === 404) return `The ECB Data Portal has no series "${code}". Copy the series key from its page.`;
    if (status === 400)
      return `The ECB Data Portal finds a mistake in "${code}". A key is the data set and then each of its dimensions, as in "${EXAMPLE}".`;
    if (status === 406 || status === 501) return `The ECB Data Portal cannot give "${code}" as CSV (${status}).`;
    return undefined;
  },
};

/**
 * Downloads series from the Data Portal of the European Central Bank (ECB), and returns them as one panel. Give one
 * series key, a list of keys, or keys under the names that their columns should have. A key with `+` or an empty
 * dimension gives a column for each series that matches. It needs a connection, and a download is cached for twelve
 * hours.
 *
 * @example
 * const rates = await loadEcb({ "Dollars per euro": "EXR.D.USD.EUR.SP00.A" }, { from: "2020-01-02" });
 * console.log(rates.names, rates.dates[0]); // → Dollars per euro, 2020-01-02
 */
export async function loadEcb(series: SeriesCodes, options: ServiceOptions = {}): Promise<Panel> {
  checkOptions("loadEcb", options, SERVICE_OPTIONS);
  return loadFrom(ECB, series, options);
}
