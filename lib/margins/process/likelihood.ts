/** The likelihood of a volatility process, and the steps of its numerical derivatives. */
import { argMax, dot, isPresent, range } from "../../numerics/vectors.js";
import type { Problem } from "../../statistics/maximum-likelihood.js";
import { normalDensity, skewTDensity } from "../arma/density.js";
import { innovationLaw } from "../arma/innovations.js";
import { type ArmaLayout, isStable, shapeOf } from "../arma/layout.js";
import { emptyTrace, runMean } from "../arma/mean.js";
import type { Sample } from "../arma/sample.js";
import type { VolatilityProcess } from "./process.js";
import { runProcess } from "./recursion.js";

export function likelihoodOf(
  process: VolatilityProcess,
  layout: ArmaLayout,
  sample: Sample,
  start?: number,
): Problem["logLikelihood"] {
  const trace = emptyTrace(sample);
  const slopes = { byShock: sample.y.slice(), byVariance: sample.y.slice() };
  const rows = range(sample.first, sample.y.length).filter((t) => isPresent(sample.y[t]));
  return (values, byRow) => {
    const theta = Float64Array.from(values);
    const shape = shapeOf(layout, theta);
    const isInvertible = layout.ma < 2 || isStable(theta.subarray(layout.at.ma, layout.at.regressors));
    if (!(isInvertible && shape.nu > 2 && Math.abs(shape.lambda) < 1)) return NaN;
    const meanSquare = runMean(layout, theta, sample, trace);
    if (Number.isNaN(runProcess(process, layout, theta, sample, trace, start ?? meanSquare))) return NaN;
    if (byRow) {
      const { logPdf } = innovationLaw(shape);
      for (const [k, t] of rows.entries()) {
        const sigma = Math.sqrt(trace.variances[t]);
        byRow[k] += logPdf(trace.shocks[t] / sigma) - Math.log(sigma);
      }
    }
    return (shape.nu === Infinity ? normalDensity(sample, trace, slopes) : skewTDensity(shape, sample, trace, slopes))
      .total;
  };
}

const STEP = 1e-6;
const WIDEST_SPREAD = 10;

/** The problem with each parameter's spread taken from the rows' scores at a point, so that no process need state it. */
export function scaledAt(problem: Problem, values: readonly number[]): Problem {
  const termsAt = (point: readonly number[]): Float64Array => {
    const terms = new Float64Array(problem.rows);
    problem.logLikelihood(point, terms);
    return terms;
  };
  const here = termsAt(values);
  const parameters = problem.parameters.map((parameter, i) => {
    const moved = termsAt(values.with(i, values[i] + (values[i] + STEP < parameter.most ? STEP : -STEP)));
    const scores = moved.map((term, t) => (term - here[t]) / STEP);
    return { ...parameter, spread: Math.min(WIDEST_SPREAD, Math.sqrt(problem.rows / dot(scores, scores))) };
  });
  return { ...problem, parameters };
}

/**
 * A recursion in |ε| has a kink wherever a shock is zero, and a peak often sits on one. A Hessian across kinks gives
 * the mean errors that are far off. So this moves the intercept by a small part of its error, to where no shock is near
 * zero, and gives the mean's parameters spreads whose steps stay clear of it.
 */
export function betweenKinks(
  problem: Problem,
  layout: ArmaLayout,
  sample: Sample,
  peak: readonly number[],
): { problem: Problem; values: readonly number[] } {
  const trace = emptyTrace(sample);
  const points = range(-4, 5).map((k) => peak.with(0, peak[0] + (0.5 * k) / sample.count));
  const kinkDistances = points.map((point) => {
    runMean(layout, Float64Array.from(point), sample, trace);
    const sizes = trace.shocks.filter((_, t) => t >= sample.first && isPresent(sample.y[t])).map(Math.abs);
    return sizes.reduce((least, size) => Math.min(least, size));
  });
  const best = argMax(kinkDistances);
  const spread = kinkDistances[best] * Math.sqrt(sample.count);
  const parameters = scaledAt(problem, peak).parameters.map((own, i) =>
    i < layout.at.variance ? { ...own, spread } : own,
  );
  return { problem: { ...problem, parameters }, values: points[best] };
}
