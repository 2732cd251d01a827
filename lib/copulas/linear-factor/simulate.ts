import { normalScoresToT } from "../../distributions/student-t.js";
import type { Copula } from "../copula.js";
import { factorScores } from "../draws.js";
import { factorMargin, LARGEST_SCORE, type Shape } from "./margin.js";
import { factorAtScore } from "./margin-table.js";

function blend(share: number, values: Float64Array, otherShare: number, others: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = share * values[i] + otherShare * others[i];
}

/** Without a shape, the copula is Gaussian. */
function simulator(loadings: readonly number[], shape: Shape | undefined): Copula["scoresFrom"] {
  const margins = loadings.map((theta) => (shape && theta !== 1 ? factorMargin(theta, shape).toScores() : undefined));
  const toT = shape ? normalScoresToT(shape.nu, LARGEST_SCORE) : (scores: Float64Array) => scores.slice();
  const unit = shape ? Math.sqrt((shape.nu - 2) / shape.nu) : 1;
  const skewed = shape && shape.lambda !== 0 ? factorAtScore(shape) : undefined;
  return (normals, factorAt) => {
    const common = factorScores(normals[loadings.length], factorAt);
    const w = skewed ? common.map(skewed) : toT(common);
    return loadings.map((theta, j) => {
      if (theta === 1) return common.slice();
      const scores = toT(normals[j]);
      blend(unit * Math.sqrt(1 - theta * theta), scores, skewed ? theta : unit * theta, w);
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
