/** What all margins do alike in turning draws into paths of returns. */
import { seededRandom } from "../numerics/random.js";
import { range } from "../numerics/vectors.js";
import { checkChoice, checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Regressors } from "./arma/regressors.js";
import { inside } from "./uniforms.js";

export interface AheadOptions {
  /** The values of the regressors in the periods ahead. They are needed only if the model has regressors. */
  readonly regressors?: Regressors;
}

export interface PathsOptions extends AheadOptions {
  /** The number of paths. The default is 1. */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface PropagationOptions extends AheadOptions {
  /** The steps in a path; 1 by default. */
  readonly horizon?: number;
  /** What the draws are: standardised innovations (the default), or uniforms. */
  readonly from?: "innovations" | "uniforms";
  /** Receives the returns. It may be the draws themselves. */
  readonly out?: Float64Array;
}

/** Checks the arguments of `propagate`, and writes the draws to `out` as innovations. */
export function innovationsOf(
  draws: Float64Array,
  options: PropagationOptions,
  quantile: (uniform: number) => number,
): { horizon: number; out: Float64Array } {
  checkOptions("propagate", options, ["horizon", "from", "out", "regressors"]);
  const { horizon = 1, from = "innovations", out = new Float64Array(draws.length) } = options;
  if (draws.length % checkInteger("horizon", horizon, 1) !== 0) {
    throw new InputError(`${draws.length} draws do not make whole paths of ${horizon} steps.`);
  }
  if (out.length !== draws.length) throw new InputError(`out has ${out.length} places for ${draws.length} draws.`);
  const areUniforms = checkChoice("from", from, ["innovations", "uniforms"]) === "uniforms";
  for (let i = 0; i < draws.length; i++) {
    if (!Number.isFinite(draws[i])) throw new InputError(`Draw ${i + 1} is ${draws[i]}, not a finite number.`);
    out[i] = areUniforms ? quantile(inside(draws[i])) : draws[i];
  }
  return { horizon, out };
}

/** Paths of returns from seeded uniforms, as [path][step]. */
export function simulatePaths(
  propagate: (draws: Float64Array, options: PropagationOptions) => Float64Array,
  horizon: number,
  options: PathsOptions = {},
): number[][] {
  checkOptions("simulate", options, ["paths", "seed", "regressors"]);
  const paths = checkInteger("paths", options.paths ?? 1, 1);
  const { uniform } = seededRandom(options.seed ?? 1);
  const draws = new Float64Array(paths * checkInteger("horizon", horizon, 1)).map(uniform);
  propagate(draws, { horizon, from: "uniforms", out: draws, regressors: options.regressors });
  return range(0, paths).map((path) => Array.from(draws.subarray(path * horizon, (path + 1) * horizon)));
}
