/**
 * From log returns to shares of value. Under Student t innovations the mean of exp(r) does not exist, and a few
 * simulated paths would turn a loss into a gain. So gains are bounded, on each row and over the whole horizon.
 */
import { median } from "simple-statistics";
import { type Forecast, forecastSources, type PathOptions } from "../forecast/forecast.js";
import { isPresent } from "../numerics/vectors.js";
import { checkChoice, checkFlag } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { percent, quoted } from "../runtime/text.js";
import type { Tail } from "../statistics/tails.js";

export interface GainOptions {
  /**
   * How the log returns are written where they become shares of value: 1% is 0.01 in "decimal", the default, and 1 in
   * "percent".
   */
  readonly units?: "decimal" | "percent";
  /**
   * The largest share of its value that a firm can gain in one simulated period, where losses are shares of value. The
   * default is 0.5.
   */
  readonly maxRowGain?: number;
  /**
   * The largest share of its value that a firm can gain over the whole horizon, where losses are shares of value. The
   * default is 1, which is a doubling.
   */
  readonly maxGain?: number;
}

export interface ValueOptions extends GainOptions {
  /**
   * Whether each firm's log return r becomes the change in its value, exp(r) − 1, before anything is summed or
   * averaged. A loss of 0.3 is then 30% of the value, and none exceeds 1. The default is false, which leaves figures in
   * the units of the returns.
   */
  readonly sharesOfValue?: boolean;
}

export const GAIN_OPTIONS = ["units", "maxRowGain", "maxGain"] as const;
export const VALUE_OPTIONS: readonly string[] = ["sharesOfValue", ...GAIN_OPTIONS];

/** What marks a result whose returns and losses are shares of value. */
export interface InShares {
  readonly sharesOfValue?: true;
}

export interface ValueRule {
  /** Times this, a return is a log return in decimals. */
  readonly scale: number;
  readonly maxRowGain: number;
  readonly maxGain: number;
}

export const GAIN_BOUNDS: Omit<ValueRule, "scale"> = { maxRowGain: 0.5, maxGain: 1 };

/** A typical firm's log return has no volatility as high as this, unless it is in percent. */
const IMPLAUSIBLE_VOLATILITY = 0.4;

function scaleOf(forecast: Forecast, units: GainOptions["units"]): number {
  if (units !== undefined) return checkChoice("units", units, ["decimal", "percent"]) === "percent" ? 0.01 : 1;
  const latest = median(forecast.names.map((name) => forecast.margin(name).volatility));
  if (latest < IMPLAUSIBLE_VOLATILITY) return 1;
  // Failing firms are that volatile for a few days, but not through a whole sample.
  const fits = forecastSources.kindOf(forecast)?.fits;
  const typical = fits
    ? median(forecast.names.map((name) => median(fits[name].volatilities.filter(isPresent))))
    : latest;
  if (typical < IMPLAUSIBLE_VOLATILITY) return 1;
  throw new InputError(
    `The typical volatility is ${typical.toPrecision(3)}, so the returns seem to be in percent. Say which, with units: "percent" or "decimal".`,
  );
}

export function valueRule(forecast: Forecast, options: GainOptions): ValueRule {
  const [maxRowGain, maxGain] = (["maxRowGain", "maxGain"] as const).map((name) => {
    const bound = options[name] ?? GAIN_BOUNDS[name];
    if (Number.isFinite(bound) && bound > 0) return bound;
    throw new InputError(
      `${name} must be a finite share above 0, such as ${GAIN_BOUNDS[name]}, not ${bound}. Without a bound, a firm's value has no mean.`,
    );
  });
  return { scale: scaleOf(forecast, options.units), maxRowGain, maxGain };
}

/** The rule if the options ask for shares of value, and otherwise undefined. */
export function askedRule(forecast: Forecast, options: ValueOptions & { readonly tail?: Tail }): ValueRule | undefined {
  if (checkFlag("sharesOfValue", options.sharesOfValue ?? false)) {
    if (options.tail !== "upper") return valueRule(forecast, options);
    throw new InputError(
      'sharesOfValue is for prices, whose distress is the lower tail. For the levels of spreads, use distressRisk with tail: "upper".',
    );
  }
  const idle = GAIN_OPTIONS.find((name) => options[name] !== undefined);
  if (idle) throw new InputError(`${idle} has no effect without sharesOfValue: true. Add that, or leave ${idle} out.`);
  return undefined;
}

export function markOf(rule: ValueRule | undefined): InShares {
  return rule ? { sharesOfValue: true } : {};
}

/** The change in value that one row's return makes. */
export function rowChange({ scale, maxRowGain, maxGain }: ValueRule, value: number): number {
  return Math.min(Math.expm1(scale * value), maxRowGain, maxGain);
}

const rowCeilingOf = ({ scale, maxRowGain }: ValueRule): number => Math.log1p(maxRowGain) / scale;

/** Each firm's return over the horizon on each path: as a change in its value under a rule, and else as it is. */
export function simulateReturns(forecast: Forecast, draws: PathOptions, rule: ValueRule | undefined): Float64Array[] {
  if (!rule) return forecast.simulate(draws);
  const { scale, maxGain } = rule;
  const columns = forecast.simulate({ ...draws, rowCeiling: rowCeilingOf(rule) });
  for (const column of columns) {
    for (let path = 0; path < column.length; path++) column[path] = Math.min(Math.expm1(scale * column[path]), maxGain);
  }
  return columns;
}

export function boundsInWords({ maxRowGain, maxGain }: Omit<ValueRule, "scale">, row: string = "period"): string {
  return `a simulated firm gains at most ${percent(maxRowGain)} in one ${row}, and ${percent(maxGain)} in all`;
}

/** A firm whose next row passes the bound with this probability has figures that the bound moves by several points. */
const OFTEN = 0.02;

/** A sentence on the firms whose figures depend on the bounds, if there are any. `figure` names what was measured. */
export function boundMessages(forecast: Forecast, rule: ValueRule | undefined, figure: string): string[] {
  // A forecast that a user wrote may offer nothing but its paths.
  if (!rule || !forecast.margin) return [];
  const wild = forecast.names.filter((name) => forecast.margin(name).cdf(rowCeilingOf(rule)) < 1 - OFTEN);
  if (wild.length === 0) return [];
  return [
    `${quoted(wild)} ${wild.length === 1 ? "is" : "are"} so volatile that ${figure} is only rough: it depends on the rule that bounds simulated gains.`,
  ];
}
