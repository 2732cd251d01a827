import { normalScoresToT } from "../../distributions/student-t.js";
import { keptColumns } from "../../numerics/random.js";
import type { Copula } from "../copula.js";
import { factorScores } from "../draws.js";
import { factorMargin, LARGEST_SCORE, type Shape } from "./margin.js";
import { factorAtScore } from "./margin-table.js";

function blend(share: number, values: Float64Array, otherShare: number, others: Float64Array): Float64Array {
  const out = values.slice();
  for (let i = 0; i < out.length; i++) out[i] = share * out[i] + otherShare * others[i];
  return out;
}

type ToT = (scores: Float64Array) => Float64Array;
let latestToT: { readonly nu: number; readonly toT: ToT } | undefined;

/** Copulas of one ν turn the same normals into the same t draws, so those of the last ν are kept. Do not change them. */
function sharedToT(nu: number): ToT {
  if (latestToT?.nu === nu) return latestToT.toT;
  const convert = normalScoresToT(nu, LARGEST_SCORE);
  const known = new WeakMap<Float64Array, Float64Array>();
  const toT: ToT = (scores) => {
    const draws = known.get(scores) ?? convert(scores);
    if (keptColumns.has(scores)) known.set(scores, draws);
    return draws;
  };
  latestToT = { nu, toT };
  return toT;
}

/** Without a shape, the copula is Gaussian. */
function simulator(loadings: readonly number[], shape: Shape | undefined): Copula["scoresFrom"] {
  const margins = loadings.map((theta) => (shape && theta !== 1 ? factorMargin(theta, shape).toScores() : undefined));
  const toT = shape ? sharedToT(shape.nu) : (scores: Float64Array) => scores;
  const unit = shape ? Math.sqrt((shape.nu - 2) / shape.nu) : 1;
  const skewed = shape && shape.lambda !== 0 ? factorAtScore(shape) : undefined;
  return (normals, factorAt) => {
    const common = factorScores(normals[loadings.length], factorAt);
    const w = skewed ? common.map(skewed) : toT(common);
    return loadings.map((theta, j) => {
      if (theta === 1) return common.slice();
      const scores = blend(unit * Math.sqrt(1 - theta * theta), toT(normals[j]), skewed ? theta : unit * theta, w);
      margins[j]?.(scores);
      return scores;
    });
  };
}

/** A simulator holds tables, and a study holds hundreds of copulas, so only the last one used is kept. */
let latest: { readonly loadings: readonly number[]; readonly simulate: Copula["scoresFrom"] } | undefined;

export function linearFactorSimulator(loadings: readonly number[], shape: Shape | undefined): Copula["scoresFrom"] {
  return (normals, factorAt) => {
    if (latest?.loadings !== loadings) latest = { loadings, simulate: simulator(loadings, shape) };
    return latest.simulate(normals, factorAt);
  };
}
