/** Default risk under a copula of any kind: the methods that it allows, and plain draws from it on many dates. */
import type { Copula } from "../../copulas/copula.js";
import { normalsFor } from "../../forecast/draws.js";
import { asFit, type CopulaFit, type Dependence } from "../../forecast/forecast.js";
import { checkAwaited, checkChoice, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import type { Batch } from "../batches.js";
import { type BothRisks, bothFromTallies, DEFAULT_RISK_METHODS, type DefaultRiskMethod } from "./joint-risk.js";
import type { DefaultEvent } from "./portfolio.js";
import { type Tally, tallyScores } from "./simulation.js";
import { copulaAmong, isGhstFamily } from "./subset.js";

export function checkedFit(caller: string, dependence: Dependence): CopulaFit {
  checkAwaited(`What ${caller} was given`, dependence);
  const fit = typeof dependence === "object" ? asFit(dependence) : undefined;
  if (!fit?.copula?.scoresFrom) throw new InputError(`${caller} takes a copula of several firms, or its fit.`);
  return fit;
}

export interface MethodChoiceOptions {
  /** The method to take if the copula allows it. By default the most precise one is taken. */
  readonly prefer?: DefaultRiskMethod;
  /** The firms' exposures, if the event has any. They rule out "exact", which counts firms. */
  readonly weights?: Readonly<Record<string, number>>;
}

/**
 * Chooses a method of `defaultRiskHistory` that a copula or its fit allows. The exact integral (`"exact"`) and the
 * approximation by the conditional law of large numbers (`"clln"`) need an equicorrelation copula. Importance sampling
 * (`"importance"`) also takes one with dynamic conditional correlations, and plain draws (`"simulation"`) take any.
 *
 * @example
 * const oneFactor = equicorrelationCopula({ loadings: [0.7, 0.7], nu: 10, gamma: 0 });
 * const gaussian = gaussianCopula({ correlations: [[1, 0.5], [0.5, 1]] });
 * console.log(chooseDefaultRiskMethod(oneFactor, { prefer: "clln" })); // → clln
 * console.log(chooseDefaultRiskMethod(gaussian, { prefer: "clln" })); // → simulation
 */
export function chooseDefaultRiskMethod(dependence: Dependence, options: MethodChoiceOptions = {}): DefaultRiskMethod {
  checkOptions("chooseDefaultRiskMethod", options, ["prefer", "weights"]);
  const { copula } = checkedFit("chooseDefaultRiskMethod", dependence);
  const prefer = checkChoice("prefer", options.prefer ?? "exact", DEFAULT_RISK_METHODS);
  if (prefer === "simulation" || !isGhstFamily(copula)) return "simulation";
  const { loadings } = copulaAmong(copula, copula.names);
  if (prefer === "importance" || !Array.isArray(loadings)) return "importance";
  if (prefer === "clln" && loadings.every((rho) => rho >= 0)) return "clln";
  return options.weights ? "importance" : "exact";
}

/** One date's copula, with its joint and its conditional event. */
export interface DatedEvents {
  readonly copula: Copula;
  readonly events: readonly [joint: DefaultEvent, conditional: DefaultEvent];
}

/** Both measures on each date, from plain draws. Dates that have the same copula share one set of draws. */
export function simulateDates(
  dates: readonly DatedEvents[],
  batches: readonly Batch[],
  options: RunOptions,
): Promise<BothRisks[]> {
  return runTask("Default risk", options, async (task) => {
    const tallies = dates.map((): [Tally[], Tally[]] => [[], []]);
    for (const [b, { paths, seed }] of batches.entries()) {
      let scores: Float64Array[] = [];
      for (const [d, { copula, events }] of dates.entries()) {
        if (copula !== dates[d - 1]?.copula) scores = copula.scoresFrom(normalsFor(copula.shocks, paths, seed));
        const columns = events[0].names.map((name) => scores[copula.names.indexOf(name)]);
        for (const [e, event] of events.entries()) tallies[d][e].push(tallyScores(event, columns));
        await task.advance((b + (d + 1) / dates.length) / batches.length);
      }
    }
    return dates.map(({ events }, d) => bothFromTallies(events, tallies[d]));
  });
}
