import { chiSquaredTail } from "../distributions/chi-squared.js";
import { isPresent } from "../numerics/vectors.js";
import { archTest, ljungBox, type TestResult } from "../statistics/hypothesis-tests.js";
import { requireRows } from "../statistics/screening.js";
import { andersonDarling, kolmogorovSmirnov, smoothTest } from "../statistics/uniformity.js";
import type { Margin } from "./margin.js";

/** Three tests that the standardised residuals are independent, and three that their uniforms are uniform. */
export interface MarginDiagnostics {
  readonly ljungBox: TestResult;
  readonly ljungBoxSquares: TestResult;
  readonly arch: TestResult;
  readonly kolmogorovSmirnov: TestResult;
  readonly andersonDarling: TestResult;
  readonly smooth: TestResult;
}

/** Holes are closed up. The test of the residuals loses a degree of freedom for each ARMA term. */
export function diagnose(
  name: string,
  fit: Margin & { readonly ar?: number; readonly ma?: number },
  lags: number,
): MarginDiagnostics {
  const residuals = fit.residuals.filter(isPresent);
  requireRows(name, residuals.length, 2 * lags + 3, `the ARCH test with ${lags} lags`);
  const squares = residuals.map((z) => z * z);
  const levels = ljungBox(residuals, { lags });
  return {
    ljungBox: { ...levels, pValue: chiSquaredTail(levels.statistic, lags - (fit.ar ?? 0) - (fit.ma ?? 0)) },
    ljungBoxSquares: ljungBox(squares, { lags }),
    arch: archTest(residuals, { lags }),
    kolmogorovSmirnov: kolmogorovSmirnov(fit.uniforms),
    andersonDarling: andersonDarling(fit.uniforms),
    smooth: smoothTest(fit.uniforms),
  };
}
