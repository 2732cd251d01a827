import { invertPositiveDefinite, type Rows } from "../numerics/linear-algebra.js";
import { dot, isPresent, range, sum } from "../numerics/vectors.js";
import type { Column } from "../panel/panel.js";
import { InputError } from "../runtime/errors.js";
import { type Remarks, remarksOf } from "../runtime/remarks.js";
import { counted } from "../runtime/text.js";
import { centred } from "./moments.js";
import { missingRemark, requireDistinctColumns, requireRows, requireVariation } from "./screening.js";
import { staleColumnRemarks } from "./staleness.js";

export interface VectorAutoregression extends Remarks {
  /** Φₖ for each lag, with a row for each equation. */
  readonly coefficients: readonly Rows[];
  /** Of the residuals, with divisor n. */
  readonly covariance: Rows;
}

/** xₜ = c + ΣΦₖxₜ₋ₖ + εₜ by least squares, on the rows that are complete together with their lags. */
export function vectorAutoregression(columns: readonly Column[], lags: number): VectorAutoregression {
  for (const [name, values] of columns) requireVariation(`"${name}"`, values);
  const series = columns.map(([, values]) => values);
  const d = series.length;
  const complete = Array.from(series[0], (_, t) => series.every((values) => isPresent(values[t])));
  const rows = range(lags, complete.length).filter((t) => complete.slice(t - lags, t + 1).every(Boolean));
  requireRows("The panel", rows.length, d * (lags + 1) + 2, `a VAR(${lags}) of ${d} series`);
  requireDistinctColumns(columns);

  const lagged = (k: number): Float64Array[] =>
    series.map((values) => centred(Float64Array.from(rows, (t) => values[t - k])));
  const [targets, regressors] = [lagged(0), range(1, lags + 1).flatMap(lagged)];
  const inverse = invertPositiveDefinite(regressors.map((a) => regressors.map((b) => dot(a, b))));
  if (!inverse) throw new InputError("One series is a linear combination of the others or of lags. Leave it out.");
  const slopes = targets.map((y) => {
    const moments = regressors.map((x) => dot(x, y));
    return inverse.map((row) => dot(row, moments));
  });
  const residuals = targets.map((y, i) =>
    y.map((value, t) => slopes[i].reduce((rest, slope, k) => rest - slope * regressors[k][t], value)),
  );
  const lost = complete.length - complete.indexOf(true) - lags - rows.length;
  return {
    coefficients: range(0, lags).map((k) => slopes.map((row) => row.slice(k * d, (k + 1) * d))),
    covariance: residuals.map((a) => residuals.map((b) => dot(a, b) / rows.length)),
    ...remarksOf(
      staleColumnRemarks(columns),
      missingRemark(
        `The VAR leaves out ${counted(lost, "date")} with a missing value or a missing lag.`,
        lost,
        lost + rows.length,
      ),
    ),
  };
}

/** Θ₀ = I to Θ_{terms − 1} of the moving-average form, from Θₕ = ΣΦₖΘₕ₋ₖ. */
export function impulseResponses({ coefficients, covariance }: VectorAutoregression, terms: number): Rows[] {
  const all = range(0, covariance.length);
  const responses: Rows[] = [all.map((i) => all.map((j) => Number(i === j)))];
  for (let h = 1; h < terms; h++) {
    const entry = (i: number, j: number): number =>
      sum(coefficients.slice(0, h).map((phi, k) => sum(all.map((m) => phi[i][m] * responses[h - 1 - k][m][j]))));
    responses.push(all.map((i) => all.map((j) => entry(i, j))));
  }
  return responses;
}
