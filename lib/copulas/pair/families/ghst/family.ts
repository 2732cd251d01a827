import { ghstDensities, ghstQuantiles, ghstScores } from "../../../../distributions/ghst.js";
import { ghstKernel } from "../../../../distributions/ghst-kernel.js";
import { logMixingDensity } from "../../../../distributions/ghst-mixing.js";
import { normalCdf, normalQuantile } from "../../../../distributions/normal.js";
import type { Unimodal } from "../../../../distributions/unimodal.js";
import { findRoot } from "../../../../numerics/roots.js";
import { rememberRecent } from "../../../../runtime/recent.js";
import type { PairFamily, Parameter, RowDensities } from "../../family.js";
import { CORRELATION, massAboveLowerBound } from "../elliptical.js";
import { ghstLowerTail, ghstTau } from "./dependence.js";
import { logMixingGiven, logMixingMode } from "./parts.js";

type Shape = readonly [nu: number, first: number, second: number];

const pairKernel = rememberRecent(32, (nu: number) => ghstKernel(nu, 2));

/** Eq. 23, for rows of normal scores. */
function densities([nu, first, second]: Shape): (a: Float64Array, b: Float64Array) => RowDensities {
  const [own, other, kernel] = [ghstDensities(nu, first), ghstDensities(nu, second), pairKernel(nu)];
  const [toX, toY] = [ghstQuantiles(nu, first), ghstQuantiles(nu, second)];
  return (a, b) => {
    const [x, y] = [a.map(toX), b.map(toY)];
    const margins = x.map((xi, i) => own.logPdf(xi) + other.logPdf(y[i]));
    const out = new Float64Array(x.length);
    return (rho) => {
      const precision = 1 / ((1 - rho) * (1 + rho));
      const [drift, logScale] = [first - rho * second, 0.5 * Math.log(precision)];
      const gg = second * second + precision * drift * drift;
      for (let i = 0; i < out.length; i++) {
        const residual = x[i] - rho * y[i];
        const xx = y[i] * y[i] + precision * residual * residual;
        out[i] = kernel.logPdf(xx, y[i] * second + precision * residual * drift, gg) + logScale - margins[i];
      }
      return out;
    };
  };
}

/** The mean of a probability that depends on √W, by the trapezoid rule in log W. Small means keep their precision. */
function meanOverMixing(
  { logPdf, centre, width }: Unimodal,
  step: number,
  probability: (root: number) => number,
): number {
  const stride = Math.max(step, width / 200);
  let [total, mass] = [0, 0];
  for (const side of [1, -1]) {
    for (let k = side > 0 ? 0 : -1; ; k += side) {
      const weight = Math.exp(logPdf(centre + k * stride));
      total += weight * probability(Math.exp((centre + k * stride) / 2));
      mass += weight;
      if (!(weight > 1e-15 * total + 1e-60)) break;
    }
  }
  return total / mass;
}

/** A step that resolves the density of log W given both x and y, which is as sharp as any of these integrands. */
function mixingStep(rho: number, [nu, first, second]: Shape, x: number, y: number): number {
  const rest = (1 - rho) * (1 + rho);
  const chiPsi = (nu + y * y + (x - rho * y) ** 2 / rest) * (second ** 2 + (first - rho * second) ** 2 / rest);
  return 0.6 / Math.sqrt(8 + Math.sqrt((nu / 2 + 1) ** 2 + chiPsi));
}

/**
 * P(X ≤ x | Y = y) = E[Φ((x − ρy − (γ₁ − ργ₂)W)/√((1 − ρ²)W)) | y]. The mean is over W given y. The paper's Eq. 25
 * takes it over W's prior, which is not the conditional distribution.
 */
function probabilityGiven(rho: number, shape: Shape, x: number, y: number): number {
  const [nu, first, second] = shape;
  const spread = Math.sqrt((1 - rho) * (1 + rho));
  const [residual, drift] = [(x - rho * y) / spread, (first - rho * second) / spread];
  return meanOverMixing(logMixingGiven(nu, second, y), mixingStep(rho, shape, x, y), (root) =>
    normalCdf(residual / root - drift * root),
  );
}

/** The x at which `probabilityGiven` is p, searched on a scale that straightens heavy tails. */
function quantileGiven(rho: number, shape: Shape, p: number, y: number): number {
  const [nu, first, second] = shape;
  if (p > 0.5) return -quantileGiven(rho, [nu, -first, -second], 1 - p, -y);
  const typical = Math.exp(logMixingMode(nu, second, y));
  const toX = (s: number): number =>
    rho * y + (first - rho * second) * typical + Math.sqrt((1 - rho * rho) * typical) * Math.sinh(s);
  const excess = (s: number): number => Math.log(Math.max(1e-300, probabilityGiven(rho, shape, toX(s), y)) / p);
  let [low, high] = [Math.asinh(normalQuantile(p)) - 0.5, Math.asinh(normalQuantile(p)) + 0.5];
  while (excess(low) > 0) [low, high] = [low - 2 * (high - low), low];
  while (excess(high) < 0) [low, high] = [high, high + 2 * (high - low)];
  return toX(findRoot(excess, low, high));
}

/** P(X ≤ x, Y ≤ y): the bivariate normal probability given W, averaged over W (Eq. 24). */
function jointProbability(rho: number, shape: Shape, x: number, y: number): number {
  const [nu, first, second] = shape;
  return meanOverMixing(logMixingDensity(nu), mixingStep(rho, shape, x, y), (root) => {
    const [a, b] = [x / root - first * root, y / root - second * root];
    const [low, high] = [Math.min(a, b), Math.max(a, b)];
    if (low < -12 || high > 12) return normalCdf(low) * normalCdf(high);
    return Math.max(0, normalCdf(low) - normalCdf(-high)) + massAboveLowerBound(a, b, rho, (q) => Math.exp(-q / 2));
  });
}

const skewness = (name: string): Parameter => ({
  name,
  domain: "from −10 to 10",
  isValid: (gamma) => Math.abs(gamma) <= 10,
});

/**
 * The copula of (γ₁, γ₂)·W + √W·Z, where Z is bivariate normal with correlation ρ and W is inverse gamma with shape
 * and scale ν/2. Demarta and McNeil (2005); Ojea Ferreiro, Eqs. 19 to 25, who writes λ for γ.
 */
export const ghst: PairFamily = {
  name: "ghst",
  label: "GH skewed t",
  parameters: [
    CORRELATION,
    { name: "nu", domain: "from 2 to 1000000", isValid: (nu) => nu >= 2 && nu <= 1e6 },
    skewness("gamma1"),
    skewness("gamma2"),
  ],
  prepare(u, v) {
    const [a, b] = [u.map(normalQuantile), v.map(normalQuantile)];
    return (nu, first, second) => densities([nu, first, second])(a, b);
  },
  reflect([rho, nu, first, second], reflections) {
    const [a, b] = reflections.map((reflected) => (reflected ? -1 : 1));
    return [a * b * rho, nu, a * first, b * second];
  },
  transpose: ([rho, nu, first, second]) => [rho, nu, second, first],
  tau: ([rho, nu, first, second]) => ghstTau(rho, nu, first, second),
  tailDependence: ([rho, nu, first, second]) => ({
    lower: ghstLowerTail(rho, nu, first, second),
    upper: ghstLowerTail(rho, nu, -first, -second),
  }),
  create([rho, nu, first, second]) {
    const shape: Shape = [nu, first, second];
    const [own, other, rows] = [ghstQuantiles(nu, first), ghstQuantiles(nu, second), densities(shape)];
    const toScore = ghstScores(nu, first);
    const toX = (u: number): number => own(normalQuantile(u));
    const toY = (v: number): number => other(normalQuantile(v));
    return {
      logPdf: (u, v) => rows(Float64Array.of(normalQuantile(u)), Float64Array.of(normalQuantile(v)))(rho)[0],
      cdf: (u, v) => jointProbability(rho, shape, toX(u), toY(v)),
      hfunc: (u, v) => probabilityGiven(rho, shape, toX(u), toY(v)),
      hinv: (p, v) => normalCdf(toScore(quantileGiven(rho, shape, p, toY(v)))),
    };
  },
};
