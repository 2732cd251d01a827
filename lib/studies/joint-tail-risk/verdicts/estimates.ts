/** Verdicts on the paper's tables. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import { argMax } from "../../../numerics/vectors.js";
import { capitalised } from "../../../runtime/text.js";
import { kurtosis, skewness, standardDeviation } from "../../../statistics/moments.js";
import { median } from "../../../statistics/summaries.js";
import { compared, type Finding, guess, tested } from "../../findings.js";
import type { StudyData } from "../data.js";
import { fitsOf, SCALINGS } from "../exhibits/dependence.js";
import { sortedReturns } from "../exhibits/descriptives.js";
import { type Models, modelName, type RiskLine } from "../models.js";
import { DEVIATIONS, MEDIANS, QUARTILE_RANGES, SKEWNESS_GAIN, TABLE_1, zScore } from "../published.js";
import type { Scalings } from "../scalings.js";
import { listed, SAMPLE_NAMES, symbolOf, USUAL_REASONS } from "./words.js";

const WITHIN_TWO = "two of the paper's standard errors";
const isNear = (z: number): boolean => Math.abs(z) <= 2;
/** The standard error of the median of n normal values is this times their interquartile range, over √n. */
const MEDIAN_ERROR = Math.sqrt(Math.PI / 2) / 1.349;

export function dataFindings(data: StudyData): Finding[] {
  const matched = data.core.filter(
    (name) => standardDeviation(sortedReturns(data, name)).toFixed(3) === DEVIATIONS[name].toFixed(3),
  );
  const series = data.firms.map((name) => sortedReturns(data, name));
  const keys = ["deviation", "skewness", "kurtosis"] as const;
  const medians = [standardDeviation, skewness, kurtosis].map((of) => median(series.map((x) => of(x))));
  const bounds = keys.map((key) => (2 * MEDIAN_ERROR * QUARTILE_RANGES[key]) / Math.sqrt(series.length));
  return [
    compared({
      exhibits: ["Table D.1"],
      claim: "The ten banks' standard deviations, with two rows swapped back",
      expected: "ten values",
      found: `${matched.length} of 10 match`,
      tolerance: "the paper's rounding, to three decimals",
      holds: matched.length === 10,
      reason: USUAL_REASONS.small,
    }),
    compared({
      exhibits: ["Table D.2"],
      claim: "The median firm's standard deviation, skewness and kurtosis",
      expected: listed(
        keys.map((key) => MEDIANS[key]),
        2,
      ),
      found: listed(medians),
      tolerance: `${listed(bounds)}, which are two standard errors of a median, from the paper's quartiles`,
      holds: keys.every((key, k) => Math.abs(medians[k] - MEDIANS[key]) <= bounds[k]),
      reason: USUAL_REASONS.large,
    }),
  ];
}

/** A block model's A has rows of its own, since it depends on the reading. */
function modelFinding({ sample: { size } }: Models, fit: RiskLine["fit"]): Finding {
  const name = modelName(fit);
  const published = Object.entries(TABLE_1[size][name]).filter(([key]) => key !== "A" || name === "DCC");
  const zs = published.map(([key, theirs]) => zScore(fit.parameters[key], theirs));
  const furthest = argMax(zs.map(Math.abs));
  const [key, [value]] = published[furthest];
  const symbols = new Set(published.map(([parameter]) => symbolOf(parameter.split(" ")[0])));
  return compared({
    exhibits: ["Table 1"],
    claim: `${capitalised(SAMPLE_NAMES[size])}, ${name}: ${[...symbols].join(", ")}`,
    expected: `${symbolOf(key)} = ${formatNumber(value, 3)}`,
    found: `${zs.filter(isNear).length} of ${zs.length} within; the furthest is ${formatNumber(fit.parameters[key], 3)}, with z = ${formatNumber(zs[furthest], 2)}`,
    tolerance: `${WITHIN_TWO}, for each estimate`,
    holds: zs.every(isNear),
    reason: USUAL_REASONS[size],
    isOnDependence: true,
  });
}

export function table1Findings(models: Models): Finding[] {
  const published = TABLE_1[models.sample.size];
  return fitsOf(models)
    .filter((fit) => modelName(fit) in published)
    .map((fit) => modelFinding(models, fit));
}

export function scalingFindings(scalings: Scalings): Finding[] {
  return (["small", "large"] as const).flatMap((size) => {
    const models = scalings.filter(({ sample }) => sample.size === size);
    const theirs = models.map(({ name }) => TABLE_1[size][name].A);
    const zsUnder = (scaling: keyof typeof SCALINGS): number[] =>
      models.map((model, k) => zScore(model[scaling].parameters.A, theirs[k]));
    const isOfUnits = zsUnder("trace").every((z, k) => isNear(z) || models[k].name.endsWith("-t"));
    const reasons = {
      trace: guess("the paper scales the symmetric model's score otherwise than the skewed one's"),
      information: tested("the skewed models' A is in the units of Eq. B.2"),
    };
    return (models.length > 0 ? (["trace", "information"] as const) : []).map((scaling) =>
      compared({
        exhibits: ["Table 1"],
        claim: `${capitalised(SAMPLE_NAMES[size])}: A of ${models.map(({ name }) => name).join(", ")}, with the score scaled by ${SCALINGS[scaling].name}`,
        expected: listed(theirs.map(([value]) => value)),
        found: `${listed(models.map((model) => model[scaling].parameters.A))}, with z = ${listed(zsUnder(scaling), 1)}`,
        tolerance: `${WITHIN_TWO}, for each estimate`,
        holds: zsUnder(scaling).every(isNear),
        reason: isOfUnits ? reasons[scaling] : USUAL_REASONS[size],
        reading: SCALINGS[scaling].reading,
        isOnDependence: true,
      }),
    );
  });
}

export function skewnessFinding({ blocks, symmetric }: Models): Finding {
  const gain = blocks[0].logLikelihood - symmetric[0].logLikelihood;
  // Twice the gain is noncentral χ² with one degree of freedom, so the gain's variance is about twice its mean.
  const bound = 2 * Math.sqrt(2 * SKEWNESS_GAIN);
  return compared({
    exhibits: ["Footnote 10"],
    claim: "What skewness adds to the large panel's log-likelihood",
    expected: String(SKEWNESS_GAIN),
    found: formatNumber(gain, 1),
    tolerance: `${bound.toFixed(1)}, which is two standard errors of such a gain`,
    holds: Math.abs(gain - SKEWNESS_GAIN) <= bound,
    reason: USUAL_REASONS.large,
    isOnDependence: true,
  });
}
