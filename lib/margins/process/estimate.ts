/** Maximum likelihood for a volatility process, from plain data to plain data. */
import { argMax, dot, isPresent, range } from "../../numerics/vectors.js";
import { entryOf } from "../../runtime/by-name.js";
import { InputError } from "../../runtime/errors.js";
import { labelled, remarksOf } from "../../runtime/remarks.js";
import { finished } from "../../runtime/steps.js";
import { capitalised } from "../../runtime/text.js";
import { criteriaOf, type Fit } from "../../statistics/fit.js";
import { bestStart, climb, estimatesAt, type Peak, type Problem } from "../../statistics/maximum-likelihood.js";
import { staleRemarks } from "../../statistics/staleness.js";
import { normalDensity, skewTDensity } from "../arma/density.js";
import { innovationLaw } from "../arma/innovations.js";
import { type ArmaLayout, describeArma, driftWarnings, isStable, LIMITS, shapeOf } from "../arma/layout.js";
import { emptyTrace, runMean } from "../arma/mean.js";
import type { ArmaSettings } from "../arma/options.js";
import { meanInUnits, type Sample, sampleOf, unitsOf } from "../arma/sample.js";
import { screenRows } from "../arma/screen.js";
import type { MarginSeries } from "../margin.js";
import type { StoredProcess } from "./filter.js";
import { fingerprintOf, type ProcessParameter, persistenceOf, type VolatilityProcess } from "./process.js";
import { type ProcessSpecification, parametersOf, processLayout, runProcess } from "./recursion.js";

export interface ProcessSettings extends ArmaSettings {
  readonly specification: ProcessSpecification;
}

export interface ProcessEstimate extends Omit<Fit, "sources"> {
  readonly model: StoredProcess;
  /** Bollerslev and Wooldridge's sandwich errors, which allow for a wrong law of the innovations. */
  readonly robustStandardErrors: Readonly<Record<string, number>>;
  readonly persistence: number;
  readonly ar: number;
  readonly ma: number;
}

function rangesOf({ parameters = {} }: VolatilityProcess, { at, names, ma }: ArmaLayout): ProcessParameter[] {
  const within = (most: number): ProcessParameter => ({ start: 0, least: -most, most });
  return names.map((name, i) => {
    if (i < at.variance) return within(ma === 1 && i === at.ma ? LIMITS.ma : Infinity);
    if (i < at.inverseNu) return parameters[name];
    return i < at.lambda ? { start: 1 / 6, least: 1 / LIMITS.mostNu, most: 1 / LIMITS.leastNu } : within(LIMITS.lambda);
  });
}

function likelihoodOf(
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
function scaledAt(problem: Problem, values: readonly number[]): Problem {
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

function searchPeak(problem: Problem, { at, ar, ma }: ArmaLayout, start: readonly number[], iterations: number): Peak {
  // AR and MA roots that nearly cancel give peaks at both ends of a ridge.
  const ridge = ar > 0 && ma > 0 ? [-0.9, 0.9].map((root) => start.with(at.ar, root).with(at.ma, -root)) : [];
  const peaks = [start, ...ridge].map((from) => finished(climb(scaledAt(problem, from), from, iterations)));
  return peaks[argMax(peaks.map(({ logLikelihood }) => logLikelihood))];
}

export function estimateProcess(
  process: VolatilityProcess,
  series: MarginSeries,
  settings: ProcessSettings,
): ProcessEstimate {
  const { specification, holdBack, startingVariance } = settings;
  const { name } = series;
  const layout = processLayout(specification);
  const screened = screenRows(name, series, layout, holdBack);
  const units = unitsOf(series);
  const sample = sampleOf(series, units, layout, holdBack);
  const given = startingVariance === undefined ? undefined : startingVariance / units.scale ** 2;
  const ranges = rangesOf(process, layout);
  const problem: Problem = {
    parameters: ranges.map(({ least, most }, i) => ({ name: layout.names[i], least, most, spread: 1 })),
    rows: sample.count,
    logLikelihood: likelihoodOf(process, layout, sample, given),
  };
  const grid = ranges.reduce<number[][]>(
    (points, { start }) => points.flatMap((point) => [start].flat().map((value) => [...point, value])),
    [[]],
  );
  const start = bestStart(problem, grid);
  if (!Number.isFinite(problem.logLikelihood(start)))
    throw new InputError(
      `On ${name}, the margin "${process.name}" gives a variance that is negative or NaN at its starting values. Check its recursion, or start elsewhere.`,
    );
  const peak = searchPeak(problem, layout, start, settings.iterations);

  const reported = (values: readonly number[]): number[] => {
    const changed = process.inUnits?.(parametersOf(process, layout, values), units.scale) ?? {};
    return Array.from(meanInUnits(layout, Float64Array.from(values), units), (value, i) => {
      const key = layout.names[i];
      return key === "mu"
        ? value + units.centre
        : i >= layout.at.inverseNu && i < layout.at.lambda
          ? 1 / value
          : (entryOf(changed, key) ?? value);
    });
  };
  const atPeak = scaledAt(problem, peak.values);
  const { troubles, ...estimates } = estimatesAt(atPeak, peak, { reported });
  const theta = Float64Array.from(peak.values);
  const parameters = parametersOf(process, layout, theta);
  const unscaled = specification.estimated.length > 0 && !process.inUnits;
  const own = remarksOf(troubles, {
    warnings: driftWarnings(layout, theta),
    notes: unscaled ? ["The parameters of the variance are those of the series scaled to a variance of one."] : [],
  });
  const symmetric = process.asymmetry !== undefined && !specification.estimated.includes(process.asymmetry);
  return {
    description: describeArma(layout, `${symmetric ? "symmetric " : ""}${process.label ?? process.name}`),
    model: {
      kind: process.name,
      specification,
      theta: peak.values,
      start: given ?? runMean(layout, theta, sample, emptyTrace(sample)),
      units,
      holdBack,
      fingerprint: fingerprintOf(process, parameters),
    },
    ...estimates,
    robustStandardErrors: estimatesAt(atPeak, peak, { reported, sandwich: true }).standardErrors,
    ...criteriaOf(peak.logLikelihood - sample.count * Math.log(units.scale), theta.length, sample.count),
    persistence: persistenceOf(process, parameters),
    ar: layout.ar,
    ma: layout.ma,
    ...remarksOf(staleRemarks(name, series.values), screened, labelled(capitalised(name), own)),
  };
}
