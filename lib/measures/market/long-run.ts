/** What each firm is expected to lose in a crash of the system. */

import type { Forecast, PathOptions } from "../../forecast/forecast.js";
import { concatenated, dot, range, sum } from "../../numerics/vectors.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import { runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { counted, percent, quoted } from "../../runtime/text.js";
import { ratioOf, type Simulated } from "../../statistics/simulated.js";
import { BATCHES, type Batch, inBatches } from "../batches.js";
import { byName, measuresOf } from "../entry.js";
import { boundMessages, boundsInWords, GAIN_OPTIONS, type GainOptions, simulateReturns, valueRule } from "../value.js";
import { crashTilt, effectiveCount, tiltedDraws } from "./importance.js";
import { negated, SYSTEM_OPTIONS, type SystemOptions, systemOf } from "./system.js";

export type Sampling = "plain" | "importance";

export interface CrashOptions extends SystemOptions, GainOptions {
  /** The share of its value that the system loses in a crash, within the `horizon`. The default is 0.1. */
  readonly crash?: number;
  /**
   * How the paths are drawn. "importance" steers them towards the crash, and weights them back by their likelihood
   * ratios. By default that is done where fewer than a tenth of the "plain" paths of a trial run crash.
   */
  readonly sampling?: Sampling;
}

export const CRASH_OPTIONS: readonly string[] = [...SYSTEM_OPTIONS, ...GAIN_OPTIONS, "crash", "sampling"];

export interface LongRunMes extends Provenance {
  readonly crash: number;
  readonly horizon: number;
  /** The series that crashes, where that is not the firms' portfolio. */
  readonly market?: string;
  readonly crashProbability: Simulated;
  /** By firm: the share of its value that it is expected to lose in a crash. NaN, with a warning, if too few paths crash. */
  readonly lrmes: Readonly<Record<string, Simulated>>;
  /** How the paths were drawn. */
  readonly sampling: Sampling;
  /** How many paths crashed. Under importance sampling, how many plain crashes the weighted ones are worth. */
  readonly effectiveCrashes: number;
}

const FEWEST_CRASHES = 50;
const MOST_ERROR = 0.05;
/** An error from 20 batches is itself uncertain by a sixth. Paths are independent, so each batch counts as several. */
const SLICES = 5;
/** The share of the progress that the trial runs stand for. */
const TRIALS = 0.2;

function doubtsOf({ crash, horizon, lrmes, effectiveCrashes }: Omit<LongRunMes, keyof Provenance>, paths: number) {
  if (effectiveCrashes < FEWEST_CRASHES) {
    return [
      `The system lost ${percent(crash)} within ${counted(horizon, "period")} on only ${Math.floor(effectiveCrashes)} of ${counted(paths, "path")}, so long-run MES is missing. It needs ${FEWEST_CRASHES}: raise paths or horizon, or lower crash.`,
    ];
  }
  const unsteady = Object.keys(lrmes).filter((name) => !(lrmes[name].standardError < MOST_ERROR));
  if (unsteady.length === 0) return [];
  return [
    `The long-run MES of ${quoted(unsteady)} has a simulation error above ${100 * MOST_ERROR} points, and needs more paths.`,
  ];
}

/**
 * Simulates the long-run marginal expected shortfall (LRMES) of Brownlees and Engle (2017), which is the share of its
 * value that each firm is expected to lose if the system crashes:
 *
 * LRMESᵢ = −E[Rᵢ | R < −crash],
 *
 * where Rᵢ and R are the simple returns of the firm and the system over the horizon. The default crash is a fall of 10%
 * in 22 periods. On daily data, `{ crash: 0.4, horizon: 126 }` is a fall of 40% in six months. The forecast must be of
 * log returns, and simulated gains are bounded by `maxRowGain` and `maxGain`.
 *
 * The result has `lrmes` by firm and the `crashProbability`, each as a `value` with its simulation's `standardError`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * // The system loses at least 10% in a crash, so the banks lose more than that on average.
 * const { lrmes, crashProbability } = await longRunMes(forecast, { paths: 5000 });
 * console.log(lrmes.A.value, lrmes.D.value, crashProbability.value); // → 0.16 0.15 0.11
 */
export async function longRunMes(forecast: Forecast, options: CrashOptions = {}): Promise<LongRunMes> {
  checkOptions("longRunMes", options, CRASH_OPTIONS);
  const { firms, split } = systemOf("longRunMes", forecast, options);
  const { crash = 0.1, seed = 1, sampling, market } = options;
  if (!(crash > 0 && crash < 1))
    throw new InputError(`crash must be a share between 0 and 1, such as 0.1, not ${crash}.`);
  const horizon = checkInteger("horizon", options.horizon ?? 22, 1);
  const paths = checkInteger("paths", options.paths ?? 20_000, 5 * BATCHES * BATCHES);
  if (sampling !== undefined) checkChoice("sampling", sampling, ["plain", "importance"]);
  const rule = valueRule(forecast, options);
  const lossesOn = (draws: PathOptions) => split(negated(simulateReturns(forecast, draws, rule)));

  // A forecast that a user wrote may have no copula, and so no normals to steer.
  const shocks = sampling === "plain" ? 0 : (forecast.copula?.shocks ?? 0);

  return runTask("Long-run MES", options, async (task) => {
    const problem = {
      ...{ shocks, horizon, crash, seed },
      losses: (draws: PathOptions) => lossesOn(draws).system,
      advance: (share: number) => task.advance(TRIALS * share),
    };
    const tilt = shocks === 0 ? undefined : await crashTilt(problem, sampling === "importance");
    const drawsOf = (batch: Batch) =>
      tilt
        ? tiltedDraws(tilt, batch, horizon)
        : { draws: { ...batch, horizon }, weights: new Float64Array(batch.paths).fill(1) };
    const drawn = await inBatches("Long-run MES", { paths, seed, ...task.part(TRIALS, 1) }, (batch) => {
      const { draws, weights } = drawsOf(batch);
      const { firms: own, system } = lossesOn(draws);
      const inCrash = weights.map((weight, path) => (system[path] > crash ? weight : 0));
      return range(0, SLICES).map((k) => {
        const [from, to] = [k, k + 1].map((edge) => Math.round((edge * batch.paths) / SLICES));
        const part = inCrash.subarray(from, to);
        return { inCrash: part, totals: own.map((column) => dot(part, column.subarray(from, to))) };
      });
    });
    const batches = drawn.flat();

    const masses = batches.map(({ inCrash }) => sum(inCrash));
    const effectiveCrashes = effectiveCount(concatenated(batches.map(({ inCrash }) => inCrash)));
    const isKnown = effectiveCrashes >= FEWEST_CRASHES;
    const result = {
      crash,
      horizon,
      ...(market !== undefined && { market }),
      crashProbability: ratioOf(
        masses,
        batches.map(({ inCrash }) => inCrash.length),
      ),
      lrmes: byName(firms, (j) =>
        ratioOf(
          batches.map(({ totals }) => (isKnown ? totals[j] : NaN)),
          masses,
        ),
      ),
      sampling: tilt ? "importance" : "plain",
      effectiveCrashes,
    } as const;
    const warnings = [...doubtsOf(result, paths), ...boundMessages(forecast, rule, "the loss in a crash")];
    const notes = [`In long-run MES, ${boundsInWords(rule)}.`];
    return resultOf("longRunMes", { ...result, ...provenanceOf(forecast, { warnings, notes }) });
  });
}

export const LONG_RUN_MES = measuresOf(longRunMes)("longRunMes", "Long-run MES", (result) => result.lrmes);
