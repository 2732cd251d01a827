import { ghstVariance } from "../../distributions/ghst.js";
import { isPresent, mean } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import type { NamedSeries } from "../../panel/series.js";
import { InputError } from "../../runtime/errors.js";
import { labelled, type Remarks, remarksOf } from "../../runtime/remarks.js";
import { finished } from "../../runtime/steps.js";
import { capitalised, counted } from "../../runtime/text.js";
import { criteriaOf, type Fit } from "../../statistics/fit.js";
import {
  bestStart,
  climb,
  estimatesAt,
  LOG_SCALE,
  NEAR_ONE,
  type Problem,
  type Searched,
} from "../../statistics/maximum-likelihood.js";
import { standardDeviation } from "../../statistics/moments.js";
import { missingRemark, priceWarnings, requireRows, requireVariation } from "../../statistics/screening.js";
import { staleRemarks } from "../../statistics/staleness.js";
import { type GhstMarginModel, ghstMarginLikelihood } from "./recursion.js";

export interface GhstMarginOptions {
  /** Whether falls may raise the volatility more than rises do, in the score-driven model. The default is true. */
  readonly leverage?: boolean;
}

export interface GhstEstimate extends Omit<Fit, "sources"> {
  readonly model: GhstMarginModel;
}

/** For a series of mean 0 and variance 1. A skewed t has a variance only for ν above 4. */
const PARAMETERS: readonly Searched[] = [
  { name: "mu", least: -2, most: 2, spread: 0.7 },
  { name: "omega", least: -8, most: 6, spread: 8 },
  { name: "A", least: 0, most: 1, spread: 0.5 },
  { name: "B", least: 0, most: 0.9999, spread: 12, scale: NEAR_ONE },
  { name: "nu", least: 4.1, most: 200, spread: 7, scale: LOG_SCALE },
  { name: "gamma", least: -3, most: 3, spread: 3 },
  { name: "C", least: -0.5, most: 1, spread: 0.6 },
];
const ROWS_PER_PARAMETER = 10;
/** The volatility stays above this share of the series' standard deviation. */
export const LEAST_VOLATILITY: number = 0.05;
const FLOOR = 2 * Math.log(LEAST_VOLATILITY);

function modelOf([mu, omega, A, B, nu, gamma, C = 0]: readonly number[]): GhstMarginModel {
  return { kind: "ghst", mu, omega, A, B, C, nu, gamma, floor: FLOOR };
}

function screen(name: string, values: Float64Array, size: number): Remarks {
  const present = values.filter(isPresent);
  requireRows(name, present.length, ROWS_PER_PARAMETER * size, `a model with ${size} parameters`);
  requireVariation(name, present);
  const [prices] = priceWarnings(name, present);
  if (prices) throw new InputError(prices);
  const { holes } = coverageOf(values);
  const passed = `The likelihood passes over ${counted(holes, "missing value")} inside ${name}, with the variance carried forward as a forecast.`;
  return remarksOf(staleRemarks(name, values), missingRemark(passed, holes, holes + present.length));
}

/** Plain data in and out, so that it can run on a worker thread. */
export function estimateGhstMargin({ name, values }: NamedSeries, { leverage }: GhstMarginOptions): GhstEstimate {
  const parameters = PARAMETERS.slice(0, leverage ? 7 : 6);
  const screened = screen(name, values, parameters.length);
  const present = values.filter(isPresent);
  const [centre, scale] = [mean(present), standardDeviation(present)];
  const { first, last } = coverageOf(values);
  const standard = values.slice(first, last + 1).map((value) => (value - centre) / scale);
  const problemOf = (searched: readonly Searched[]): Problem => ({
    parameters: searched,
    rows: present.length,
    logLikelihood: (theta) => ghstMarginLikelihood(modelOf(theta), standard),
  });

  // Leverage starts from the peak without it, and so never fits worse.
  const [plain, problem] = [problemOf(PARAMETERS.slice(0, 6)), problemOf(parameters)];
  const dynamics = [
    [0.01, 0.5],
    [0.1, 0.8],
    [0.05, 0.97],
    [0.12, 0.97],
    [0.05, 0.995],
  ];
  const starts = dynamics.flatMap(([A, B]) =>
    [-1.5, -0.6, 0].flatMap((level) =>
      [5, 10].map((nu) => [0, level + Math.log(ghstVariance(nu, 0) / 1.25), A, B, nu, 0]),
    ),
  );
  const symmetric = finished(climb(plain, bestStart(plain, starts)));
  const peak = leverage ? finished(climb(problem, [...symmetric.values, 0])) : symmetric;
  const { troubles, ...estimates } = estimatesAt(problem, peak);

  const found = modelOf(peak.values);
  const units = { mu: centre + scale * found.mu, omega: found.omega + 2 * Math.log(scale) };
  return {
    description: `Score-driven GH skewed t${leverage ? " with leverage" : ""}`,
    model: { ...found, ...units, floor: FLOOR + 2 * Math.log(scale) },
    converged: estimates.converged,
    parameters: { ...estimates.parameters, ...units },
    standardErrors: { ...estimates.standardErrors, mu: scale * estimates.standardErrors.mu },
    ...criteriaOf(peak.logLikelihood - present.length * Math.log(scale), parameters.length, present.length),
    ...remarksOf(screened, labelled(capitalised(name), troubles)),
  };
}
