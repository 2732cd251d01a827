import { evaluateSpline, hermiteCoefficients, hermiteSpline, type Jet } from "../numerics/interpolation.js";
import { incompleteBeta, logGamma } from "../numerics/special.js";
import type { Distribution } from "./distribution.js";
import { normalCdf, normalLogPdf, normalQuantile } from "./normal.js";

/** Student's t with unit scale (not unit variance) and real ν ≥ 1. */
export function studentT(nu: number): Distribution {
  const logPeak = logGamma((nu + 1) / 2) - logGamma(nu / 2) - 0.5 * Math.log(nu * Math.PI);
  const logPdf = (x: number): number => logPeak - ((nu + 1) / 2) * Math.log1p((x * x) / nu);

  const tail = (x: number): number =>
    x * x < Math.min(nu, 2)
      ? 0.5 - 0.5 * incompleteBeta(0.5, nu / 2, (x * x) / (nu + x * x))
      : 0.5 * incompleteBeta(nu / 2, 0.5, nu / (nu + x * x));

  /** Newton's method on log tail against log x, which is concave and nearly straight. */
  const tailQuantile = (p: number): number => {
    if (p > 0.5 - 1e-6) return (0.5 - p) * Math.exp(-logPeak);
    const powerLaw = Math.sqrt(nu) * Math.exp((logPeak - 0.5 * Math.log(nu) - Math.log(p)) / nu);
    if (powerLaw > 1e9 * nu) return powerLaw;
    let x = Math.min(powerLaw, Math.sqrt(nu * Math.expm1(normalQuantile(p) ** 2 / (nu - 0.5))));
    for (let step = 0; step < 50; step++) {
      const logTail = Math.log(tail(x));
      const move = ((logTail - Math.log(p)) * Math.exp(logTail - logPdf(x))) / x;
      x *= Math.exp(move);
      if (Math.abs(move) < 1e-8) return x;
    }
    throw new Error(`The t quantile did not converge at p = ${p}, ν = ${nu}.`);
  };

  return {
    logPdf,
    cdf: (x) => (x <= 0 ? tail(x) : 1 - tail(x)),
    quantile: (p) => (p < 0.5 ? -tailQuantile(p) : tailQuantile(1 - p)),
  };
}

const NODE_SPACING = 1 / 16;

function quantileJets(nu: number, reach: number): Jet[] {
  const t = studentT(nu);
  return Array.from({ length: Math.floor(reach / NODE_SPACING) + 2 }, (_, i): Jet => {
    const z = i * NODE_SPACING;
    const x = -t.quantile(normalCdf(-z));
    const slope = Math.exp(normalLogPdf(z) - t.logPdf(x));
    return [x, slope, slope * ((slope * (nu + 1) * x) / (nu + x * x) - z)];
  });
}

/**
 * The map from a normal score to the t variable of the same probability, for scores up to `reach` in size.
 * It is a spline on fixed nodes, so a likelihood needs no inversion per observation and stays smooth in ν.
 */
export function normalScoreToT(nu: number, reach: number): (z: number) => number {
  const spline = hermiteSpline(quantileJets(nu, reach), NODE_SPACING);
  return (z) => (z < 0 ? -spline(-z) : spline(z));
}

/** The same for whole columns, written to `out` if that is given. Its nodes cover both signs, to spare a branch. */
export function normalScoresToT(nu: number, reach: number): (scores: Float64Array, out?: Float64Array) => Float64Array {
  const above = quantileJets(nu, reach);
  const below = above.slice(1).map(([value, slope, curvature]): Jet => [-value, slope, -curvature]);
  const coefficients = hermiteCoefficients([...below.reverse(), ...above], NODE_SPACING);
  return (scores, out = new Float64Array(scores.length)) =>
    evaluateSpline(coefficients, 1 / NODE_SPACING, below.length, scores, out);
}

/** The inverse of `normalScoreToT`, as a spline in asinh x. It stays at its last node, which is beyond a score of 8.3. */
export function tToNormalScore(nu: number): (x: number) => number {
  const t = studentT(nu);
  const spacing = NODE_SPACING / 2;
  const jets: Jet[] = [];
  for (let z = 0; z <= 8.3; ) {
    const x = Math.sinh(jets.length * spacing);
    z = -normalQuantile(t.cdf(-x));
    const slope = Math.exp(t.logPdf(x) - normalLogPdf(z));
    const curvature = slope * (z * slope - ((nu + 1) * x) / (nu + x * x));
    jets.push([z, slope * Math.hypot(1, x), curvature * (1 + x * x) + slope * x]);
  }
  const spline = hermiteSpline(jets, spacing);
  const last = (jets.length - 1 - 1e-9) * spacing;
  return (x) => {
    const z = spline(Math.min(last, Math.log(Math.abs(x) + Math.sqrt(1 + x * x))));
    return x < 0 ? -z : z;
  };
}
