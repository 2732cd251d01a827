/** Maximum likelihood for a volatility process, from plain data to plain data. */
import { argMax } from "../../numerics/vectors.js";
import { entryOf } from "../../runtime/by-name.js";
import { InputError } from "../../runtime/errors.js";
import { labelled, remarksOf } from "../../runtime/remarks.js";
import { finished } from "../../runtime/steps.js";
import { capitalised } from "../../runtime/text.js";
import { criteriaOf, type Fit, named } from "../../statistics/fit.js";
import { bestStart, climb, estimatesAt, type Peak, type Problem } from "../../statistics/maximum-likelihood.js";
import { staleRemarks } from "../../statistics/staleness.js";
import { type ArmaLayout, describeArma, driftWarnings, LIMITS } from "../arma/layout.js";
import { emptyTrace, runMean } from "../arma/mean.js";
import type { ArmaSettings } from "../arma/options.js";
import { meanInUnits, sampleOf, unitsOf } from "../arma/sample.js";
import { screenRows } from "../arma/screen.js";
import type { MarginSeries } from "../margin.js";
import type { StoredProcess } from "./filter.js";
import { betweenKinks, likelihoodOf, scaledAt } from "./likelihood.js";
import { fingerprintOf, type ProcessParameter, persistenceOf, type VolatilityProcess } from "./process.js";
import { type ProcessSpecification, parametersOf, processLayout } from "./recursion.js";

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
    const own = meanInUnits(layout, Float64Array.from(values), units);
    own[0] += units.centre;
    if (layout.innovations !== "normal") own[layout.at.inverseNu] = 1 / own[layout.at.inverseNu];
    return layout.names.map((key, i) => entryOf(changed, key) ?? own[i]);
  };
  const smooth = betweenKinks(problem, layout, sample, peak.values);
  const [{ troubles, standardErrors }, robust] = [false, true].map((sandwich) =>
    estimatesAt(smooth.problem, { ...peak, values: smooth.values }, { reported, sandwich }),
  );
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
    converged: peak.converged,
    parameters: named(layout.names, reported(peak.values)),
    standardErrors,
    robustStandardErrors: robust.standardErrors,
    ...criteriaOf(peak.logLikelihood - sample.count * Math.log(units.scale), theta.length, sample.count),
    persistence: persistenceOf(process, parameters),
    ar: layout.ar,
    ma: layout.ma,
    ...remarksOf(staleRemarks(name, series.values), screened, labelled(capitalised(name), own)),
  };
}
