import { checkForecast, type Forecast } from "../../forecast/forecast.js";
import { isPresent, mean, sum } from "../../numerics/vectors.js";
import { checkChoice, checkFlag, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import { RUN_OPTIONS, runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { finished } from "../../runtime/steps.js";
import { quoted } from "../../runtime/text.js";
import { averageOf, type Simulated, simulated } from "../../statistics/simulated.js";
import { BATCHES, batchesOf, inBatches, type SimulationOptions } from "../batches.js";
import { byName, measuresOf } from "../entry.js";
import { byClln, outOfReach, withContinuityCorrection } from "./clln.js";
import { exactly } from "./exact.js";
import {
  checkEvent,
  checkPortfolio,
  type DefaultEvent,
  type EventOptions,
  type ModelOptions,
  orderWarnings,
  type Portfolio,
} from "./portfolio.js";
import { importanceMeans, plainTallies, ratiosOf, type Tally, tallyScores } from "./simulation.js";
import { copulaAmong } from "./subset.js";

/**
 * "clln" is the paper's approximation for many firms, and "exact" the finite-N integral. "simulation" counts plain
 * draws. "importance" draws given each firm's default, and so also reaches rare events.
 */
export type DefaultRiskMethod = "clln" | "exact" | "simulation" | "importance";
export const DEFAULT_RISK_METHODS: readonly DefaultRiskMethod[] = ["clln", "exact", "simulation", "importance"];

export interface DefaultRiskOptions extends EventOptions, ModelOptions {
  /**
   * "exact" integrates over the common factors. "clln" is the paper's approximation by the conditional law of large
   * numbers, which is too low for few firms. "simulation" counts plain draws, and "importance" sampling also reaches
   * rare events. For a copula with `loadings`, the default is "exact". It is "importance" where there are weights or a
   * full matrix of `correlations`.
   */
  readonly method?: DefaultRiskMethod;
  /**
   * Whether "clln" takes k or more of N defaults as a share above (k − ½)/N, and not above k/N, which removes much of
   * its error for few firms. The default is false. It does not change the other methods.
   */
  readonly continuityCorrection?: boolean;
  /**
   * The number of draws. The default is 10,000 for "importance". For "simulation" it is 500,000, or 100,000 with a
   * forecast.
   */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface ForecastDefaultRiskOptions
  extends EventOptions,
    SimulationOptions,
    Pick<DefaultRiskOptions, "continuityCorrection"> {
  /** A forecast of share returns, whose copula ties the defaults. A list of probabilities then follows its `names`. */
  readonly forecast: Forecast;
  /**
   * With a forecast, the default is "simulation", which takes any copula. The other methods need one from
   * `fitEquicorrelation` or `fitDcc`.
   */
  readonly method?: DefaultRiskMethod;
}

export interface JointDefaultRisk extends Provenance {
  readonly probability: number;
  /** Of the simulation alone, and 0 without one. */
  readonly standardError: number;
  readonly method: DefaultRiskMethod;
}

/** `probability` is the average over the firms that have a figure. */
export interface ConditionalDefaultRisk extends JointDefaultRisk {
  readonly names: readonly string[];
  /** Given the default of each firm. NaN, with a warning, where that is impossible or was drawn too seldom. */
  readonly probabilities: readonly number[];
  readonly standardErrors: readonly number[];
}

interface Figures extends Provenance {
  readonly names: readonly string[];
  readonly method: DefaultRiskMethod;
  readonly values: readonly Simulated[];
}

const EVENT_OPTIONS = [
  "probabilities",
  "atLeast",
  "share",
  "weights",
  "method",
  "continuityCorrection",
  "paths",
  "seed",
];
export const LEAST_DRAWS: number = 20;
/** A standard error above this share of its figure rests on a handful of draws. */
const ROUGHEST = 0.4;

const withoutNoise = (value: number): Simulated => ({
  value,
  standardError: isPresent(value) ? 0 : NaN,
  batches: [value, value],
});

function averageKnown(values: readonly Simulated[]): Simulated {
  const known = values.filter(({ value }) => isPresent(value));
  return known.length > 0 ? averageOf(known) : withoutNoise(NaN);
}

function fromTallies({ names, isConditional }: DefaultEvent, tallies: readonly Tally[]): Figures {
  const drawn = (part: "hits" | "counts", i: number): number => sum(tallies.map((tally) => tally[part][i]));
  const values = ratiosOf(tallies).map((ratio, i) => (drawn("counts", i) < LEAST_DRAWS ? withoutNoise(NaN) : ratio));
  const rare = `Only ${drawn("hits", 0)} of ${drawn("counts", 0)} draws reached the event, so neither the figure nor its error is reliable. Draw more paths.`;
  const warnings = !isConditional && drawn("hits", 0) < LEAST_DRAWS ? [rare] : [];
  return { names, method: "simulation", values, ...provenanceOf({ warnings }) };
}

function factorLoadings({ loadings, isWeighted }: Portfolio, method: "clln" | "exact"): readonly number[] {
  if (!loadings)
    throw new InputError(
      `"${method}" needs loadings on one factor. For a full matrix, use "importance" or "simulation".`,
    );
  if (method === "exact" && isWeighted)
    throw new InputError('"exact" counts firms, and takes no weights. Use "clln", "importance" or "simulation".');
  if (method === "clln" && loadings.some((rho) => rho < 0))
    throw new InputError('"clln" needs loadings of 0 or more. Use "exact".');
  return loadings;
}

/** The figures of one or more events in one portfolio. The options are those that gave the first. A step is a batch. */
function* ofPortfolios(portfolios: readonly Portfolio[], options: DefaultRiskOptions): Generator<void, Figures[]> {
  const [first] = portfolios;
  const usual = first.loadings && !first.isWeighted ? "exact" : "importance";
  const method = checkChoice("method", options.method ?? usual, DEFAULT_RISK_METHODS);
  const paths = checkInteger("paths", options.paths ?? (method === "importance" ? 10_000 : 500_000), LEAST_DRAWS);
  const isCorrected = checkFlag("continuityCorrection", options.continuityCorrection ?? false) && method === "clln";
  const batches = batchesOf(paths, options.seed);
  const figures = { names: first.names, method, ...provenanceOf() };
  if (method === "simulation") return portfolios.map((one) => fromTallies(one, plainTallies(one, batches)));
  if (method === "importance") {
    const means = yield* importanceMeans(first, portfolios, batches);
    const rare = "Too few draws reached the event for the figure or its error to be reliable. Draw more paths.";
    return portfolios.map((_, e) => {
      const values = means[0][e]
        .map((_, i) => means.map((batch) => batch[e][i]))
        .map((own) => simulated(mean(own), own));
      const overall = averageKnown(values);
      return { ...figures, values, warnings: overall.standardError < ROUGHEST * overall.value ? [] : [rare] };
    });
  }
  const blind = 'The cLLN gives 0 to an event that needs every firm to default. Use method: "exact".';
  return (isCorrected ? portfolios.map(withContinuityCorrection) : portfolios).map((one) => ({
    ...figures,
    values: (method === "clln" ? byClln : exactly)(one, factorLoadings(one, method)).map(withoutNoise),
    warnings: method === "clln" && outOfReach(one).includes(true) ? [blind] : [],
  }));
}

function* fromModel(options: DefaultRiskOptions, isConditional: boolean): Generator<void, Figures> {
  const [figures] = yield* ofPortfolios([checkPortfolio(options, isConditional)], options);
  return { ...figures, warnings: [...orderWarnings(options), ...figures.warnings] };
}

async function fromForecast(
  caller: string,
  options: ForecastDefaultRiskOptions,
  isConditional: boolean,
): Promise<Figures> {
  checkOptions(`${caller} with a forecast`, options, ["forecast", ...EVENT_OPTIONS, ...RUN_OPTIONS]);
  const { forecast, signal, onProgress, ...rest } = options;
  checkForecast(caller, forecast);
  const event = checkEvent(options, forecast.names, isConditional, forecast.copula.names);
  const method = checkChoice("method", options.method ?? "simulation", DEFAULT_RISK_METHODS);
  const simulate = async (): Promise<Figures> => {
    const paths = checkInteger("paths", options.paths ?? 100_000, LEAST_DRAWS);
    return fromTallies(
      event,
      await inBatches("Default risk", { ...options, paths }, (batch) => tallyScores(event, forecast.scores(batch))),
    );
  };
  const given = { probabilities: event.probabilities, weights: event.isWeighted ? event.weights : undefined };
  const fromParameters = (): Promise<Figures> =>
    runTask("Default risk", options, async (task) => {
      const steps = fromModel({ ...rest, ...given, ...copulaAmong(forecast.copula, forecast.names) }, isConditional);
      for (let count = 1; ; count++) {
        const step = steps.next();
        await task.advance(step.done ? 1 : count / BATCHES);
        if (step.done) return step.value;
      }
    });
  const figures = await (method === "simulation" ? simulate() : fromParameters());
  return { ...figures, ...provenanceOf(forecast, figures) };
}

function measure<R>(
  caller: string,
  options: DefaultRiskOptions | ForecastDefaultRiskOptions,
  isConditional: boolean,
  finish: (figures: Figures) => R,
): R | Promise<R> {
  if (typeof options === "object" && options !== null && "forecast" in options) {
    return fromForecast(caller, options, isConditional).then(finish);
  }
  checkOptions(caller, options, [...EVENT_OPTIONS, "loadings", "correlations", "gamma", "nu", "names", "forecast"]);
  return finish(finished(fromModel(options, isConditional)));
}

/**
 * Given a `forecast`, it ties the defaults by that forecast's copula, which may be of any kind, and needs `await`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * const probabilities = { A: 0.05, B: 0.05, C: 0.05, D: 0.05 };
 * // Two or more of four independent banks would default with a probability of 0.014.
 * console.log((await jointDefaultRisk({ forecast, probabilities, atLeast: 2 })).probability); // → 0.045
 */
export function jointDefaultRisk(options: ForecastDefaultRiskOptions): Promise<JointDefaultRisk>;
/**
 * Computes the probability that `atLeast` so many firms default, given each firm's own probability and a copula, after
 * Lucas, Schwaab and Zhang (2017), Eq. 18. Given `loadings` or `correlations`, the copula is the generalised hyperbolic
 * (GH) skewed t: firm i defaults when
 *
 * γᵢW + √W·(ρᵢκ + √(1 − ρᵢ²)·εᵢ)
 *
 * falls below the threshold that gives it its own probability. The common factor κ and the errors εᵢ are standard
 * normal, and W is inverse gamma with shape and scale ν/2. The result has the `probability`, and its `standardError` if
 * it was simulated.
 *
 * @example
 * // Two nearly independent banks both default with the probability 0.1 × 0.1, and dependent banks much more often.
 * const banks = { probabilities: [0.1, 0.1], atLeast: 2 };
 * console.log(jointDefaultRisk({ ...banks, loadings: 0, nu: 10_000 }).probability); // → 0.0100
 * console.log(jointDefaultRisk({ ...banks, loadings: 0.8, nu: 8 }).probability); // → 0.0447
 */
export function jointDefaultRisk(options: DefaultRiskOptions): JointDefaultRisk;
export function jointDefaultRisk(
  options: DefaultRiskOptions | ForecastDefaultRiskOptions,
): JointDefaultRisk | Promise<JointDefaultRisk> {
  return measure("jointDefaultRisk", options, false, jointResult);
}

function jointResult({
  values: [{ value, standardError }],
  method,
  sources,
  warnings,
  notes,
}: Figures): JointDefaultRisk {
  return resultOf("jointDefaultRisk", { probability: value, standardError, method, sources, warnings, notes });
}

function conditionalResult({ names, values, method, ...provenance }: Figures): ConditionalDefaultRisk {
  const lacking = names.filter((_, i) => !isPresent(values[i].value));
  const reason = method === "simulation" ? `defaulted in fewer than ${LEAST_DRAWS} draws` : "cannot default";
  const warnings =
    lacking.length > 0
      ? [`There is no figure given ${quoted(lacking)}, which ${reason}. The average is over the other firms.`]
      : [];
  const average = averageKnown(values);
  return resultOf("conditionalDefaultRisk", {
    probability: average.value,
    standardError: average.standardError,
    method,
    names,
    probabilities: values.map(({ value }) => value),
    standardErrors: values.map(({ standardError }) => standardError),
    ...provenanceOf(provenance, { warnings }),
  });
}

/**
 * Given a `forecast`, it ties the defaults by that forecast's copula, which may be of any kind, and needs `await`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * const probabilities = { A: 0.05, B: 0.05, C: 0.05, D: 0.05 };
 * // The default of A, which has the highest loading, is the worst sign for the others.
 * const risk = await conditionalDefaultRisk({ forecast, probabilities, atLeast: 2 });
 * console.log(risk.probabilities); // → 0.31, 0.29, 0.27, 0.23
 */
export function conditionalDefaultRisk(options: ForecastDefaultRiskOptions): Promise<ConditionalDefaultRisk>;
/**
 * Computes, for each firm, the probability that `atLeast` so many of the others default, given that it does, after
 * Lucas, Schwaab and Zhang (2017), Eq. 20. The model is that of `jointDefaultRisk`. The result has the firms' `names`
 * and `probabilities`, and their average as `probability`. It shows what a default signals and not what it causes, and
 * so is highest given the safest firms.
 *
 * @example
 * // With two banks, it is the probability that both default, divided by the given bank's own.
 * const banks = { probabilities: [0.1, 0.2], loadings: 0.8, nu: 8 };
 * console.log(jointDefaultRisk({ ...banks, atLeast: 2 }).probability); // → 0.0651
 * console.log(conditionalDefaultRisk({ ...banks, atLeast: 1 }).probabilities); // → 0.651, 0.326
 */
export function conditionalDefaultRisk(options: DefaultRiskOptions): ConditionalDefaultRisk;
export function conditionalDefaultRisk(
  options: DefaultRiskOptions | ForecastDefaultRiskOptions,
): ConditionalDefaultRisk | Promise<ConditionalDefaultRisk> {
  return measure("conditionalDefaultRisk", options, true, conditionalResult);
}

export type BothRisks = readonly [JointDefaultRisk, ConditionalDefaultRisk];

/** The joint and the conditional measure, from the tallies of each one's event. */
export function bothFromTallies(events: readonly DefaultEvent[], tallies: readonly (readonly Tally[])[]): BothRisks {
  return [jointResult(fromTallies(events[0], tallies[0])), conditionalResult(fromTallies(events[1], tallies[1]))];
}

/** The joint measure, and the conditional one for `othersAtLeast` defaults. They share their importance draws. */
export function bothDefaultRisks(
  options: DefaultRiskOptions,
  othersAtLeast: number | undefined,
): [JointDefaultRisk, ConditionalDefaultRisk] {
  const portfolios = [checkPortfolio(options, false), checkPortfolio({ ...options, atLeast: othersAtLeast }, true)];
  const [joint, conditional] = finished(ofPortfolios(portfolios, options));
  return [jointResult(joint), conditionalResult(conditional)];
}

type OfForecast = Omit<ForecastDefaultRiskOptions, "forecast">;
const joint = measuresOf((forecast, options: OfForecast) => jointDefaultRisk({ ...options, forecast }));
const conditional = measuresOf((forecast, options: OfForecast) => conditionalDefaultRisk({ ...options, forecast }));
export const DEFAULT_MEASURES = [
  joint("jointDefault", "Joint default risk", ({ probability: value, standardError }) => ({ value, standardError })),
  conditional("conditionalDefault", "Joint default risk, given one firm's default", (risk) =>
    byName(risk.names, (j) => ({ value: risk.probabilities[j], standardError: risk.standardErrors[j] })),
  ),
];
