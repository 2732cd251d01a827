import { types } from "node:util";
import { checkAwaited, checkInteger, checkNumbers, checkOptions, type Numbers } from "../runtime/checks.js";
import { InputError, suggestName } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { asPart } from "../runtime/origins.js";
import {
  concerning,
  type DataSource,
  type Provenance,
  provenanceOf,
  sourceKey,
  withNames,
} from "../runtime/provenance.js";
import {
  type Computed,
  checkFunction,
  type DatedSeries,
  derived,
  differenced,
  lagged,
  mapped,
  type Outcome,
  type PanelRow,
  type RollingStatistic,
  rolled,
  type WindowOptions,
} from "./arithmetic.js";
import { checkDate } from "./dates.js";

/** An immutable table of named series on common dates. */
export interface Panel extends Provenance {
  /** The dates in ascending order, written as "2024-01-31". */
  readonly dates: readonly string[];
  /** The names of the series. */
  readonly names: readonly string[];
  /**
   * Returns a copy of one series as a list of numbers, with NaN for a missing value.
   *
   * @example
   * const panel = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { A: [1, 2], B: [3, 4] } });
   * console.log(panel.column("B")); // → 3, 4
   */
  column(name: string): number[];
  /**
   * Returns a panel of the named series, in the order given. It drops the sources, warnings and notes that concern only
   * the others.
   *
   * @example
   * console.log(toyBanks().returns.select(["C", "A"]).names); // → C, A
   */
  select(names: readonly string[]): Panel;
  /**
   * Returns the part of the panel from one date to another, with both included. Give `undefined` for no first date, and
   * leave out the second for no last one.
   *
   * @example
   * const { returns } = toyBanks();
   * console.log(returns.between("2021-01-07", "2021-01-11").dates); // → 2021-01-07, 2021-01-08, 2021-01-11
   */
  between(from?: string, to?: string): Panel;
  /**
   * Returns the panel on its first `count` dates, which are five by default.
   *
   * @example
   * console.log(toyBanks().returns.head(2).dates); // → 2021-01-04, 2021-01-05
   */
  head(count?: number): Panel;
  /**
   * Returns the panel on its last `count` dates, which are five by default.
   *
   * @example
   * console.log(toyBanks({ days: 5 }).returns.tail(2).dates); // → 2021-01-07, 2021-01-08
   */
  tail(count?: number): Panel;
  /**
   * Returns the panel with new names for some series, given as `{ old: "new" }`. Its warnings and notes take the new
   * names too.
   *
   * @example
   * console.log(toyBanks().returns.rename({ A: "Northern Bank" }).names); // → Northern Bank, B, C, D
   */
  rename(names: Readonly<Record<string, string>>): Panel;
  /**
   * Returns the panel with a function applied to every value. The function also receives the series' name and the date.
   * A missing value stays missing, and the function can make one by giving null.
   *
   * @example
   * const returns = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { A: [0.01, -0.02] } });
   * console.log(returns.map((value) => 100 * value).column("A")); // → 1, -2
   */
  map(change: (value: number, name: string, date: string) => Computed): Panel;
  /**
   * Returns the panel that has on each date the values of `periods` dates earlier, as `shift` does in pandas. The
   * default is one date, and a negative number gives later values. Every date is kept, so the values at one end are
   * missing.
   *
   * @example
   * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
   * const panel = createPanel({ dates, columns: { A: [10, 20, 50] } });
   * console.log(panel.lag().tail(2).column("A")); // → 10, 20
   */
  lag(periods?: number): Panel;
  /**
   * Returns the panel of changes: each value less that of `periods` dates earlier, which is one date by default. Every
   * date is kept, so the first values are missing.
   *
   * @example
   * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
   * const panel = createPanel({ dates, columns: { A: [10, 20, 50] } });
   * console.log(panel.diff().tail(2).column("A")); // → 10, 30
   */
  diff(periods?: number): Panel;
  /**
   * Returns a statistic of a moving window, which is the `window` dates up to and including each date. The statistic is
   * "mean" (the default), "sd" for the sample standard deviation, or your own function of a list. A window with a
   * missing value gives no result, unless `minPeriods` allows it.
   *
   * @example
   * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
   * const panel = createPanel({ dates, columns: { A: [10, 20, 50] } });
   * console.log(panel.rolling(2, "mean", { minPeriods: 1 }).column("A")); // → 10, 15, 35
   */
  rolling(window: number, statistic?: RollingStatistic, options?: WindowOptions): Panel;
  /**
   * Returns the panel with more series, each computed from the values of the same date, as `assign` does in pandas. A
   * new series replaces one of the same name, and a formula may use the results of earlier ones.
   *
   * @example
   * const rates = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { bank: [5, 7], treasury: [4, 4] } });
   * console.log(rates.derive({ spread: (day) => day.bank - day.treasury }).column("spread")); // → 1, 3
   */
  derive(formulas: Readonly<Record<string, (row: PanelRow, date: string) => Computed>>): Panel;
}

export type Column = readonly [name: string, values: Float64Array];

/** What a new panel inherits or adds. */
export type History = Partial<Provenance>;

export function isPanel(value: unknown): value is Panel {
  return typeof value === "object" && value !== null && "column" in value && "dates" in value;
}

export function checkPanel(caller: string, panel: Panel): void {
  if (isPanel(panel)) return;
  checkAwaited(`What ${caller} was given`, panel);
  throw new InputError(`${caller} takes a panel. Make one with createPanel, or with await readPanel.`);
}

export function valuesOf(panel: Panel, name: string): Float64Array {
  return Float64Array.from(panel.column(name));
}

export function columnsOf(panel: Panel): Column[] {
  return panel.names.map((name) => [name, valuesOf(panel, name)]);
}

/** Panels of results, where a warning about one firm may bear on every column. */
const pooled = new WeakSet<Panel>();

/** Whether the columns are computed from other series than their namesakes, or from results with warnings. */
function isPooled(names: readonly string[], history: readonly History[]): boolean {
  const parents = history.filter(isPanel);
  if (parents.length === 0) return history.some((part) => part.warnings?.length);
  const inherited = new Set(parents.flatMap((parent) => parent.names));
  return parents.some((parent) => pooled.has(parent)) || !names.every((name) => inherited.has(name));
}

/** The sources of each series, where they are known to be fewer than the panel's. */
const ownSources = new WeakMap<Panel, ReadonlyMap<string, readonly DataSource[]>>();

function sourcesOf(panel: Panel, name: string): readonly DataSource[] {
  return ownSources.get(panel)?.get(name) ?? panel.sources;
}

/**
 * Records that each series of a new panel comes from its namesakes in the parents alone, so that `select` can drop
 * the credits of the others. The panel has no sources but theirs.
 */
export function seriesBySeries(parents: readonly Panel[], panel: Panel): Panel {
  const own = new Map<string, readonly DataSource[]>();
  for (const parent of parents)
    for (const name of parent.names) own.set(name, [...(own.get(name) ?? []), ...sourcesOf(parent, name)]);
  ownSources.set(panel, own);
  return panel;
}

function columnIn(columns: ReadonlyMap<string, Float64Array>, name: string): Float64Array {
  const values = columns.get(name);
  if (!values) throw new InputError(`There is no column "${name}". ${suggestName(String(name), [...columns.keys()])}`);
  return values;
}

function selected(panel: Panel, kept: readonly Column[]): Panel {
  const chosen = kept.map(([name]) => name);
  const used = new Set(chosen.flatMap((name) => sourcesOf(panel, name).map(sourceKey)));
  const sources = panel.sources.filter((source) => used.has(sourceKey(source)));
  const remarks = pooled.has(panel) ? panel : concerning(panel, chosen, panel.names);
  const result = buildPanel(panel.dates, kept, { ...panel, ...remarks, sources });
  if (pooled.has(panel)) pooled.add(result);
  return seriesBySeries([panel], result);
}

function rowsBetween(dates: readonly string[], from?: string, to?: string): [start: number, end: number] {
  const earliest = from === undefined ? dates[0] : checkDate("from", from);
  const latest = to === undefined ? dates[dates.length - 1] : checkDate("to", to);
  const start = dates.findIndex((date) => date >= earliest);
  const end = dates.findLastIndex((date) => date <= latest) + 1;
  if (start >= 0 && end > start) return [start, end];
  throw new InputError(`No dates lie from ${earliest} to ${latest}. The data run from ${dates[0]} to ${dates.at(-1)}.`);
}

function entriesOf<T>(verb: string, given: Readonly<Record<string, T>>, example: string): [string, T][] {
  if (typeof given === "object" && given !== null && !Array.isArray(given))
    return types.isMap(given) ? [...(given as Map<string, T>)] : Object.entries(given);
  throw new InputError(`${verb} takes an object, such as ${example}.`);
}

function withNewNames(panel: Panel, columns: ReadonlyMap<string, Float64Array>, changes: Map<string, string>): Panel {
  for (const [name, next] of changes) {
    columnIn(columns, name);
    if (typeof next !== "string" || next.trim() === "")
      throw new InputError(`rename: the new name of "${name}" must be some text.`);
  }
  const nameOf = (name: string): string => changes.get(name) ?? name;
  const result = buildPanel(
    panel.dates,
    [...columns].map(([name, values]) => [nameOf(name), values]),
    withNames(panel, changes),
  );
  if (!pooled.has(panel)) pooled.delete(result);
  ownSources.set(result, new Map(panel.names.map((name) => [nameOf(name), sourcesOf(panel, name)])));
  return result;
}

function withDerived(
  panel: Panel,
  given: ReadonlyMap<string, Float64Array>,
  formulas: readonly [string, (row: PanelRow, date: string) => Computed][],
): Panel {
  const columns = new Map(given);
  const sources = new Map(panel.names.map((name) => [name, sourcesOf(panel, name)]));
  const outcomes = formulas.map(([name, formula]) => {
    const outcome = derived(name, panel.dates, columns, formula);
    const read = outcome.inputs.flatMap((input) => sources.get(input) ?? []);
    sources.set(name, outcome.inputs.length > 0 ? read : panel.sources);
    columns.set(name, outcome.values);
    return outcome;
  });
  const result = buildPanel(panel.dates, [...columns], panel, ...outcomes);
  pooled.add(result);
  ownSources.set(result, sources);
  return result;
}

/** Builds a panel from dates that are known to be valid, and takes ownership of the arrays. */
export function buildPanel(
  dates: readonly string[],
  columns: readonly Column[],
  ...history: readonly History[]
): Panel {
  const byName = new Map(columns);
  const names = columns.map(([name]) => name);
  if (byName.size < names.length) {
    throw new InputError(
      `Two columns are both named "${names.find((name, i) => names.indexOf(name) < i)}". Rename one.`,
    );
  }
  const slice = (start: number, end?: number): Panel => {
    const kept = columns.map(([name, values]): Column => [name, values.subarray(start, end)]);
    return seriesBySeries([panel], buildPanel(dates.slice(start, end), kept, panel));
  };
  const each = (compute: (series: DatedSeries) => Outcome): Panel => {
    const outcomes = columns.map(([name, values]) => compute({ name, dates, values }));
    const changed = names.map((name, j): Column => [name, outcomes[j].values]);
    return seriesBySeries([panel], buildPanel(dates, changed, panel, ...outcomes));
  };
  const panel: Panel = {
    dates,
    names,
    ...provenanceOf(...history),
    column: (name) => asPart(Array.from(columnIn(byName, name)), name, () => panel.select([name])),
    select(chosen) {
      if (!Array.isArray(chosen)) throw new InputError(`select takes a list of names, such as ["${names[0]}"].`);
      return selected(
        panel,
        chosen.map((name) => [name, columnIn(byName, name)]),
      );
    },
    between: (from, to) => slice(...rowsBetween(dates, from, to)),
    head: (count = 5) => slice(0, checkInteger("The count of head", count, 1)),
    tail: (count = 5) => slice(-checkInteger("The count of tail", count, 1)),
    rename: (changes) => withNewNames(panel, byName, new Map(entriesOf("rename", changes, '{ old: "new" }'))),
    map(change) {
      checkFunction("map", change, "(value) => 100 * value");
      return each((series) => mapped(series, change));
    },
    lag(periods = 1) {
      checkInteger("The periods of lag", periods, 1 - dates.length, dates.length - 1);
      return each(({ values }) => ({ values: lagged(values, periods) }));
    },
    diff(periods = 1) {
      checkInteger("The periods of diff", periods, 1, dates.length - 1);
      return each((series) => differenced(series, periods));
    },
    rolling: (window, statistic = "mean", options = {}) => each((series) => rolled(series, window, statistic, options)),
    derive: (formulas) =>
      withDerived(panel, byName, entriesOf("derive", formulas, "{ spread: (row) => row.a - row.b }")),
  };
  if (isPooled(names, history)) pooled.add(panel);
  return frozen(panel);
}

/** The same panel with more notes, sources or warnings. */
export function withHistory(panel: Panel, ...history: readonly History[]): Panel {
  const result = buildPanel(panel.dates, columnsOf(panel), panel, ...history);
  return history.some(({ sources }) => sources?.length) ? result : seriesBySeries([panel], result);
}

export function warned(panel: Panel, warning: string): Panel {
  return withHistory(panel, { warnings: [warning] });
}

export function renamed(panel: Panel, rename: (name: string) => string): Panel {
  return buildPanel(
    panel.dates,
    columnsOf(panel).map(([name, values]) => [rename(name), values]),
    panel,
  );
}

export interface PanelData {
  /** The dates in ascending order and without repeats, written as "2024-01-31". */
  readonly dates: readonly string[];
  /** The series by name, each with one number for each date, and NaN for a missing value. */
  readonly columns: Readonly<Record<string, Numbers>>;
  /** Routine remarks on the data, which a report lists in its appendix. By default there are none. */
  readonly notes?: readonly string[];
  /** Remarks that could change a conclusion, which exhibits of the data print. By default there are none. */
  readonly warnings?: readonly string[];
}

/**
 * Makes a panel from lists of dates and numbers. A panel is a table of named series on common dates, like a data frame
 * with a date index. It never changes: each of its methods returns something new. The output of `sysrisk inspect
 * --json` has the form that this function takes.
 *
 * @example
 * const prices = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { A: [100, 102], B: [50, 49] } });
 * console.log(prices.names, prices.column("B")); // → A, B, 50, 49
 */
export function createPanel(data: PanelData): Panel {
  checkOptions("createPanel", data, ["dates", "columns", "notes", "warnings"]);
  const dates = Array.from(data.dates ?? [], (date, t) => checkDate(`Date ${t + 1}`, date));
  const disorder = dates.findIndex((date, t) => t > 0 && date <= dates[t - 1]);
  if (disorder > 0) {
    throw new InputError(`Dates must ascend without repeats, but ${dates[disorder]} follows ${dates[disorder - 1]}.`);
  }
  const columns = Object.entries(data.columns ?? {}).map(([name, values]): Column => {
    const checked = checkNumbers(`Column "${name}"`, values);
    if (checked.length === dates.length) return [name, checked];
    throw new InputError(`Column "${name}" has ${checked.length} values for ${dates.length} dates.`);
  });
  if (dates.length === 0 || columns.length === 0)
    throw new InputError("A panel needs at least one date and one column.");
  const panel = buildPanel(dates, columns, { notes: data.notes });
  return data.warnings ? withHistory(panel, { warnings: data.warnings }) : panel;
}
