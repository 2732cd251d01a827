/** What the GH skewed-t pair copula shares with the factor copula that is built from it. */
import { ghstDensity, ghstToNormalScore, normalScoreToGhst } from "../../../distributions/ghst.js";
import type { Unimodal } from "../../../distributions/unimodal.js";
import { rememberRecent } from "../../../runtime/recent.js";

/** The distribution of γW + √W·Z, and its maps from and to normal scores. */
export interface GhstMargin {
  logPdf(x: number): number;
  fromScore(z: number): number;
  toScore(x: number): number;
}

/** Links of one factor share their margins, whose tables take milliseconds to build. */
export const ghstMargin: (nu: number, gamma: number) => GhstMargin = rememberRecent(
  64,
  (nu: number, gamma: number) => ({
    logPdf: ghstDensity(nu, gamma).logPdf,
    fromScore: normalScoreToGhst(nu, gamma),
    toScore: ghstToNormalScore(nu, gamma),
  }),
);

/**
 * The density of log W given γW + √W·Z = y. W is then generalised inverse Gaussian, with index −(ν + 1)/2,
 * χ = ν + y² and ψ = γ². The density is relative to that at its mode, which is `centre`.
 */
export function logMixingGiven(nu: number, gamma: number, y: number): Unimodal {
  const [order, chi] = [(nu + 1) / 2, nu + y * y];
  const pull = chi * gamma * gamma;
  const curvature = Math.sqrt(order * order + pull);
  const centre = Math.log(chi / (order + curvature));
  const [left, right] = [(curvature + order) / 2, pull / (curvature + order) / 2];
  return {
    logPdf: (t) => -order * (t - centre) - left * Math.expm1(centre - t) - (right && right * Math.expm1(t - centre)),
    slope: (t) => left * Math.expm1(centre - t) - (right && right * Math.expm1(t - centre)),
    centre,
    width: 1 / Math.sqrt(curvature),
  };
}
