/** Given W, the model is Vasicek's Gaussian one. Every method without noise integrates that over W. */
import { mixingQuantiles } from "../../copulas/ghst/copula.js";
import { logMixingDensity } from "../../distributions/ghst-mixing.js";
import { normalCdf, normalQuantile } from "../../distributions/normal.js";
import { integrateAll } from "../../numerics/integrate-all.js";
import { range } from "../../numerics/vectors.js";
import { rememberRecent } from "../../runtime/recent.js";
import type { Portfolio } from "./portfolio.js";

const logMixingAt = rememberRecent(256, (nu: number, score: number) => Math.log(mixingQuantiles(nu)(score)));

/** Values of log W from where it has no mass to where it has under 1e-7 of the smallest default probability. */
export function mixingEdges({ nu, probabilities }: Portfolio): number[] {
  const least = Math.min(0.5, ...probabilities.filter((p) => p > 0));
  const pieces = Math.ceil((-normalQuantile(1e-7 * least) + 2) / 3);
  return [-7.5, ...range(0, pieces + 1).map((k) => 3 * k - 2)].map((score) => logMixingAt(nu, score));
}

/** Writes each firm's threshold for its Zᵢ, given log W. Those of certain outcomes are kept finite. */
function normalThresholds({ thresholds, gamma }: Portfolio, logMixing: number, out: Float64Array): Float64Array {
  const root = Math.exp(logMixing / 2);
  for (let i = 0; i < out.length; i++) out[i] = Math.max(-1e6, Math.min(1e6, thresholds[i] / root - gamma[i] * root));
  return out;
}

/**
 * Writes, given the thresholds of Z, the probability of the event. For a conditional measure it writes, for each
 * firm, that of the event and the firm's default together. A value far below its `scales` need not be precise.
 */
export type GivenMixing = (thresholds: Float64Array, out: Float64Array, scales: Float64Array) => void;

/** The probability of the event, or for each firm that given its default. */
export function overMixing(portfolio: Portfolio, given: GivenMixing): number[] {
  const { names, probabilities, hurdles, isConditional } = portfolio;
  const { logPdf } = logMixingDensity(portfolio.nu);
  const size = hurdles.length;
  const thresholds = new Float64Array(names.length);
  // Each firm's own probability is integrated too. Dividing by it cancels the error that both integrals share.
  const out = new Float64Array(isConditional ? 2 * size : 1);
  const [highest, scales] = [new Float64Array(size), new Float64Array(size)];
  const integrand = (logMixing: number): Float64Array => {
    const density = Math.exp(logPdf(logMixing));
    for (let i = 0; i < size; i++) scales[i] = highest[i] / density;
    given(normalThresholds(portfolio, logMixing, thresholds), out, scales);
    for (let i = 0; i < size; i++) {
      out[i] *= density;
      highest[i] = Math.max(highest[i], out[i]);
      if (isConditional) out[size + i] = density * normalCdf(thresholds[i]);
    }
    return out;
  };
  const floors = isConditional ? [...probabilities, ...probabilities].map((p) => 1e-4 * p || 1) : [1e-100];
  const totals = integrateAll(integrand, mixingEdges(portfolio), 2e-4, floors);
  // Rounding may carry a certain event a little past 1.
  const value = (i: number): number => Math.min(1, isConditional ? totals[i] / totals[size + i] : totals[i]);
  return range(0, size).map((i) => (isConditional && probabilities[i] === 0 ? NaN : value(i)));
}
