import { type Inspection, inspectionOf } from "../../exhibits/tables/inspection.js";
import { fittable, type LeftOut, returnsOf } from "../../margins/cleaning.js";
import { coverageOf } from "../../panel/coverage.js";
import { periodOf, typicalSpacing } from "../../panel/dates.js";
import { checkPanel, columnsOf, isPanel, type Panel, warned, withHistory } from "../../panel/panel.js";
import { constantValues, datedValues, type FirmValues } from "../../panel/read/firm-values.js";
import { checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { counted } from "../../runtime/text.js";
import { diagnosePanel } from "../../statistics/diagnosis/panel.js";
import { looksLikeIndex, requireCovered, requireInput, withDistinctFirms } from "../own-data.js";
import { returnsWithMarket } from "./market.js";
import { settings as checkedSettings, type Settings } from "./settings.js";

/** One number for each firm, or a panel of them by date. */
export type Amounts = Readonly<Record<string, number>> | Panel | FirmValues;

export interface Extras {
  /** Each firm's country or sector. The report sums by group, and `groupFactors` gives each a factor. */
  readonly groups?: Readonly<Record<string, string>>;
  /** Market capitalisations. Without them, firms weigh equally. */
  readonly weights?: Amounts;
  /** Book liabilities, in the units of the capitalisations, for SRISK. */
  readonly liabilities?: Amounts;
}

export interface MonitorData {
  readonly settings: Settings;
  /** Log returns of the firms that can be fitted, and of all that have returns. */
  readonly returns: Panel;
  readonly allReturns: Panel;
  /** All those and the index's, where `market` is set. */
  readonly withMarket?: Panel;
  readonly leftOut: readonly LeftOut[];
  /** Those of them that are no firms: indices, or the columns of `without`. */
  readonly setAside: readonly string[];
  /** Of the data as given, over the years that are used. */
  readonly inspection: Inspection;
  /** As given, and as the copula takes them: with small groups pooled, and undefined for a single factor. */
  readonly labels?: Readonly<Record<string, string>>;
  readonly groups?: Readonly<Record<string, string>>;
  readonly weights?: FirmValues;
  readonly liabilities?: FirmValues;
  /** What a row is, and how many make a month and six months. */
  readonly period: { readonly name: "day" | "week" | "month"; readonly inMonth: number; readonly inHalfYear: number };
}

export const LEAST_FIRMS: number = 3;
const POOLED = "Other";

const ROWS_IN_A_MONTH = { day: 22, week: 4, month: 1 };
const ROWS_IN_HALF_A_YEAR = { day: 126, week: 26, month: 6 };

function rowPeriod(dates: readonly string[]): MonitorData["period"] {
  const name = periodOf(dates);
  if (name) return { name, inMonth: ROWS_IN_A_MONTH[name], inHalfYear: ROWS_IN_HALF_A_YEAR[name] };
  throw new InputError(
    `The data have a row every ${typicalSpacing(dates)} days. The monitor needs daily, weekly or monthly data.`,
  );
}

function requireHorizon({ horizon = 1 }: Settings, { name, inHalfYear }: MonitorData["period"]): void {
  if (horizon <= 2 * inHalfYear) return;
  throw new InputError(
    `horizon counts the ${name}s of these data, and can be a year at most: ${2 * inHalfYear}, not ${horizon}. Six months are ${inHalfYear}.`,
  );
}

/** A factor needs three firms. Smaller groups are pooled, and a pool that is still too small joins the largest group. */
export function factorGroups(names: readonly string[], labels: Extras["groups"]): Record<string, string> | undefined {
  if (!labels) return undefined;
  const sizeIn = (all: readonly string[], group: string): number => all.filter((other) => other === group).length;
  const given = names.map((name) => (Object.hasOwn(labels, name) ? labels[name] : POOLED));
  const pooled = given.map((group) => (sizeIn(given, group) < LEAST_FIRMS ? POOLED : group));
  const [largest] = pooled.toSorted((a, b) => sizeIn(pooled, b) - sizeIn(pooled, a));
  const final = pooled.map((group) => (sizeIn(pooled, group) < LEAST_FIRMS ? largest : group));
  return new Set(final).size > 1 ? Object.fromEntries(names.map((name, j) => [name, final[j]])) : undefined;
}

function amountsOf(option: string, given: Amounts | undefined, known: readonly string[]): FirmValues | undefined {
  if (given === undefined || ("on" in given && typeof given.on === "function")) return given as FirmValues | undefined;
  if (isPanel(given)) return datedValues(option, given, known);
  checkKnown(option, Object.keys(given), known);
  return constantValues(given as Readonly<Record<string, number>>);
}

function requireFirms(names: readonly string[], leftOut: readonly LeftOut[]): void {
  if (names.length >= LEAST_FIRMS) return;
  const reasons = leftOut.slice(0, 5).map(({ reason }) => ` ${reason}`);
  throw new InputError(
    `The monitor needs ${LEAST_FIRMS} firms or more, and can use ${counted(names.length, "firm")}.${reasons.join("")}`,
  );
}

/** Among the firms with a value on the last `recent` rows, most may lack the last `tolerated`. */
const END = { recent: 60, tolerated: 2 };

/** Files that were exported on different days end on different days, and the last rows then show only a few firms. */
function withoutRaggedEnd(panel: Panel): Panel {
  const { dates } = panel;
  const ends = columnsOf(panel)
    .map(([, values]) => coverageOf(values).last)
    .filter((last) => last >= Math.max(0, dates.length - END.recent))
    .sort((a, b) => a - b);
  const usual = ends[(ends.length - 1) >> 1];
  if (!(dates.length - 1 - usual > END.tolerated)) return panel;
  const warning = `Half or more of the firms have no value after ${dates[usual]}, so the report is of that date and not of ${dates.at(-1)}. For another date, change the setting "to".`;
  return warned(panel.between(undefined, dates[usual]), warning);
}

function windowOf(panel: Panel, { to, years }: Settings): Panel {
  const known = to === undefined ? withoutRaggedEnd(panel) : panel.between(undefined, to);
  const last = known.dates[known.dates.length - 1];
  const from = known.dates.find((date) => date >= `${Number(last.slice(0, 4)) - years}${last.slice(4)}`);
  const notes = from === known.dates[0] ? [] : [`Only the ${counted(years, "year")} from ${from} are used.`];
  return withHistory(known.between(from), { notes });
}

/** The columns that are no firms. */
function columnsSetAside({ names }: Panel, { without, market }: Settings): LeftOut[] {
  const reason = without ? "You set it aside." : "Its name marks it as an index. To keep it, set without to [].";
  const others = (without ?? names.filter(looksLikeIndex)).filter((name) => name !== market);
  return [
    ...(market === undefined
      ? []
      : [{ name: market, reason: "It is the market, and serves only to define the crash." }]),
    ...others.map((name) => ({ name, reason })),
  ];
}

/** Cuts a panel to the years in use, turns it into returns, and sets aside the firms that cannot be fitted. */
export function prepare(panel: Panel, changes: Partial<Settings> = {}, extras: Extras = {}): MonitorData {
  checkPanel("prepare", panel);
  checkOptions("prepare", extras, ["groups", "weights", "liabilities"]);
  const settings = checkedSettings(changes);
  checkKnown("groups", Object.keys(extras.groups ?? {}), panel.names);
  checkKnown("without", settings.without ?? [], panel.names);
  if (settings.market !== undefined) checkKnown("market", [settings.market], panel.names);
  const weights = amountsOf("weights", extras.weights, panel.names);
  const liabilities = amountsOf("liabilities", extras.liabilities, panel.names);
  if (liabilities && !weights)
    throw new InputError("SRISK needs market capitalisations, as weights, beside the liabilities.");

  const leftOut = columnsSetAside(panel, settings);
  const indices = leftOut.map(({ name }) => name);
  const notes = leftOut.map(({ name, reason }) => `"${name}" is left out. ${reason}`);
  const firms = panel.names.filter((name) => !indices.includes(name));
  requireFirms(firms, leftOut);
  const window = withDistinctFirms(windowOf(panel.select(firms), settings), settings);
  requireInput(window, settings);
  const inspection = inspectionOf(window, diagnosePanel(window, true));
  const allReturns = withHistory(returnsOf(window, settings, leftOut), weights ?? {}, liabilities ?? {}, { notes });
  const period = rowPeriod(allReturns.dates);
  requireHorizon(settings, period);
  const returns = fittable(allReturns, leftOut);
  requireFirms(returns.names, leftOut);
  if (weights) requireCovered("weights", weights.names, returns.names, "set these firms aside with without");
  const labels = extras.groups && { ...extras.groups };
  const groups = (settings.groupFactors ?? period.name !== "day") ? factorGroups(returns.names, labels) : undefined;
  return frozen({
    settings,
    returns,
    allReturns,
    withMarket: returnsWithMarket(panel.between(window.dates[0], window.dates.at(-1)), allReturns.names, settings),
    leftOut,
    setAside: indices,
    inspection,
    labels,
    groups,
    weights,
    liabilities,
    period,
  });
}

/** The weights of some firms on a date. Undefined, for equal weights, where none are given. */
export function weightsOn(
  { weights }: MonitorData,
  date: string,
  names: readonly string[],
): Record<string, number> | undefined {
  if (!weights) return undefined;
  const known = weights.on(date);
  const own = names.map((name): [string, number] => [name, Object.hasOwn(known, name) ? known[name] : 0]);
  if (own.some(([, weight]) => weight !== 0)) return Object.fromEntries(own);
  throw new InputError(
    `The weights have no value on or before ${date}. Give earlier ones, one number for each firm, or fewer years.`,
  );
}
