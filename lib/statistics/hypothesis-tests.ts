import { chiSquaredTail } from "../distributions/chi-squared.js";
import { normalCdf } from "../distributions/normal.js";
import { nestedRegressions, type Regression } from "../numerics/linear-algebra.js";
import { argMin, dot, isPresent, range } from "../numerics/vectors.js";
import { coverageOf } from "../panel/coverage.js";
import { readSeries, type Series } from "../panel/series.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Remarks } from "../runtime/remarks.js";
import { counted } from "../runtime/text.js";
import { centred, kurtosis, skewness } from "./moments.js";
import { missingRemark, requireRows, requireVariation } from "./screening.js";

export interface TestResult extends Remarks {
  readonly statistic: number;
  readonly pValue: number;
  readonly observations: number;
}

interface Sample extends Remarks {
  readonly name: string;
  /** In deviations from their mean. */
  readonly values: Float64Array;
}

/** A late start and an early end are passed over. Holes are closed up, and counted in a note. */
function sampleOf(series: Series, needed: number, test: string): Sample {
  const { name, values } = readSeries(series);
  const present = values.filter(isPresent);
  requireRows(name, present.length, needed, test);
  requireVariation(name, present);
  const { holes } = coverageOf(values);
  const closed = `Closed up ${counted(holes, "missing value")} inside ${name} for the tests.`;
  return { name, values: centred(present), ...missingRemark(closed, holes, holes + present.length) };
}

function chiSquaredTest(statistic: number, degrees: number, { values, warnings, notes }: Sample): TestResult {
  return { statistic, pValue: chiSquaredTail(statistic, degrees), observations: values.length, warnings, notes };
}

function lagsOption(caller: string, options: { readonly lags?: number }): number {
  checkOptions(caller, options, ["lags"]);
  return checkInteger("lags", options.lags ?? 5, 1);
}

function inexact(regression: Regression | undefined, y: Float64Array, name: string, test: string): Regression {
  if (regression && regression.residualSquares > 1e-20 * dot(y, y)) return regression;
  throw new InputError(`${name} follows its own lags exactly, so ${test} cannot be computed.`);
}

/**
 * Runs Jarque and Bera's test that a series is normal. The `statistic` is n·(S² + (K − 3)²/4)/6, with S the skewness
 * and K the kurtosis of the n values, and the `pValue` is from χ² with two degrees of freedom. Missing values are
 * passed over.
 *
 * @example
 * // Here n = 6, S = 0 and K = 1, so the statistic is 1 and the p-value is exp(−1/2).
 * const { statistic, pValue } = jarqueBera([-1, 1, -1, 1, -1, 1]);
 * console.log(statistic, pValue); // → 1.000 0.607
 */
export function jarqueBera(series: Series): TestResult {
  const sample = sampleOf(series, 4, "the Jarque–Bera test");
  const { values } = sample;
  return chiSquaredTest((values.length / 6) * (skewness(values) ** 2 + (kurtosis(values) - 3) ** 2 / 4), 2, sample);
}

/**
 * Runs Ljung and Box's test that a series has no autocorrelation. The `statistic` is n(n + 2)·Σ ρₖ²/(n − k), over the
 * autocorrelations ρₖ at lags k from 1 to `lags`, and the `pValue` is from χ² with that many degrees of freedom. Gaps
 * are closed up, and counted in a note.
 *
 * @example
 * // Here n = 6 and ρ₁ = −5/6, so the statistic is 48·(25/36)/5.
 * const { statistic, pValue } = ljungBox([-1, 1, -1, 1, -1, 1], { lags: 1 });
 * console.log(statistic, pValue); // → 6.667 0.0098
 */
export function ljungBox(
  series: Series,
  options: {
    /** The number of autocorrelations that are tested. The default is 5. */
    readonly lags?: number;
  } = {},
): TestResult {
  const lags = lagsOption("ljungBox", options);
  const sample = sampleOf(series, lags + 2, "the Ljung–Box test");
  const { values } = sample;
  const n = values.length;
  const terms = range(1, lags + 1).map((k) => (dot(values.subarray(k), values) / dot(values, values)) ** 2 / (n - k));
  return chiSquaredTest(n * (n + 2) * terms.reduce((a, b) => a + b), lags, sample);
}

/**
 * Runs Engle's (1982) test that a series has no autoregressive conditional heteroskedasticity (ARCH), which means that
 * its volatility does not cluster. It regresses the squared deviations from the mean on their own lags. The `statistic`
 * is (n − lags)·R², and the `pValue` is from χ² with `lags` degrees of freedom. Gaps are closed up, and counted in a
 * note.
 *
 * @example
 * // The returns have volatility clusters, and the residuals of a GARCH model have none left.
 * const returns = toyBanks({ days: 2000 }).returns.column("A");
 * console.log(archTest(returns).pValue < 0.01, archTest(fitGarch(returns).residuals).pValue); // → true 0.75
 */
export function archTest(
  series: Series,
  options: {
    /** The number of lagged squares in the regression. The default is 5. */
    readonly lags?: number;
  } = {},
): TestResult {
  const lags = lagsOption("archTest", options);
  const sample = sampleOf(series, 2 * lags + 3, "the ARCH test");
  const squares = sample.values.map((value) => value * value);
  const [y, ...lagged] = range(0, lags + 1).map((k) => centred(squares.subarray(lags - k, squares.length - k)));
  const { residualSquares } = inexact(
    nestedRegressions(y, lagged)(lags),
    y,
    `The square of ${sample.name}`,
    "the ARCH test",
  );
  return chiSquaredTest(y.length * (1 - residualSquares / dot(y, y)), lags, sample);
}

/** MacKinnon's (1994) response surface for one series and a constant. */
function dickeyFullerPValue(t: number): number {
  if (t < -18.83 || t > 2.74) return t < 0 ? 0 : 1;
  const polynomial = t <= -1.61 ? [2.1659, 1.4412, 0.038269] : [1.7339, 0.93202, -0.12745, -0.010368];
  return normalCdf(polynomial.reduceRight((total, coefficient) => total * t + coefficient));
}

export interface UnitRootTest extends TestResult {
  /** The number of lagged differences in the regression. */
  readonly lags: number;
}

/**
 * Runs the augmented Dickey–Fuller test that a series has a unit root, in a regression with a constant and no trend.
 * The `statistic` is the t ratio of the lagged level, and the `pValue` is MacKinnon's (1994). A small p-value speaks
 * for a stationary series. The result also has the `lags` that were used.
 *
 * @example
 * // The test cannot reject a unit root in prices, and rejects it in returns.
 * const { prices, returns } = toyBanks();
 * console.log(augmentedDickeyFuller(prices.column("B")).pValue); // → 0.19
 * console.log(augmentedDickeyFuller(returns.column("B")).pValue); // → 0.000
 */
export function augmentedDickeyFuller(
  series: Series,
  options: {
    /**
     * The number of lagged differences. By default Akaike's information criterion chooses it on a common sample, up to
     * Schwert's 12·(n/100)^¼.
     */
    readonly lags?: number;
  } = {},
): UnitRootTest {
  checkOptions("augmentedDickeyFuller", options, ["lags"]);
  const test = "the Dickey–Fuller test";
  const given = options.lags === undefined ? undefined : checkInteger("lags", options.lags, 0);
  const { name, values, warnings, notes } = sampleOf(series, 2 * (given ?? 2) + 6, test);
  const n = values.length;
  const changes = values.subarray(1).map((value, t) => value - values[t]);
  const design = (lags: number): [Float64Array, Float64Array[]] => {
    const [y, ...lagged] = range(0, lags + 1).map((k) => centred(changes.subarray(lags - k, n - 1 - k)));
    return [y, [centred(values.subarray(lags, n - 1)), ...lagged]];
  };
  const chooseLags = (): number => {
    const most = Math.min(Math.ceil(12 * (n / 100) ** 0.25), Math.floor(n / 2) - 2);
    const [y, regressors] = design(most);
    const regress = nestedRegressions(y, regressors);
    return argMin(range(0, most + 1).map((k) => y.length * Math.log(regress(k + 1)?.residualSquares ?? NaN) + 2 * k));
  };

  const lags = given ?? chooseLags();
  const [y, regressors] = design(lags);
  const { coefficients, residualSquares, inverseGram } = inexact(
    nestedRegressions(y, regressors)(lags + 1),
    y,
    name,
    test,
  );
  const statistic = coefficients[0] / Math.sqrt((inverseGram[0][0] * residualSquares) / (y.length - lags - 2));
  return { statistic, pValue: dickeyFullerPValue(statistic), lags, observations: y.length, warnings, notes };
}
