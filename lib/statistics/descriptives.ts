import { argMax, argMin, isPresent } from "../numerics/vectors.js";
import { readSeries, type Series } from "../panel/series.js";
import { checkOptions } from "../runtime/checks.js";
import { frozen } from "../runtime/freeze.js";
import { remarksOf } from "../runtime/remarks.js";
import {
  archTest,
  augmentedDickeyFuller,
  jarqueBera,
  ljungBox,
  type TestResult,
  type UnitRootTest,
} from "./hypothesis-tests.js";
import { kurtosis, skewness, standardDeviation } from "./moments.js";
import { mean } from "./summaries.js";

export interface Descriptives {
  readonly observations: number;
  readonly mean: number;
  readonly minimum: number;
  readonly maximum: number;
  readonly standardDeviation: number;
  readonly skewness: number;
  /** Not in excess: 3 for a normal variable. */
  readonly kurtosis: number;
  readonly jarqueBera: TestResult;
  readonly arch: TestResult;
  readonly ljungBox: TestResult;
  readonly dickeyFuller: UnitRootTest;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

/**
 * Describes one series, which is a list or a panel of one column. The result has its `mean`, `standardDeviation`,
 * `minimum`, `maximum`, `skewness` and `kurtosis`, which is 3 for a normal variable. It also has four tests: of
 * normality (`jarqueBera`), of autocorrelation (`ljungBox`), of autoregressive conditional heteroskedasticity (`arch`),
 * and of a unit root (`dickeyFuller`). Missing values are passed over.
 *
 * @example
 * // The toy banks have a volatility of 2% that clusters, which the ARCH test finds.
 * const { standardDeviation, arch } = describeSeries(toyBanks({ days: 2000 }).returns.column("A"));
 * console.log(standardDeviation, arch.pValue < 0.01); // → 0.022 true
 */
export function describeSeries(
  series: Series,
  options: {
    /** The number of lags in the ARCH and Ljung–Box tests. The default is 5. */
    readonly lags?: number;
  } = {},
): Descriptives {
  checkOptions("describeSeries", options, ["lags"]);
  const arch = archTest(series, options);
  const values = readSeries(series).values.filter(isPresent);
  return frozen({
    observations: values.length,
    mean: mean(values),
    minimum: values[argMin(values)],
    maximum: values[argMax(values)],
    standardDeviation: standardDeviation(values),
    skewness: skewness(values),
    kurtosis: kurtosis(values),
    jarqueBera: jarqueBera(series),
    arch,
    ljungBox: ljungBox(series, options),
    dickeyFuller: augmentedDickeyFuller(series),
    ...remarksOf(arch),
  });
}
