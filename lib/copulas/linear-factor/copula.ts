import { eigenpairs } from "../../numerics/linear-algebra.js";
import { checkChoice, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import type { Copula } from "../copula.js";
import { rowSimulator } from "../draws.js";
import { ofKind } from "../kind.js";
import { checkRow } from "../uniform-columns.js";
import { directLikelihood, gaussianLikelihood, type Scores } from "./likelihood.js";
import type { Shape } from "./margin.js";
import { linearFactorSimulator } from "./simulate.js";
import { tailShare } from "./tails.js";

export type LinearFactorFamily = "gaussian" | "double-t" | "skewed-t-t";
export const LINEAR_FACTOR_FAMILIES: readonly LinearFactorFamily[] = ["gaussian", "double-t", "skewed-t-t"];

export interface LinearFactorSpec {
  /**
   * The distributions of the factor and the errors. Both are normal in "gaussian" and Student's t in "double-t". In
   * "skewed-t-t" the factor is Hansen's skewed t, and the errors are Student's t.
   */
  readonly family: LinearFactorFamily;
  /**
   * Each variable's loading θ, between −1 and 1. A variable with a loading of exactly 1 is the factor itself, observed.
   */
  readonly loadings: readonly number[];
  /**
   * The degrees of freedom ν of both the factor and the errors, from 2.05 to 1,000. Only the two t families need them.
   */
  readonly nu?: number;
  /** Hansen's skewness λ of the factor, from −0.95 to 0.95. Only "skewed-t-t" needs it. */
  readonly lambda?: number;
  /** The names of the variables. By default they are "1", "2" and so on. */
  readonly names?: readonly string[];
}

/** The copula of Zⱼ = θⱼ·W + √(1 − θⱼ²)·εⱼ, with W and the εⱼ independent and of unit variance. */
export interface LinearFactorCopula extends Copula, Omit<LinearFactorSpec, "names"> {
  readonly spec: LinearFactorSpec;
  /** A missing value drops out. */
  logPdf(row: Numbers): number;
  /**
   * Draws `count` independent dates, and returns a list of the variables' uniforms for each. The option `seed` is 1 by
   * default.
   */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
  /** The implied tail dependence of each pair, with ones on the diagonal. The default tail is "lower". */
  tailDependence(tail?: "lower" | "upper"): number[][];
  /** That matrix's largest singular value, among the variables other than an observed factor. */
  tailNorm(tail?: "lower" | "upper"): number;
}

function checkShape({ family, nu, lambda }: LinearFactorSpec): Shape | undefined {
  checkChoice("family", family, LINEAR_FACTOR_FAMILIES);
  if ((family === "gaussian") !== (nu === undefined) || (family === "skewed-t-t") !== (lambda !== undefined)) {
    throw new InputError('"gaussian" takes loadings alone, "double-t" also nu, and "skewed-t-t" also nu and lambda.');
  }
  if (nu === undefined) return undefined;
  if (!(nu >= 2.05 && nu <= 1000)) throw new InputError(`nu must be from 2.05 to 1000, not ${nu}.`);
  if (!(Math.abs(lambda ?? 0) <= 0.95)) throw new InputError(`lambda must be from −0.95 to 0.95, not ${lambda}.`);
  return { nu, lambda: lambda ?? 0 };
}

/**
 * Builds the linear factor copula of Chen and Nasekin (2017) from given parameters. It is the copula of
 *
 * Zⱼ = θⱼ·W + √(1 − θⱼ²)·εⱼ,
 *
 * where the common factor W and the errors εⱼ are independent, with a variance of one. The copula has `logPdf`,
 * `simulate` and the matrix of `tailDependence()`, and `jointForecast` takes it.
 *
 * @example
 * const copula = linearFactorCopula({ family: "double-t", nu: 4, loadings: [0.6, 0.6] });
 * // With equal loadings, the tail dependence is 0.6⁴/(0.6⁴ + 0.8⁴).
 * console.log(copula.tailDependence()[0][1]); // → 0.240
 */
export function linearFactorCopula(spec: LinearFactorSpec): LinearFactorCopula {
  checkOptions("linearFactorCopula", spec, ["family", "loadings", "nu", "lambda", "names"]);
  const shape = checkShape(spec);
  const loadings = Array.from(checkNumbers("loadings", spec.loadings));
  const observed = loadings.indexOf(1);
  const others = Array.from(loadings.keys()).filter((j) => j !== observed);
  if (loadings.length < 2 || others.some((j) => !(Math.abs(loadings[j]) <= 0.9999))) {
    throw new InputError(
      "loadings must be two or more numbers from −0.9999 to 0.9999, except that one may be exactly 1.",
    );
  }
  const names = [...(spec.names ?? loadings.map((_, j) => String(j + 1)))];
  if (new Set(names).size !== loadings.length || names.length !== loadings.length) {
    throw new InputError(`names must hold ${loadings.length} different names, one for each loading.`);
  }

  const free = others.map((j) => loadings[j]);
  let direct: ((scores: Scores) => number) | undefined;
  const scoresFrom = linearFactorSimulator(loadings, shape);
  const tailDependence = (tail: "lower" | "upper" = "lower"): number[][] => {
    const side = checkChoice("tail", tail, ["lower", "upper"]) === "lower" ? -1 : 1;
    const shares = loadings.map((theta) => (shape ? tailShare(theta, side, shape) : 0));
    return loadings.map((a, i) =>
      loadings.map((b, j) => (i === j ? 1 : a * b > 0 ? Math.min(shares[i], shares[j]) : 0)),
    );
  };

  const copula: LinearFactorCopula = {
    ...spec,
    loadings,
    names,
    spec: { ...spec, loadings, names },
    shocks: loadings.length + 1,
    scoresFrom,
    tailDependence,
    tailNorm(tail) {
      const matrix = tailDependence(tail);
      // The matrix is symmetric and has no negative entry, so its largest eigenvalue is its norm.
      return eigenpairs(others.map((i) => others.map((j) => matrix[i][j])))[0].value;
    },
    logPdf(row) {
      const all = checkRow(row, names);
      const scores = {
        variables: others.map((j) => Float64Array.of(all[j])),
        factor: Float64Array.of(all[observed] ?? NaN),
      };
      if (!shape) return gaussianLikelihood(scores)(Float64Array.from(free, Math.atanh), new Float64Array(free.length));
      direct ??= directLikelihood(free, shape);
      return direct(scores);
    },
    simulate: rowSimulator(loadings.length + 1, scoresFrom),
  };
  return ofKind("linear-factor", frozen(copula));
}
