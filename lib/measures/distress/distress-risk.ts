import { checkForecast, type Forecast } from "../../forecast/forecast.js";
import { concatenated, dot, mean, range, sum } from "../../numerics/vectors.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import { RUN_OPTIONS, type RunOptions } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { standardDeviation } from "../../statistics/moments.js";
import { sampleQuantile } from "../../statistics/simulated.js";
import { TAILS, type Tail } from "../../statistics/tails.js";
import { inBatches } from "../batches.js";
import { byName, measuresOf } from "../entry.js";
import { boundsInWords, simulateReturns } from "../value.js";
import { boundsOf, MOST_MULTIPLE } from "./outcomes.js";
import { standingOf, type ThresholdOptions } from "./thresholds.js";

export interface DistressOptions extends ThresholdOptions, RunOptions {
  /** The side on which distress lies: "upper" for credit spreads, and "lower" for prices and returns. */
  readonly tail: Tail;
  /**
   * The number of periods ahead at which distress is measured. Distress on the way does not count. The default is 20.
   */
  readonly horizon?: number;
  /** The shortfall is conditional on this many firms or more being in distress. The default is 2. */
  readonly atLeast?: number;
  /**
   * The highest level that a path counts for in the shortfall, since a level with Student's t log returns has no mean.
   * By default a spread stops at ten times the higher of its level and its threshold, and a price's gains are bounded
   * as in `longRunMes`.
   */
  readonly ceiling?: number;
  /** The number of simulated paths, which is rounded up to a multiple of 20. The default is 10,000. */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

/** A mean over paths. Both numbers are NaN where fewer than 30 paths meet its condition. */
export interface PathMean {
  readonly value: number;
  /** Of the simulation alone. */
  readonly standardError: number;
  readonly paths: number;
}

/** Lists follow `names`, except `jointProbabilities`. */
export interface DistressRisk extends Provenance {
  readonly names: readonly string[];
  readonly date: string;
  readonly horizon: number;
  readonly atLeast: number;
  readonly thresholds: readonly number[];
  /** PD: that the firm is in distress. */
  readonly probabilities: readonly PathMean[];
  /** JPD: that k firms or more are, at position k − 1. */
  readonly jointProbabilities: readonly PathMean[];
  /** EPD: the expected share of all firms in distress, given that this one is. */
  readonly expectedProportions: readonly PathMean[];
  /** ES: the firm's expected level, or summed return, given that `atLeast` firms are in distress. */
  readonly shortfalls: readonly PathMean[];
  /** The median on the same paths, which a few wild ones do not move. */
  readonly medianShortfalls: readonly number[];
}

export const LEAST_CONDITIONING_PATHS = 30;

const MEAN_SHORTFALL = "The mean shortfall of";

/** Whether a warning bears on the shortfalls alone, and not on the probabilities. */
export const isShortfallWarning = (warning: string): boolean => warning.startsWith(MEAN_SHORTFALL);
export const DISTRESS_OPTIONS: readonly string[] = [
  "tail",
  "levels",
  "thresholds",
  "quantile",
  "window",
  "horizon",
  "atLeast",
  "ceiling",
  "paths",
  "seed",
];

function pathMean(values: Float64Array): PathMean {
  const paths = values.length;
  if (paths < LEAST_CONDITIONING_PATHS) return { value: NaN, standardError: NaN, paths };
  return { value: mean(values), standardError: standardDeviation(values) / Math.sqrt(paths), paths };
}

function proportion(count: number, paths: number): PathMean {
  const value = count / paths;
  return { value, standardError: Math.sqrt((value * (1 - value)) / paths), paths };
}

const medianOf = (values: Float64Array): number => sampleQuantile(values.toSorted(), 0.5);

/** Margins that were fitted to returns in percent would give levels that are absurd, but finite. */
function requireDecimalReturns(name: string, returns: Float64Array, past: Float64Array, horizon: number): void {
  const changes = past.subarray(1).map((level, t) => Math.log(level / past[t]));
  const usual = Math.sqrt((horizon * dot(changes, changes)) / changes.length);
  const ratio = medianOf(returns.map(Math.abs)) / usual;
  if (!(usual > 0 && ratio > 15)) return;
  throw new InputError(
    `The forecast of "${name}" moves ${ratio.toFixed(0)} times as much as its levels have. Fit the margins to logReturns(levels), as decimals.`,
  );
}

/**
 * Simulates who will be in distress some periods ahead, after Nguyen, Virbickaitė, Ausín and Galeano (2024), section
 * 5.5. A firm is in distress if it is then beyond its threshold. Give the past spreads or prices as `levels`, or give
 * `thresholds` for the summed returns. The result has four lists, in which each figure has a `value` and its
 * simulation's `standardError`:
 *
 * - `probabilities` has each firm's probability of distress (PD).
 * - `jointProbabilities` has the joint probability of distress (JPD) of at least one firm, of at least two, and so on.
 * - `expectedProportions` has the expected proportion of firms in distress (EPD), given that each firm is.
 * - `shortfalls` has each firm's expected level, given that `atLeast` so many firms are in distress.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * // A is in distress if its log return tomorrow is below −3%. Its margin gives the exact probability.
 * const risk = await distressRisk(forecast, { tail: "lower", thresholds: -0.03, horizon: 1 });
 * console.log(risk.probabilities[0].value, forecast.margin("A").cdf(-0.03)); // → 0.12 0.12
 */
export async function distressRisk(forecast: Forecast, options: DistressOptions): Promise<DistressRisk> {
  checkOptions("distressRisk", options, [...DISTRESS_OPTIONS, ...RUN_OPTIONS]);
  checkForecast("distressRisk", forecast);
  const { names, date } = forecast;
  const tail = checkChoice("tail", options.tail, TAILS);
  const horizon = checkInteger("horizon", options.horizon ?? 20, 1);
  const atLeast = checkInteger("atLeast", options.atLeast ?? Math.min(2, names.length), 1, names.length);
  const asked = checkInteger("paths", options.paths ?? 10_000, 100);
  const standing = standingOf(forecast, tail, options);
  const { thresholds, past } = standing;
  const { ceilings, rule } = boundsOf(standing, tail, options.ceiling);
  const starts = past?.map((levels) => levels[levels.length - 1]);

  const drawn = await inBatches("Distress", { ...options, paths: asked }, (batch) => ({
    returns: forecast.simulate({ ...batch, horizon }),
    changes: rule ? simulateReturns(forecast, { ...batch, horizon }, rule) : [],
  }));
  const joined = (part: "returns" | "changes", j: number): Float64Array =>
    concatenated(drawn.map((batch) => batch[part][j]));
  const ends = names.map((name, j) => {
    const returns = joined("returns", j);
    if (past) requireDecimalReturns(name, returns, past[j], horizon);
    return starts ? returns.map((change) => starts[j] * Math.exp(change)) : returns;
  });
  const paths = ends[0].length;
  // The bounds serve the shortfall alone. Who is in distress does not depend on them.
  const outcomes = ends.map((column, j) =>
    rule && starts
      ? joined("changes", j).map((change) => starts[j] * (1 + change))
      : column.map((end) => Math.min(ceilings[j], end)),
  );

  const distressed = ends.map((column, j) =>
    Uint8Array.from(column, (value) => Number(tail === "upper" ? value > thresholds[j] : value < thresholds[j])),
  );
  const counts = new Float64Array(paths).map((_, path) => distressed.reduce((total, flags) => total + flags[path], 0));
  const given = outcomes.map((column) => column.filter((_, path) => counts[path] >= atLeast));
  const shortfalls = given.map(pathMean);
  const wild = names.filter(
    (_, j) => past && !Number.isNaN(shortfalls[j].value) && !(shortfalls[j].standardError < 0.2 * shortfalls[j].value),
  );
  const unstable = (name: string): string =>
    `${MEAN_SHORTFALL} "${name}" hangs on a few paths, with an error above 20%. Read the median.`;
  const bound = rule
    ? boundsInWords(rule)
    : `a level counts for at most ${MOST_MULTIPLE} times the higher of its start and its threshold`;
  return resultOf("distressRisk", {
    names,
    date,
    horizon,
    atLeast,
    thresholds,
    probabilities: distressed.map((flags) => proportion(sum(flags), paths)),
    jointProbabilities: range(1, names.length + 1).map((k) => proportion(counts.filter((n) => n >= k).length, paths)),
    expectedProportions: distressed.map((flags) =>
      pathMean(counts.filter((_, path) => flags[path]).map((n) => n / names.length)),
    ),
    shortfalls,
    medianShortfalls: given.map((values) => (values.length < LEAST_CONDITIONING_PATHS ? NaN : medianOf(values))),
    ...provenanceOf(forecast, options.levels ?? {}, standing, {
      warnings: wild.map(unstable),
      notes: past && options.ceiling === undefined ? [`In the shortfall, ${bound}.`] : [],
    }),
  });
}

const entry = measuresOf(distressRisk, ["levels"]);
const byFirm = (part: "probabilities" | "expectedProportions" | "shortfalls") => (risk: DistressRisk) =>
  byName(risk.names, (j) => risk[part][j]);
export const DISTRESS = entry("distress", "Distress", byFirm("probabilities"));
export const DISTRESS_MEASURES = [
  DISTRESS,
  entry("distressProportion", "Expected proportion in distress", byFirm("expectedProportions")),
  entry("distressShortfall", "Expected shortfall in distress", byFirm("shortfalls")),
  entry("jointDistress", "Joint distress", (risk) =>
    byName(range(1, risk.names.length + 1), (k) => risk.jointProbabilities[k]),
  ),
];
