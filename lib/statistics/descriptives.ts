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

/** Moments and the usual tests of one series. `lags` (5 by default) is that of the ARCH and Ljung–Box tests. */
export function describeSeries(series: Series, options: { readonly lags?: number } = {}): Descriptives {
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
