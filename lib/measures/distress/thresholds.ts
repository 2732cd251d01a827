/** Where each firm stands at a forecast's origin, and where its distress begins. */
import type { Forecast } from "../../forecast/forecast.js";
import { isPresent } from "../../numerics/vectors.js";
import { checkPanel, type Panel, valuesOf } from "../../panel/panel.js";
import { checkInteger, checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { counted, quoted } from "../../runtime/text.js";
import { requireRows } from "../../statistics/screening.js";
import { sampleQuantile } from "../../statistics/simulated.js";
import type { Tail } from "../../statistics/tails.js";
import { forPresentFirms } from "../weights.js";

export interface ThresholdOptions {
  /**
   * The spreads or prices whose log returns the forecast describes. Dates after the forecast's are not read. Without
   * them, thresholds and shortfalls are returns summed over the horizon.
   */
  readonly levels?: Panel;
  /**
   * Where distress begins: one number for all the firms, or one for each by name. The default is a quantile of each
   * firm's past `levels`.
   */
  readonly thresholds?: number | Readonly<Record<string, number>>;
  /** The share of the past levels that lie beyond the threshold. The default is 0.05. */
  readonly quantile?: number;
  /** The number of last dates whose levels set the thresholds. The default is 1,000. */
  readonly window?: number;
}

export interface Standing {
  readonly thresholds: readonly number[];
  /** Each firm's levels in the window, without holes. Undefined without levels. */
  readonly past?: readonly Float64Array[];
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

/** A threshold with fewer past levels than this beyond it is a guess. */
const FEWEST_BEYOND = 5;

export function givenThresholds(forecast: Forecast, given: NonNullable<ThresholdOptions["thresholds"]>): number[] {
  const { names } = forecast;
  const byName = typeof given === "object" ? forPresentFirms(forecast, given ?? {}) : undefined;
  checkKnown("thresholds", Object.keys(byName ?? {}), names);
  return names.map((name) => {
    const threshold = byName ? byName[name] : given;
    if (typeof threshold === "number" && Number.isFinite(threshold)) return threshold;
    throw new InputError(`thresholds needs a number for "${name}", not ${String(threshold)}.`);
  });
}

export function standingOf(forecast: Forecast, tail: Tail, options: ThresholdOptions): Standing {
  const { names, date } = forecast;
  const { levels, quantile = 0.05 } = options;
  const window = checkInteger("window", options.window ?? 1000, 1);
  if (!(quantile > 0 && quantile <= 0.5))
    throw new InputError(`quantile must be above 0 and at most 0.5, such as 0.05, not ${quantile}.`);
  const given = options.thresholds === undefined ? undefined : givenThresholds(forecast, options.thresholds);
  if (levels === undefined) {
    if (given) return { thresholds: given, warnings: [], notes: [] };
    throw new InputError(
      "Say where distress begins: pass past spreads or prices as levels, or thresholds for the returns.",
    );
  }

  checkPanel("The option levels", levels);
  if (!levels.dates.includes(date))
    throw new InputError(`The levels have no value for ${date}, the forecast's origin.`);
  const known = levels.between(undefined, date);
  const past = names.map((name) => {
    const values = valuesOf(known, name).slice(-window).filter(isPresent);
    requireRows(`"${name}"`, values.length, given ? 1 : Math.ceil(1 / quantile), "a threshold of distress");
    if (values.every((value) => value > 0)) return values;
    throw new InputError(`The levels of "${name}" are not all positive. Pass spreads or prices, not returns.`);
  });
  const short = given ? [] : names.filter((_, j) => past[j].length < 0.9 * window);
  const scant = short.filter((name) => past[names.indexOf(name)].length < FEWEST_BEYOND / quantile);
  const resting = (firms: readonly string[], rows: number): string[] =>
    firms.length > 0
      ? [`The thresholds of distress of ${quoted(firms)} rest on fewer than ${counted(rows, "observation")}.`]
      : [];
  return {
    past,
    thresholds:
      given ?? past.map((values) => sampleQuantile(values.toSorted(), tail === "upper" ? 1 - quantile : quantile)),
    warnings: resting(scant, Math.ceil(FEWEST_BEYOND / quantile)),
    notes: resting(short, window),
  };
}
