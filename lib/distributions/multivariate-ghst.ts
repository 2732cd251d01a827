import type { Rows } from "../numerics/linear-algebra.js";
import { submatrix } from "../numerics/linear-algebra.js";
import { seededRandom } from "../numerics/random.js";
import { dot, isPresent, range } from "../numerics/vectors.js";
import { checkInteger, checkNumbers, checkOptions, type Numbers } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { rememberRecent } from "../runtime/recent.js";
import { checkGhstShape, type Ghst, ghst } from "./ghst.js";
import { ghstKernel } from "./ghst-kernel.js";
import { normalScoreToMixing } from "./ghst-mixing.js";
import { checkedRoot, oneEach } from "./parameters.js";

export interface MultivariateGhstParameters {
  /** The degrees of freedom ν, above 0, which all the variables share. */
  readonly nu: number;
  /** The skewness γ, in the units of the variables: one number for all, or one for each. */
  readonly gamma: number | Numbers;
  /** The location: one number for all the variables, or one for each. The default is 0. */
  readonly location?: number | Numbers;
  /** The covariance matrix Σ of the normal part Z. */
  readonly scale: Rows;
}

export interface MultivariateGhst {
  /** A missing value drops out. */
  logPdf(x: Numbers): number;
  /** The law of the variable at this position, counted from 0. */
  margin(position: number): Ghst;
  /** Makes `count` independent draws, each a list of the variables' values. The option `seed` is 1 by default. */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

/** L⁻¹x. */
function whitened(root: readonly Float64Array[], x: readonly number[]): number[] {
  const solved: number[] = [];
  for (const [i, row] of root.entries()) solved.push((x[i] - dot(solved, row)) / row[i]);
  return solved;
}

const kernelOf = rememberRecent(64, ghstKernel);

/** The log density of γW + √W·Z among the variables that are present, unchecked. */
export function denseLogPdf(x: ArrayLike<number>, gamma: readonly number[], scale: Rows, nu: number): number {
  const seen = range(0, x.length).filter((i) => isPresent(x[i]));
  if (seen.length === 0) return 0;
  const root = checkedRoot("scale", submatrix(scale, seen));
  const [a, g] = [x, gamma].map((values) =>
    whitened(
      root,
      seen.map((i) => values[i]),
    ),
  );
  const logRoot = root.reduce((total, row, i) => total + Math.log(row[i]), 0);
  return kernelOf(nu, seen.length).logPdf(dot(a, a), dot(a, g), dot(g, g)) - logRoot;
}

/**
 * Builds the generalised hyperbolic (GH) skewed t distribution of several variables, X = location + γW + √W·Z. Z is
 * normal with the covariance matrix Σ, and one inverse gamma variable W, with shape and scale ν/2, makes all of them
 * extreme together. The result has `logPdf`, `simulate`, and `margin(i)` for the distribution of one variable, counted
 * from 0.
 *
 * @example
 * const law = multivariateGhst({ nu: 10, gamma: [-0.4, 0.8], scale: [[1, 0.5], [0.5, 1]] });
 * // Each mean is γν/(ν − 2).
 * console.log(law.margin(0).mean, law.margin(1).mean); // → -0.500 1.000
 */
export function multivariateGhst(parameters: MultivariateGhstParameters): MultivariateGhst {
  checkOptions("multivariateGhst", parameters, ["nu", "gamma", "location", "scale"]);
  const { nu } = parameters;
  const root = checkedRoot("scale", parameters.scale);
  const scale = parameters.scale.map((row) => [...row]);
  const gamma = oneEach("gamma", parameters.gamma, root.length);
  const location = oneEach("location", parameters.location ?? 0, root.length);
  checkGhstShape(nu, 0);
  const distribution: MultivariateGhst = {
    logPdf(x) {
      const values = checkNumbers("x", x);
      if (values.length !== root.length) throw new InputError(`x needs ${root.length} values, not ${values.length}.`);
      return denseLogPdf(
        values.map((value, i) => value - location[i]),
        gamma,
        scale,
        nu,
      );
    },
    margin(position) {
      const i = checkInteger("position", position, 0, root.length - 1);
      const spread = Math.sqrt(scale[i][i]);
      return ghst({ nu, gamma: gamma[i] / spread, location: location[i], scale: spread });
    },
    simulate(count, options = {}) {
      checkOptions("simulate", options, ["seed"]);
      const [random, toMixing] = [seededRandom(options.seed ?? 1), normalScoreToMixing(nu)];
      return range(0, checkInteger("count", count, 1)).map(() => {
        const w = toMixing(random.normal());
        const normals = root.map(() => random.normal());
        return root.map((row, i) => location[i] + gamma[i] * w + Math.sqrt(w) * dot(row, normals));
      });
    },
  };
  return Object.freeze(distribution);
}
