/** What a panel's verbs do to one series. */
import { mean, sampleStandardDeviation } from "simple-statistics";
import { isPresent } from "../numerics/vectors.js";
import { checkChoice, checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError, suggestName } from "../runtime/errors.js";
import type { Remarks } from "../runtime/remarks.js";
import { counted } from "../runtime/text.js";

/** What a user's function gives for one date: a number, or null for a value that she means to be missing. */
export type Computed = number | null;

/** The values of one date, by the name of their series, with NaN for missing. */
export type PanelRow = Readonly<Record<string, number>>;

export type RollingStatistic = "mean" | "sd" | ((window: number[]) => Computed);

export interface WindowOptions {
  /** The fewest values that a window needs. By default it must be full, as in pandas. */
  readonly minPeriods?: number;
}

export interface DatedSeries {
  readonly name: string;
  readonly dates: readonly string[];
  readonly values: Float64Array;
}

export interface Outcome extends Partial<Remarks> {
  readonly values: Float64Array;
}

export function checkFunction(verb: string, given: unknown, example: string): void {
  if (typeof given !== "function") throw new InputError(`${verb} takes a function, such as ${example}.`);
}

/** A value for each date. `compute` gives null where the result is missing for a known reason. */
function computed(verb: string, name: string, dates: readonly string[], compute: (t: number) => unknown): Outcome {
  const lost: string[] = [];
  const values = Float64Array.from(dates, (date, t) => {
    const value = compute(t);
    if (value === null) return NaN;
    if (typeof value !== "number" || Math.abs(value) === Infinity) {
      const cure =
        value === undefined
          ? "A function with braces needs a return."
          : "It must give a finite number, or null for a missing value.";
      const shown = typeof value === "string" ? `the text "${value}"` : String(value);
      throw new InputError(`${verb}: the function gives ${shown} for "${name}" on ${date}. ${cure}`);
    }
    if (Number.isNaN(value)) lost.push(date);
    return value;
  });
  const warning = `"${name}" lost ${counted(lost.length, "value")}, the first on ${lost[0]}, where the function of ${verb} gave NaN. If that is meant, let it give null.`;
  return { values, warnings: lost.length > 0 ? [warning] : [] };
}

export function mapped(
  { name, dates, values }: DatedSeries,
  change: (value: number, name: string, date: string) => Computed,
): Outcome {
  return computed("map", name, dates, (t) => (isPresent(values[t]) ? change(values[t], name, dates[t]) : null));
}

export function lagged(values: Float64Array, periods: number): Float64Array {
  return values.map((_, t) => values[t - periods] ?? NaN);
}

export function differenced({ name, values }: DatedSeries, periods: number): Outcome {
  const changes = lagged(values, periods).map((earlier, t) => values[t] - earlier);
  const first = values.findIndex(isPresent) + periods;
  const lost = changes.filter((change, t) => t >= first && isPresent(values[t]) && !isPresent(change)).length;
  const note = `"${name}" has no difference on ${counted(lost, "date")} whose earlier value is missing.`;
  return { values: changes, notes: lost > 0 ? [note] : [] };
}

const STATISTICS = { mean, sd: sampleStandardDeviation };

/** The statistic of each window that ends on a date, so no value depends on a later one. */
export function rolled(
  { name, dates, values }: DatedSeries,
  window: number,
  statistic: RollingStatistic,
  options: WindowOptions,
): Outcome {
  checkOptions("rolling", options, ["minPeriods"]);
  const summarise =
    typeof statistic === "function"
      ? statistic
      : STATISTICS[checkChoice("The statistic of rolling, unless it is a function,", statistic, ["mean", "sd"])];
  const fewest = statistic === "sd" ? 2 : 1;
  checkInteger("The window of rolling", window, fewest);
  const least = checkInteger("minPeriods", options.minPeriods ?? window, fewest, window);
  if (least > dates.length)
    throw new InputError(
      `rolling needs ${least} values in a window, but the panel has ${counted(dates.length, "date")}.`,
    );
  const [start, end] = [values.findIndex(isPresent) + window - 1, values.findLastIndex(isPresent)];
  let [thin, filled] = [0, 0];
  const outcome = computed("rolling", name, dates, (t) => {
    const present = Array.from(values.subarray(Math.max(0, t - window + 1), t + 1)).filter(isPresent);
    if (present.length < least) {
      if (t >= start && t <= end) thin++;
      return null;
    }
    filled++;
    return summarise(present);
  });
  if (thin === 0) return outcome;
  const remark = `"${name}" has no rolling value on ${counted(thin, "date")} whose window has missing values. The option minPeriods accepts such windows.`;
  return thin > filled
    ? { ...outcome, warnings: [...(outcome.warnings ?? []), remark] }
    : { ...outcome, notes: [remark] };
}

/** A new series from the others, and the names of those that its formula read. */
export function derived(
  name: string,
  dates: readonly string[],
  columns: ReadonlyMap<string, Float64Array>,
  formula: (row: PanelRow, date: string) => Computed,
): Outcome & { readonly inputs: readonly string[] } {
  checkFunction(`derive, for "${name}",`, formula, "(row) => row.a - row.b");
  const inputs = new Set<string>();
  let [now, hasGap] = [0, false];
  const row: Record<string, number> = Object.create(null);
  for (const [key, values] of columns) {
    const get = (): number => {
      inputs.add(key);
      hasGap ||= !isPresent(values[now]);
      return values[now];
    };
    Object.defineProperty(row, key, { get, enumerable: true });
  }
  const checked = new Proxy(row, {
    get(target, key) {
      if (typeof key !== "string" || key in target || key === "toJSON") return Reflect.get(target, key);
      throw new InputError(
        `derive, for "${name}": there is no column "${key}". ${suggestName(key, [...columns.keys()])}`,
      );
    },
  });
  const outcome = computed("derive", name, dates, (t) => {
    [now, hasGap] = [t, false];
    const value = formula(checked, dates[t]);
    return hasGap && Number.isNaN(value) ? null : value;
  });
  return { ...outcome, inputs: [...inputs] };
}
