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
 * Jarque and Bera's test of normality: n·(S² + (K − 3)²/4)/6 against χ²(2).
 *
 * @example
 * const { statistic, pValue } = jarqueBera(returns.column("JPM"));
 */
export function jarqueBera(series: Series): TestResult {
  const sample = sampleOf(series, 4, "the Jarque–Bera test");
  const { values } = sample;
  return chiSquaredTest((values.length / 6) * (skewness(values) ** 2 + (kurtosis(values) - 3) ** 2 / 4), 2, sample);
}

/**
 * Ljung and Box's test of no autocorrelation up to `lags` (5 by default).
 *
 * @example
 * const { statistic, pValue } = ljungBox(returns.column("JPM"), { lags: 10 });
 */
export function ljungBox(series: Series, options: { readonly lags?: number } = {}): TestResult {
  const lags = lagsOption("ljungBox", options);
  const sample = sampleOf(series, lags + 2, "the Ljung–Box test");
  const { values } = sample;
  const n = values.length;
  const terms = range(1, lags + 1).map((k) => (dot(values.subarray(k), values) / dot(values, values)) ** 2 / (n - k));
  return chiSquaredTest(n * (n + 2) * terms.reduce((a, b) => a + b), lags, sample);
}

/**
 * Engle's test of no ARCH: (n − lags)·R² of the squared deviations from the mean on their `lags` (5 by default).
 *
 * @example
 * const { statistic, pValue } = archTest(returns.column("JPM"), { lags: 5 });
 */
export function archTest(series: Series, options: { readonly lags?: number } = {}): TestResult {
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
 * The augmented Dickey–Fuller test of a unit root, with a constant. Without `lags`, AIC chooses them on
 * a common sample, up to Schwert's 12·(n/100)^¼.
 *
 * @example
 * const { statistic, pValue } = augmentedDickeyFuller(prices.column("JPM"), { lags: 3 });
 */
export function augmentedDickeyFuller(series: Series, options: { readonly lags?: number } = {}): UnitRootTest {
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
