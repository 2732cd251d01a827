import type { Minimum } from "../numerics/minimize.js";
import { isPresent, mean, range, sum } from "../numerics/vectors.js";
import { type NamedSeries, readSeries, type Series } from "../panel/series.js";
import { checkChoices, checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { POOL_OPTIONS, type PoolOptions } from "../runtime/pool.js";
import { runTask } from "../runtime/progress.js";
import { provenanceOf } from "../runtime/provenance.js";
import { type Remarks, remarksOf } from "../runtime/remarks.js";
import { counted } from "../runtime/text.js";
import { criteriaOf, type Fit } from "../statistics/fit.js";
import { standardDeviation } from "../statistics/moments.js";
import { missingRemark, requireRows, requireVariation } from "../statistics/screening.js";
import { staleRemarks } from "../statistics/staleness.js";
import { estimatesOf, inUnits, ordered, type Units } from "./estimates.js";
import { sampleOf, usableRows } from "./filter.js";
import { inferRegimes, type RegimeInference } from "./inference.js";
import { layoutOf, type Specification, SWITCHING_PARTS, type SwitchingPart, transitionMatrix } from "./model.js";
import { type Search, searchPeaks } from "./search.js";
import { autoregression } from "./starts.js";

export interface MarkovSwitchingOptions extends PoolOptions {
  /** The order of the autoregression. The default is 1. */
  readonly lags?: number;
  /**
   * What differs between the regimes. The default is ["mean"], which is Hamilton's form. "intercept" may take its
   * place, and "ar" and "variance" go with either, or stand alone.
   */
  readonly switching?: readonly SwitchingPart[];
  /**
   * The number of first dates that serve only as lags. The default is `lags`. Give models the same number if you
   * compare their likelihoods.
   */
  readonly holdBack?: number;
  /** It changes nothing, because the search draws no random numbers. */
  readonly seed?: number;
}

export interface MarkovSwitchingFit extends Fit, RegimeInference, Specification {
  /** transition[i][j] is the probability of moving from regime i to j. Regime 0 is low and 1 is high. */
  readonly transition: readonly (readonly number[])[];
  /** The expected number of periods in a spell of each regime, 1/(1 − pᵢᵢ). */
  readonly durations: readonly number[];
}

/** Hamilton's form tracks 2^(lags + 1) histories. */
const MOST_LAGS = { mean: 10, intercept: 60 };
const ROWS_PER_PARAMETER = 3;
/** A regime's σ is at least this share of the residual σ of a one-regime AR(1). */
const SIGMA_FLOOR = 0.01;

function checkSpecification(options: MarkovSwitchingOptions): Specification & { holdBack: number } {
  const given = checkChoices("switching", options.switching ?? ["mean"], SWITCHING_PARTS);
  const switching = SWITCHING_PARTS.filter((part) => given.includes(part));
  if (switching.includes("mean") && switching.includes("intercept")) {
    throw new InputError('switching takes "mean" or "intercept", not both: they are two ways to move the same level.');
  }
  const most = switching.includes("mean") ? MOST_LAGS.mean : MOST_LAGS.intercept;
  const lags = checkInteger("lags", options.lags ?? 1, switching.includes("ar") ? 1 : 0, most);
  return { lags, switching, holdBack: checkInteger("holdBack", options.holdBack ?? lags, lags) };
}

function prepareSearch(
  { name, values }: NamedSeries,
  top: Specification,
  holdBack: number,
): { search: Search; units: Units } {
  const used = Float64Array.from(usableRows(sampleOf(values, holdBack)), (t) => values[t]);
  const { size } = layoutOf(top);
  requireRows(
    name,
    used.length === 0 ? values.filter(isPresent).length : used.length + holdBack,
    ROWS_PER_PARAMETER * size + holdBack,
    `a model with ${size} parameters`,
  );
  if (used.length === 0)
    throw new InputError(`${name} never has ${holdBack + 1} values in a row, which ${counted(holdBack, "lag")} need.`);
  requireVariation(name, used);
  // Switching AR terms around a common intercept are not the same model after a shift.
  const shiftable = !top.switching.includes("ar") || top.switching.includes("mean");
  const units = { centre: shiftable ? mean(used) : 0, scale: standardDeviation(used) };
  const sample = sampleOf(
    values.map((value) => (value - units.centre) / units.scale),
    holdBack,
  );
  const bases = range(0, Math.max(top.lags, Math.min(1, holdBack)) + 1).map((lags) => {
    const base = autoregression(sample, lags);
    if (base && base.sigma > 1e-8) return base;
    throw new InputError(`${name} follows its own ${counted(lags, "lag")} exactly, so there is no noise to model.`);
  });
  return { search: { sample, bases, leastSigma: SIGMA_FLOOR * (bases[1] ?? bases[0]).sigma }, units };
}

function dataRemarks({ name, values }: NamedSeries, { sample, bases }: Search, lags: number): Remarks {
  const warnings: string[] = [];
  const rows = usableRows(sample).length;
  const skipped = values.length - sample.first - rows;
  const passed = `The likelihood passes over ${counted(skipped, "date")} on which ${name} or one of its lags is missing.`;
  // n·(Σφ − 1) above Dickey and Fuller's 5% point: the series cannot be told from a random walk.
  if (lags > 0 && rows * (sum(bases[lags].ar) - 1) > -14.1) {
    warnings.push(
      `The values of ${name} cannot be told from a random walk, so regimes in their level may mean little. If they are prices, fit their returns instead.`,
    );
  }
  return remarksOf(staleRemarks(name, values), missingRemark(passed, skipped, skipped + rows), { warnings });
}

async function fitOrders(
  caller: string,
  x: Series,
  options: MarkovSwitchingOptions,
  every: boolean,
): Promise<MarkovSwitchingFit[]> {
  checkOptions(caller, options, ["lags", "switching", "holdBack", "seed", ...POOL_OPTIONS]);
  const { holdBack, ...top } = checkSpecification(options);
  checkInteger("threads", options.threads ?? 1, 1);
  const series = readSeries(x);
  const { search, units } = prepareSearch(series, top, holdBack);
  const observations = usableRows(search.sample).length;

  const report = (lags: number, peak: Minimum): MarkovSwitchingFit => {
    const layout = layoutOf({ ...top, lags });
    const best = ordered(layout, peak.x, search);
    const regimes = inUnits(layout, best, units);
    const inference = inferRegimes(layout, regimes, series.values, holdBack);
    const estimates = estimatesOf(layout, best, search, units);
    const warnings = [
      ...(peak.converged
        ? []
        : ["The search for the maximum did not converge. Try fewer lags or fewer switching parts."]),
      ...estimates.warnings,
    ].map((warning) => `MS-AR(${lags}): ${warning}`);
    return frozen({
      description: `Markov-switching AR(${lags}), switching ${top.switching.join(", ")}`,
      lags,
      switching: top.switching,
      ...inference,
      ...estimates,
      ...criteriaOf(inference.logLikelihood, layout.size, observations),
      transition: transitionMatrix(regimes),
      durations: regimes.map(({ stay }) => 1 / (1 - stay)),
      converged: peak.converged,
      ...provenanceOf(series, dataRemarks(series, search, lags), { warnings }),
    });
  };

  return runTask("Markov switching", options, async (task) => {
    const peaks = [...(await searchPeaks(top, search, task, options.threads))];
    return peaks.filter(([lags]) => lags === top.lags || (every && lags > 0)).map(([lags, peak]) => report(lags, peak));
  });
}

/**
 * Fits an autoregression that switches between a low and a high regime, by maximum likelihood from many starts. The
 * regime sₜ is a hidden Markov chain. By default its mean switches, as in Hamilton (1989):
 *
 * yₜ − μ(sₜ) = Σφᵢ·(yₜ₋ᵢ − μ(sₜ₋ᵢ)) + σ·εₜ.
 *
 * The fit has the `parameters` and their `standardErrors`, the `transition` probabilities, and the expected `durations`
 * of the regimes. Each date's probability of the high regime is in `filtered`, given the data up to then, and in
 * `smoothed`, given all the data.
 *
 * @example
 * // The mean is 0, except on days 100 to 149, when it is 0.1.
 * const series = toyBanks({ days: 250 }).returns.column("A").map((x, t) => (t >= 100 && t < 150 ? x + 0.1 : x));
 * const fit = await fitMarkovSwitching(series, { lags: 0 });
 * console.log(fit.parameters.meanLow, fit.parameters.meanHigh); // → 0.00 0.10
 * console.log(fit.smoothed[50], fit.smoothed[125]); // → 0.00 1.00
 */
export async function fitMarkovSwitching(x: Series, options: MarkovSwitchingOptions = {}): Promise<MarkovSwitchingFit> {
  return (await fitOrders("fitMarkovSwitching", x, options, false))[0];
}

/**
 * Returns the list of the fits of `fitMarkovSwitching` with 1 to `lags` lags, for about the cost of the last alone. All
 * use the same dates, so their information criteria can choose the order.
 *
 * @example
 * // The series has a shift in its mean and no autocorrelation, so the shorter model has the lower criterion.
 * const series = toyBanks({ days: 80 }).returns.column("A").map((x, t) => (t >= 30 && t < 50 ? x + 0.1 : x));
 * const [one, two] = await fitMarkovSwitchingOrders(series, { lags: 2 });
 * console.log(one.lags, two.lags, one.bic < two.bic); // → 1 2 true
 */
export function fitMarkovSwitchingOrders(
  x: Series,
  options: MarkovSwitchingOptions = {},
): Promise<MarkovSwitchingFit[]> {
  return fitOrders("fitMarkovSwitchingOrders", x, options, true);
}
