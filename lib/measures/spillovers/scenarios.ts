/** What the joint distress of some firms does to others. Ojea Ferreiro (2024), sections 2.1.1 and 2.1.2. */

import type { Forecast } from "../../forecast/forecast.js";
import { dot, sum } from "../../numerics/vectors.js";
import { checkChoice } from "../../runtime/checks.js";
import { quoted } from "../../runtime/text.js";
import { measuresOf } from "../entry.js";
import { type Basket, basketOf, basketsOf, firmsNamed, type GroupOptions } from "./baskets.js";
import { type Measured, meanOf, pooled, ratioOfMeans, type Search } from "./law.js";
import { type MeasureResult, type Moment, measureForecast } from "./moment.js";
import { type SearchOptions, type SearchRule, searchRule, searchScenario } from "./scenario-search.js";
import type { MeasureOptions } from "./snapshot.js";

export type ScenarioIndex = "fsi" | "fijd";

export const SCENARIO_INDICES: readonly ScenarioIndex[] = ["fsi", "fijd"];

/** The event A that some firms are all in distress, and its effect on the affected firms. */
export interface Scenario {
  /** From a greedy search, in the order in which they were added. */
  readonly firms: readonly string[];
  readonly probability: Measured;
  /** Σ P(j in distress | A) − P(j in distress): how many more of the affected firms are expected in distress. */
  readonly fsi: Measured;
  /** Σ P(j in distress | A): how many of them are expected in distress in all. This is Eq. 4 itself. */
  readonly grossFsi: Measured;
  /** Σ wⱼ·E[rⱼ | A]: the expected return of the affected firms' index. */
  readonly fijd: Measured;
  /** The lists below follow this one. */
  readonly affected: readonly string[];
  /** P(j in distress | A). */
  readonly distressProbabilities: readonly number[];
  /** E[rⱼ | A]. */
  readonly expectedReturns: readonly number[];
  /** The terms of the two sums. */
  readonly fsiContributions: readonly number[];
  readonly fijdContributions: readonly number[];
}

/** Null for no firms, and for a scenario too unlikely to be measured. */
export function scenarioOf(moment: Moment, firms: readonly number[], target: Basket): Scenario | null {
  if (firms.length === 0) return null;
  const { names, probabilities, law } = moment;
  const batches = law.batches.map((batch) => batch.allOf(firms, target.firms));
  const masses = batches.map((batch) => batch.probability);
  const probability = meanOf(masses);
  const members = firms.map((firm) => names[firm]);
  if (probability.value < law.resolution) {
    const cure = law.method === "simulation" ? " Ask for more paths." : "";
    moment.warn(
      `The joint distress of ${quoted(members)} is too unlikely to measure: below ${law.resolution.toPrecision(1)}.${cure}`,
    );
    return null;
  }
  const [distress, returns] = [pooled(batches.map((b) => b.distress)), pooled(batches.map((b) => b.returns))];
  const distressProbabilities = target.firms.map((_, j) => distress[j] / probability.value);
  const expectedReturns = target.firms.map((_, j) => returns[j] / probability.value);
  const usual = sum(target.firms.map((firm) => probabilities[firm]));
  const fsi = ratioOfMeans(
    batches.map((batch) => sum(batch.distress) - usual * batch.probability),
    masses,
  );
  return {
    firms: members,
    probability,
    fsi,
    grossFsi: { ...fsi, value: fsi.value + usual },
    fijd: ratioOfMeans(
      batches.map((batch) => dot(target.shares, batch.returns)),
      masses,
    ),
    affected: target.firms.map((firm) => names[firm]),
    distressProbabilities,
    expectedReturns,
    fsiContributions: target.firms.map((firm, j) => distressProbabilities[j] - probabilities[firm]),
    fijdContributions: target.shares.map((share, j) => share * expectedReturns[j]),
  };
}

function emptyScenario({ law, sign }: Moment, index: ScenarioIndex, { firms, shares }: Basket): Search {
  return index === "fsi"
    ? law.search({ of: "distress", firms, coefficients: firms.map(() => 1) })
    : law.search({ of: "returns", firms, coefficients: shares.map((share) => -sign * share) });
}

/** For each index, the scenario in one group that is worst for another. Null where none is feasible. */
export interface SpilloverPair {
  readonly from: string;
  readonly to: string;
  readonly fsi: Scenario | null;
  readonly fijd: Scenario | null;
}

/** Every ordered pair of different groups, or the only group with itself. */
export function orderedPairs<T>(groups: readonly T[]): [from: T, to: T][] {
  return groups.flatMap((from) =>
    groups.filter((to) => to !== from || groups.length === 1).map((to): [T, T] => [from, to]),
  );
}

export function spilloversOf(moment: Moment, baskets: readonly Basket[], rule: SearchRule): SpilloverPair[] {
  const searches = baskets.map((to) => SCENARIO_INDICES.map((index) => emptyScenario(moment, index, to)));
  return orderedPairs(baskets).map(([from, to]) => {
    const [fsi, fijd] = searches[baskets.indexOf(to)].map((empty) =>
      scenarioOf(moment, searchScenario(empty, from.firms, rule), to),
    );
    return { from: from.name, to: to.name, fsi, fijd };
  });
}

export interface SpilloverOptions extends MeasureOptions, GroupOptions, SearchOptions {}

export interface SpilloverIndices extends MeasureResult {
  readonly pairs: readonly SpilloverPair[];
}

/**
 * Computes two indices of spillovers from each group of firms to each other group, after Ojea Ferreiro (2024). Each is
 * taken at the plausible scenario A, the joint distress of some firms of one group, that is worst for the other group's
 * firms j in the next period:
 *
 * - The financial spillover index (FSI) is Σ [P(j in distress | A) − P(j in distress)], the number of further firms
 *   that are expected to be in distress. It is the paper's Eq. 4, less the unconditional probabilities.
 * - The financial index of joint distress (FIJD) is Σ wⱼ·E[rⱼ | A], the expected return of their portfolio, as in Eq.
 *   2.
 *
 * Each of the result's `pairs` has `from` and `to`, and under `fsi` and `fijd` the worst scenario for that index, as
 * `distressScenario` describes it. That is null where no scenario has a probability of `alpha`. With one group, it is
 * measured against itself.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * const { pairs } = await spilloverIndices(forecast, { groups: { A: "North", B: "North", C: "South", D: "South" } });
 * const { from, to, fsi: worst } = pairs[0];
 * console.log(from, to, worst?.firms, worst?.fsi.value); // → North South A 0.52
 */
export function spilloverIndices(forecast: Forecast, options: SpilloverOptions = {}): Promise<SpilloverIndices> {
  const call = {
    caller: "spilloverIndices",
    label: "Spillover indices",
    own: ["groups", "weights", "alpha", "search"],
  };
  return measureForecast(call, forecast, options, (names) => {
    const baskets = basketsOf(names, options);
    const rule = searchRule(options, Math.max(...baskets.map(({ firms }) => firms.length)));
    return (moment) => ({ pairs: spilloversOf(moment, baskets, rule) });
  });
}

interface TargetOptions extends MeasureOptions, Pick<GroupOptions, "weights"> {
  /** The affected firms, which by default are all of them. One that is in the scenario is in distress for certain. */
  readonly to?: readonly string[];
}

export interface WorstScenarioOptions extends TargetOptions, SearchOptions {
  /**
   * What makes a scenario the worst. With "fijd", the default, it is the expected return of the affected firms'
   * portfolio, and with "fsi" the expected number of them in distress.
   */
  readonly objective?: ScenarioIndex;
  /** The firms that the scenario may hold, which by default are all of them. */
  readonly from?: readonly string[];
}

export interface ScenarioResult extends MeasureResult {
  /** Null where no scenario is feasible, or where a warning says that it is too unlikely to measure. */
  readonly scenario: Scenario | null;
}

/**
 * Searches for the worst plausible scenario of the next period, after Ojea Ferreiro (2024). That is the set of firms
 * whose joint distress does the most harm, among the sets whose probability is at least `alpha`. The result's
 * `scenario` names those `firms` and has their effects, as in `distressScenario`. It is null if no firm's distress is
 * that likely.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * // A has the highest loading, so its distress is the worst news for D.
 * const { scenario } = await worstScenario(forecast, { from: ["A", "B", "C"], to: ["D"] });
 * console.log(scenario?.firms); // → A
 */
export function worstScenario(forecast: Forecast, options: WorstScenarioOptions = {}): Promise<ScenarioResult> {
  const own = ["objective", "from", "to", "weights", "alpha", "search"];
  return measureForecast({ caller: "worstScenario", label: "Worst scenario", own }, forecast, options, (names) => {
    const index = checkChoice("objective", options.objective ?? "fijd", SCENARIO_INDICES);
    const candidates = firmsNamed("from", options.from, names);
    const target = basketOf("to", firmsNamed("to", options.to, names), names, options.weights);
    const rule = searchRule(options, candidates.length);
    return (moment) => ({
      scenario: scenarioOf(moment, searchScenario(emptyScenario(moment, index, target), candidates, rule), target),
    });
  });
}

export interface DistressScenarioOptions extends TargetOptions {
  /** The firms that are all in distress in the scenario. */
  readonly firms: readonly string[];
}

/**
 * Measures a scenario A that you name, which is the joint distress of some firms in the next period, after Ojea
 * Ferreiro (2024). The result's `scenario` is null if that is too unlikely to measure. Otherwise it has the
 * `probability`, each affected firm's `distressProbabilities` and `expectedReturns`, and two indices:
 *
 * - `fsi`, the financial spillover index, is Σ [P(j in distress | A) − P(j in distress)] over the affected firms j. It
 *   is the number of further firms that are expected to be in distress, and `grossFsi` counts them all.
 * - `fijd`, the financial index of joint distress, is Σ wⱼ·E[rⱼ | A], the expected return of the affected firms'
 *   portfolio.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const link = pairCopula({ family: "gaussian", parameters: [Math.sqrt(0.5)] });
 * const copula = factorCopula({ structure: "one-factor", names: ["A", "B"], links: [link, link] });
 * const forecast = jointForecast(margins, copula);
 * // At a correlation of 0.5, B is below its median with the probability 2/3 when A is, which is 1/6 more than usual.
 * const { scenario } = await distressScenario(forecast, { firms: ["A"], to: ["B"], probability: 0.5 });
 * console.log(scenario?.distressProbabilities, scenario?.fsi.value); // → 0.667, 0.167
 */
export function distressScenario(forecast: Forecast, options: DistressScenarioOptions): Promise<ScenarioResult> {
  const call = { caller: "distressScenario", label: "Scenario", own: ["firms", "to", "weights"] };
  return measureForecast(call, forecast, options, (names) => {
    const firms = firmsNamed("firms", options.firms ?? [], names);
    const target = basketOf("to", firmsNamed("to", options.to, names), names, options.weights);
    return (moment) => ({ scenario: scenarioOf(moment, firms, target) });
  });
}

const effects = ({ scenario }: ScenarioResult) => ({
  probability: scenario?.probability ?? NaN,
  fsi: scenario?.fsi ?? NaN,
  fijd: scenario?.fijd ?? NaN,
});
export const SCENARIO_MEASURES = [
  measuresOf(distressScenario)("scenario", "Scenario", effects),
  measuresOf(worstScenario)("worstScenario", "Worst scenario", effects),
  measuresOf(spilloverIndices)("spillovers", "Spillover indices", ({ pairs }) =>
    Object.fromEntries(
      SCENARIO_INDICES.flatMap((index) =>
        pairs.map((pair) => [`${index}/${pair.from}/${pair.to}`, pair[index]?.[index] ?? NaN]),
      ),
    ),
  ),
];
