import { checkedRoot } from "../../distributions/parameters.js";
import { invertPositiveDefinite, type Rows, submatrix, timesRoot } from "../../numerics/linear-algebra.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { checkSymmetric } from "../../statistics/named-matrix.js";
import type { Copula } from "../copula.js";
import { refuseFactor, rowSimulator } from "../draws.js";
import { ofKind } from "../kind.js";
import { checkRow } from "../uniform-columns.js";

export interface GaussianCopulaSpec {
  /** The correlation matrix, as a list of lists. It must be positive definite. */
  readonly correlations: Rows;
  /** The names of the variables. By default they are "1", "2" and so on. */
  readonly names?: readonly string[];
}

/** The copula of a normal vector x with correlations R: log c = −(log |R| + x′(R⁻¹ − I)x)/2. */
export interface GaussianCopula extends Copula, Required<GaussianCopulaSpec> {
  /** Plain JSON, from which `gaussianCopula` rebuilds it. */
  readonly spec: Required<GaussianCopulaSpec>;
  /** A missing value drops out. */
  logPdf(row: Numbers): number;
  /**
   * Draws `count` independent dates, and returns a list of the variables' uniforms for each. The option `seed` is 1 by
   * default.
   */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

/** The log-density of a row of normal scores. It keeps the root for the variables that were present in the last row. */
export function gaussianDensity(correlations: Rows): (scores: Float64Array) => number {
  let [pattern, root] = ["", [] as Float64Array[]];
  return (scores) => {
    const present = range(0, scores.length).filter((i) => isPresent(scores[i]));
    if (present.length < 2) return 0;
    if (present.join() !== pattern)
      [pattern, root] = [present.join(), checkedRoot("correlations", submatrix(correlations, present))];
    const shocks: number[] = [];
    return present.reduce((total, variable, i) => {
      const shock = shocks.reduce((rest, earlier, j) => rest - root[i][j] * earlier, scores[variable]) / root[i][i];
      shocks.push(shock);
      return total - Math.log(root[i][i]) + 0.5 * (scores[variable] ** 2 - shock * shock);
    }, 0);
  };
}

/**
 * Builds the Gaussian copula with a given correlation matrix R. It has no tail dependence, and so is the usual
 * benchmark. With z = Φ⁻¹(u), its density is given by
 *
 * ln c(u) = −(ln |R| + z′(R⁻¹ − I)z)/2.
 *
 * The copula has `logPdf` and `simulate`, and `jointForecast` takes it.
 *
 * @example
 * const copula = gaussianCopula({ correlations: [[1, 0.6], [0.6, 1]] });
 * // The density at the centre is 1/√(1 − 0.6²).
 * console.log(Math.exp(copula.logPdf([0.5, 0.5]))); // → 1.250
 */
export function gaussianCopula(spec: GaussianCopulaSpec): GaussianCopula {
  checkOptions("gaussianCopula", spec, ["correlations", "names"]);
  if (!Array.isArray(spec.correlations) || spec.correlations.length < 2) {
    throw new InputError("correlations must be a matrix of two or more rows.");
  }
  const names = [...(spec.names ?? spec.correlations.map((_, i) => String(i + 1)))];
  checkSymmetric("gaussianCopula", { names, values: spec.correlations }, "correlations", (rho) => Math.abs(rho) < 1);
  const given: Rows = spec.correlations;
  const correlations = given.map((row, i) => row.map((rho, j) => (i === j ? 1 : j < i ? rho : given[j][i])));
  if (given.some((row, i) => !(Math.abs(row[i] - 1) < 1e-9)) || !invertPositiveDefinite(correlations)) {
    throw new InputError("correlations must be positive definite, with ones on the diagonal.");
  }
  const root = checkedRoot("correlations", correlations);
  const density = gaussianDensity(correlations);
  const scoresFrom: Copula["scoresFrom"] = (normals, factorAt) => {
    refuseFactor("A full Gaussian copula", factorAt);
    return timesRoot(root, normals);
  };
  const copula: GaussianCopula = {
    names,
    correlations,
    spec: { names, correlations },
    shocks: names.length,
    scoresFrom,
    logPdf: (row) => density(checkRow(row, names)),
    simulate: rowSimulator(names.length, scoresFrom),
  };
  return ofKind("gaussian", frozen(copula));
}
