/** What the exhibits of risk say of their event, model and method. */
import type { DefaultRiskHistory } from "../../../measures/default/history.js";
import { argMax, isPresent } from "../../../numerics/vectors.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { capitalised } from "../../../runtime/text.js";
import { withStatedLimit } from "../../warnings.js";
import type { NamedFit } from "../headline.js";
import type { Sample } from "../samples.js";

export type Measure = "joint" | "conditional";
export type Event = Pick<Sample, "atLeast" | "othersAtLeast" | "weights">;

export function eventOf({ atLeast, othersAtLeast, weights }: Event, measure: Measure): string {
  const [k, others] = measure === "joint" ? [atLeast, ""] : [othersAtLeast, " other"];
  return weights
    ? `a loss of at least ${k} times the average${others} firm's exposure`
    : `${k} or more${others} defaults`;
}

export function probabilitiesNote({ data, settings }: Sample): string {
  if (!data.probabilities)
    return "Default probabilities come from equity volatility alone, so read the movements and not the level.";
  return settings.probabilitiesAre === "cds"
    ? "Default probabilities come from the spreads of credit default swaps, and include a risk premium."
    : "Default probabilities are those given.";
}

export function spelledOut({ description }: NamedFit): string {
  return capitalised(
    description.replace(/\bGH\b/, "generalised hyperbolic").replace(/^DCC\b/, "Dynamic conditional correlation"),
  );
}

export function isSimulated({ settings: { method } }: DefaultRiskHistory): boolean {
  return method === "importance" || method === "simulation";
}

/** Nothing unless one of the histories is simulated. */
export function errorNotes(histories: readonly DefaultRiskHistory[]): string[] {
  const largest = (measure: Measure): number =>
    histories
      .flatMap(({ risk }) => risk.column(`${measure} error`).filter(isPresent))
      .reduce((most, error) => Math.max(most, error), 0);
  if (!histories.some(isSimulated)) return [];
  const [joint, conditional] = [largest("joint"), largest("conditional")].map((error) =>
    (Math.ceil(1000 * error) / 10).toFixed(1),
  );
  return [`Simulation errors are at most ${joint} points for joint risk and ${conditional} for conditional risk.`];
}

const METHODS = {
  clln: "approximated as if the firms were very many",
  exact: "computed exactly",
  importance: "simulated",
  simulation: "simulated",
} as const;

export function modelNote(fit: NamedFit, history: DefaultRiskHistory, ...alike: readonly DefaultRiskHistory[]): string {
  const { method, continuityCorrection } = history.settings;
  const corrected = method === "clln" && continuityCorrection ? ", with a continuity correction" : "";
  return [
    `Model: ${spelledOut(fit)}. Risk is ${METHODS[method]}${corrected}.`,
    ...errorNotes([history, ...alike]),
  ].join(" ");
}

export function thinningNotes(histories: readonly DefaultRiskHistory[]): string[] {
  const spacings = histories.map(({ settings }) => settings.every);
  const most = Math.max(...spacings);
  const which = spacings.every((every) => every === most) ? "There is" : "Some lines have";
  return most > 1 ? [`${which} a value every ${most} weeks, and in between where joint risk peaks or turns.`] : [];
}

const FEW_DRAWS = /draws reached the event/;
const NO_FIGURE = /defaulted in fewer than \d+ draws/;
const PARTIAL_AVERAGE =
  "Conditional risk leaves out firms whose default is too rare to simulate, so it is missing or understated when firms are safe.";

/** A standard error above this share of the highest joint risk leaves the peak in doubt. */
const ROUGHEST_PEAK = 0.2;

/** Nothing unless even the highest joint risk rests on a handful of draws. */
export function noiseWarnings(history: DefaultRiskHistory): string[] {
  const [values, errors] = ["joint", "joint error"].map((name) => history.risk.column(name));
  const t = argMax(values.map((value) => value || 0));
  return isSimulated(history) && !(errors[t] < ROUGHEST_PEAK * values[t])
    ? [
        "Joint risk is too small in every week for the simulation to measure, so its peak and movements are mostly noise.",
      ]
    : [];
}

/** For an exhibit that states its simulation errors, and so need not warn of risks too small for the draws. */
export function basisOfRisk(history: DefaultRiskHistory): Provenance {
  const isPartial = history.warnings.some((warning) => NO_FIGURE.test(warning));
  const stated = withStatedLimit(
    provenanceOf(history),
    (warning) => FEW_DRAWS.test(warning) || NO_FIGURE.test(warning),
  );
  return provenanceOf(stated, { warnings: [...noiseWarnings(history), ...(isPartial ? [PARTIAL_AVERAGE] : [])] });
}
