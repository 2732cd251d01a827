import { checkForecast, type Forecast, type PathOptions } from "../forecast/forecast.js";
import { mean } from "../numerics/vectors.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { resultOf } from "../runtime/kinds.js";
import { RUN_OPTIONS, type RunOptions } from "../runtime/progress.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { pooledQuantiles, type Simulated, simulated } from "../statistics/simulated.js";
import { BATCHES, inBatches } from "./batches.js";
import { byName, measuresOf } from "./entry.js";
import { askedRule, type InShares, markOf, simulateReturns, VALUE_OPTIONS, type ValueOptions } from "./value.js";
import { forPresentFirms, portfolioReturns, weightShares } from "./weights.js";

export interface PortfolioOptions extends RunOptions, ValueOptions {
  /**
   * The relative weights of all the forecast's firms, by name. By default they are equal. Those of firms that have left
   * are not used.
   */
  readonly weights?: Readonly<Record<string, number>>;
  /** The confidence levels of the value at risk. The default is [0.95, 0.99]. */
  readonly levels?: readonly number[];
  /** The quantile at which the copula's common factor is held for the stress return. The default is 0.01. */
  readonly stress?: number;
  /** The number of periods ahead. The default is 1. */
  readonly horizon?: number;
  /**
   * The number of simulated paths, which is rounded up to a multiple of 20. The default is 20,000. The stress return
   * takes a fifth as many.
   */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

/** In the units of the returns, or as shares of value where that was asked. */
export interface PortfolioRisk extends Provenance, InShares {
  readonly levels: readonly number[];
  /** For each level, the loss that is exceeded with probability 1 − level. */
  readonly valueAtRisk: readonly Simulated[];
  /**
   * The expected return when the factor is in distress in the first period. It is NaN for a copula without a factor.
   */
  readonly stressReturn: Simulated;
}

/** Each batch should expect this many paths beyond the value at risk. */
const TAIL_PATHS = 5;

/** Checks the levels of a value at risk, and that each batch can expect so many paths `beyond` the highest. */
export function levelsOf(given: readonly number[], paths: number, beyond: number): { levels: number[]; paths: number } {
  const levels = [given].flat();
  if (levels.length === 0 || !levels.every((level) => level >= 0.5 && level < 1)) {
    throw new InputError(`levels must be probabilities from 0.5 to below 1, such as 0.99, not [${levels.join(", ")}].`);
  }
  const needed = Math.ceil((BATCHES * beyond) / (1 - Math.max(...levels)) - 1e-6);
  return { levels, paths: checkInteger(`For a level of ${Math.max(...levels)}, paths`, paths, needed) };
}

/** Lets a measure of several `levels` take one `level`, as the other measures do. */
export function withLevel<Options extends Pick<PortfolioOptions, "levels">, Result>(
  compute: (forecast: Forecast, options: Options) => Result,
) {
  return (
    forecast: Forecast,
    {
      level,
      ...rest
    }: Options & {
      /** One confidence level, in place of `levels`. */
      readonly level?: number;
    },
  ): Result => {
    if (level !== undefined && "levels" in rest) throw new InputError("Give level or levels, not both.");
    return compute(forecast, (level === undefined ? rest : { ...rest, levels: [level] }) as Options);
  };
}

/**
 * Simulates a portfolio of the forecast's firms, whose return is the weighted sum of theirs, after Chen and Nasekin
 * (2017), Algorithm 1 and Eq. 29.
 *
 * The result's `valueAtRisk` has, for each of the `levels`, the loss that is exceeded with the probability 1 − level.
 * Its `stressReturn` is the expected return when the copula's common factor is in distress in the first period, and is
 * missing for a copula without a factor. Each is a `value` with its simulation's `standardError`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * const equal = await portfolioRisk(forecast, { levels: [0.99] });
 * console.log(equal.valueAtRisk[0].value); // → 0.042
 * // A portfolio of A alone has the value at risk of A's own margin.
 * const alone = await portfolioRisk(forecast, { levels: [0.99], weights: { A: 1, B: 0, C: 0, D: 0 } });
 * console.log(alone.valueAtRisk[0].value, -forecast.margin("A").quantile(0.01)); // → 0.059 0.060
 */
export async function portfolioRisk(forecast: Forecast, options: PortfolioOptions = {}): Promise<PortfolioRisk> {
  const own = ["weights", "levels", "stress", "horizon", "paths", "seed"];
  checkOptions("portfolioRisk", options, [...own, ...VALUE_OPTIONS, ...RUN_OPTIONS]);
  checkForecast("portfolioRisk", forecast);
  const { horizon, stress = 0.01 } = options;
  const { levels, paths } = levelsOf(options.levels ?? [0.95, 0.99], options.paths ?? 20_000, TAIL_PATHS);
  const weights = weightShares(forecast.names, options.weights && forPresentFirms(forecast, options.weights));
  const rule = askedRule(forecast, options);
  const portfolio = (draws: PathOptions): Float64Array =>
    portfolioReturns(weights, simulateReturns(forecast, draws, rule));

  const notes: string[] = [];
  const stressedMean = (draw: PathOptions): number => {
    try {
      return mean(portfolio({ ...draw, factorAt: stress }));
    } catch (error) {
      // The same draws have just been made without the factor, so only that can be refused.
      if (options.stress !== undefined || !(error instanceof InputError)) throw error;
      notes.push("The copula has no common factor, so there is no stress return.");
      return NaN;
    }
  };

  const batches = await inBatches("Portfolio risk", { ...options, paths }, (batch) => ({
    returns: portfolio({ ...batch, horizon }),
    stressed: stressedMean({ horizon, seed: batch.seed, paths: Math.ceil(batch.paths / 5) }),
  }));
  const losses = batches.map(({ returns }) => returns.map((value) => -value));
  const stressed = batches.map((batch) => batch.stressed);
  return resultOf("portfolioRisk", {
    levels,
    valueAtRisk: pooledQuantiles(losses, levels),
    stressReturn: simulated(mean(stressed), stressed),
    ...markOf(rule),
    ...provenanceOf(forecast, { notes }),
  });
}

const entry = measuresOf(withLevel<PortfolioOptions, Promise<PortfolioRisk>>(portfolioRisk));
export const VALUE_AT_RISK = entry("valueAtRisk", "Value at risk", (risk) =>
  byName(risk.levels, (l) => risk.valueAtRisk[l]),
);
export const STRESS_RETURN = entry("stressReturn", "Stress return", (risk) => risk.stressReturn);
