/** Copulas of the GH skewed t: of γᵢW + √W·Zᵢ, with one inverse gamma W and standard normal Zᵢ. */
import { checkGhstShape, ghstDensities, ghstQuantiles, ghstScores } from "../../distributions/ghst.js";
import { normalScoreToMixing } from "../../distributions/ghst-mixing.js";
import { denseLogPdf } from "../../distributions/multivariate-ghst.js";
import { checkedRoot, oneEach } from "../../distributions/parameters.js";
import type { Rows } from "../../numerics/linear-algebra.js";
import { timesRoot } from "../../numerics/linear-algebra.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { rememberRecent } from "../../runtime/recent.js";
import type { Copula } from "../copula.js";
import { refuseFactor, rowSimulator } from "../draws.js";
import { ofKind } from "../kind.js";
import { checkRow } from "../uniform-columns.js";

export interface GhstShape {
  /** The degrees of freedom ν, from 1 to 10,000. Fewer make extremes more likely to come together. */
  readonly nu: number;
  /**
   * The skewness γ: one number for all the variables, or one for each. A negative value ties the lower tails more than
   * the upper.
   */
  readonly gamma: number | Numbers;
  /** The names of the variables. By default they are "1", "2" and so on. */
  readonly names?: readonly string[];
}

export interface CheckedShape {
  readonly nu: number;
  readonly gamma: readonly number[];
  readonly names: readonly string[];
}

export interface GhstFamilyCopula<Spec> extends Copula {
  readonly spec: Spec;
  /** A missing value drops out. */
  logPdf(row: Numbers): number;
  /**
   * Draws `count` independent dates, and returns a list of the variables' uniforms for each. The option `seed` is 1 by
   * default.
   */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

export const mixingQuantiles = rememberRecent(8, normalScoreToMixing);

export function checkShape({ nu, gamma, names }: GhstShape, count: number): CheckedShape {
  checkGhstShape(nu, 0);
  if (nu < 1 || nu > 1e4) throw new InputError(`nu must be from 1 to 10,000, not ${nu}.`);
  const labels = names ?? range(1, count + 1).map(String);
  if (!Array.isArray(labels) || labels.length !== count || new Set(labels).size < count) {
    throw new InputError(`names must be a list of ${count} different names.`);
  }
  return { nu, gamma: oneEach("gamma", gamma, count), names: [...labels] };
}

/** How the Zᵢ depend on each other. */
export interface NormalPart {
  readonly shocks: number;
  /** New columns of Z, from independent normals. */
  mix(normals: readonly Float64Array[], factorAt?: number): Float64Array[];
  /** Of the GH skewed t variables that are present. */
  jointLogPdf(x: Float64Array): number;
}

/** The last shock makes W. */
export function ghstFamilyCopula<Spec extends CheckedShape>(
  kind: string,
  spec: Spec,
  part: NormalPart,
): GhstFamilyCopula<Spec> & Spec {
  const { names, nu, gamma } = spec;
  const shocks = part.shocks + 1;
  const scoresFrom: Copula["scoresFrom"] = (normals, factorAt) => {
    const mixing = normals[part.shocks].map(mixingQuantiles(nu));
    const roots = mixing.map(Math.sqrt);
    return part.mix(normals, factorAt).map((column, i) => {
      const [toScore, skew] = [ghstScores(nu, gamma[i]), gamma[i]];
      for (let k = 0; k < column.length; k++) column[k] = toScore(skew * mixing[k] + roots[k] * column[k]);
      return column;
    });
  };
  const copula: GhstFamilyCopula<Spec> = {
    spec,
    names,
    shocks,
    scoresFrom,
    logPdf(row) {
      const x = checkRow(row, names).map((z, i) => ghstQuantiles(nu, gamma[i])(z));
      const own = (i: number): number => (isPresent(x[i]) ? ghstDensities(nu, gamma[i]).logPdf(x[i]) : 0);
      return x.reduce((total, _, i) => total - own(i), part.jointLogPdf(x));
    },
    simulate: rowSimulator(shocks, scoresFrom),
  };
  return ofKind(kind, frozen({ ...spec, ...copula }));
}

export interface GhstCopulaSpec extends GhstShape {
  /** The correlation matrix of the normal parts Zᵢ, as a list of lists. */
  readonly correlations: Rows;
}

export type GhstCopula = GhstFamilyCopula<GhstCopulaSpec> & CheckedShape & Pick<GhstCopulaSpec, "correlations">;

/** The root of a correlation matrix, which it checks. */
export function correlationRoot(correlations: Rows): Float64Array[] {
  const root = checkedRoot("correlations", correlations);
  if (correlations.every((row, i) => Math.abs(row[i] - 1) < 1e-9)) return root;
  throw new InputError("correlations must have ones on its diagonal.");
}

/**
 * Builds the generalised hyperbolic (GH) skewed t copula with a full correlation matrix. It is the copula of γᵢW +
 * √W·Zᵢ, where the Zᵢ are correlated standard normals and W is inverse gamma with shape and scale ν/2. With γ = 0 it is
 * Student's t copula. It has `logPdf` and `simulate`, and `jointForecast` takes it.
 *
 * @example
 * const draws = ghstCopula({ correlations: [[1, 0.5], [0.5, 1]], nu: 8, gamma: -0.5 }).simulate(10_000);
 * // With negative skewness, joint crashes are more frequent than joint booms.
 * console.log(draws.filter(([u, v]) => u < 0.05 && v < 0.05).length); // → 204
 * console.log(draws.filter(([u, v]) => u > 0.95 && v > 0.95).length); // → 113
 */
export function ghstCopula(spec: GhstCopulaSpec): GhstCopula {
  checkOptions("ghstCopula", spec, ["correlations", "gamma", "nu", "names"]);
  const root = correlationRoot(spec.correlations);
  const shape = checkShape(spec, root.length);
  const correlations = spec.correlations.map((row) => [...row]);
  return ghstFamilyCopula(
    "ghst",
    { correlations, ...shape },
    {
      shocks: root.length,
      jointLogPdf: (x) => denseLogPdf(x, shape.gamma, correlations, shape.nu),
      mix(normals, factorAt) {
        refuseFactor("A copula with a full correlation matrix", factorAt);
        return timesRoot(root, normals);
      },
    },
  );
}
