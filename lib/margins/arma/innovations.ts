/** The law of the standardised shocks, and the passage between them and uniforms. */

import type { Distribution } from "../../distributions/distribution.js";
import { normalCdf, normalLogPdf, normalQuantile } from "../../distributions/normal.js";
import { hansenConstants, skewT } from "../../distributions/skewed-t.js";
import { normalScoreToT, studentT } from "../../distributions/student-t.js";

export interface InnovationLaw extends Distribution {
  /** E[z²; z < 0], the share of the variance that comes from falls. */
  readonly fallShare: number;
  /** The quantile from a spline, for millions of draws. It takes what `inside` returns. */
  fastQuantile(p: number): number;
}

const LARGEST_SCORE = 7.5;

/**
 * E[|z|] and E[z²] over the side of zero that lacks the mode. That side is one piece of a t density, whose partial
 * moments have closed forms.
 */
function partialMoments(nu: number, lambda: number): [number, number] {
  const side = 1 + Math.abs(lambda);
  const { a, b, c } = hansenConstants(nu, Math.abs(lambda));
  const from = a / side;
  const mass = studentT(nu).cdf(-from * Math.sqrt(nu / (nu - 2)));
  const first = ((c * (nu - 2)) / (nu - 1)) * (1 + (from * from) / (nu - 2)) ** ((1 - nu) / 2);
  const second = from * first + studentT(nu - 2).cdf(-from);
  return [
    (side * (side * first - a * mass)) / b,
    (side * (side * side * second - 2 * side * a * first + a * a * mass)) / (b * b),
  ];
}

export const NORMAL_MEAN_ABSOLUTE: number = Math.sqrt(2 / Math.PI);

/** E|z|. As the mean is zero, each side of zero gives half of it. */
export function meanAbsoluteOf({ nu, lambda }: { nu: number; lambda: number }): number {
  return nu === Infinity ? NORMAL_MEAN_ABSOLUTE : 2 * partialMoments(nu, lambda)[0];
}

/** The normal law where ν is infinite. */
export function innovationLaw({ nu, lambda }: { nu: number; lambda: number }): InnovationLaw {
  if (nu === Infinity) {
    return {
      logPdf: normalLogPdf,
      cdf: normalCdf,
      quantile: normalQuantile,
      fastQuantile: normalQuantile,
      fallShare: 0.5,
    };
  }
  const { a, b } = hansenConstants(nu, lambda);
  const shrink = Math.sqrt((nu - 2) / nu);
  const [left, right] = [1 - lambda, 1 + lambda];
  const [, share] = partialMoments(nu, lambda);
  let toT: ((score: number) => number) | undefined;
  return {
    ...skewT({ nu, lambda }),
    fallShare: lambda < 0 ? share : 1 - share,
    fastQuantile(p) {
      toT ??= normalScoreToT(nu, LARGEST_SCORE);
      const y = p < left / 2 ? left * toT(normalQuantile(p / left)) : -right * toT(normalQuantile((1 - p) / right));
      return (y * shrink - a) / b;
    },
  };
}
