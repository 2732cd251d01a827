/** The set of firms whose joint distress makes an objective largest, among those of probability α or more. */
import { checkChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { Search } from "./law.js";
import { checkProbability } from "./thresholds.js";

export interface SearchOptions {
  /** The least probability of a scenario; 0.04 by default. */
  readonly alpha?: number;
  /** "greedy" (the default) adds the best firm while that helps. "exhaustive" tries every set, of up to 20 firms. */
  readonly search?: "greedy" | "exhaustive";
}

export type SearchRule = Required<SearchOptions>;

const MOST_EXHAUSTED = 20;
/** Differences this small, relative to the values, are rounding. */
const ROUNDING = 1e-9;

export function searchRule(options: SearchOptions, mostCandidates: number): SearchRule {
  const search = checkChoice("search", options.search ?? "greedy", ["greedy", "exhaustive"] as const);
  if (search === "exhaustive" && mostCandidates > MOST_EXHAUSTED) {
    throw new InputError(
      `Exhaustive search takes up to ${MOST_EXHAUSTED} firms, not ${mostCandidates}. Use search: "greedy".`,
    );
  }
  return { search, alpha: checkProbability("alpha", options.alpha ?? 0.04) };
}

function beats(value: number, best: number): boolean {
  return best === -Infinity || value > best + ROUNDING * Math.abs(best);
}

/** Those that can join the scenario, with their values. One that cannot can join no larger scenario either. */
function feasibleAmong(scenario: Search, candidates: readonly number[], alpha: number): [number[], number[]] {
  const [firms, values]: number[][] = [[], []];
  for (const firm of candidates) {
    const { probability, value } = scenario.tryAdding(firm);
    if (probability < alpha * (1 - ROUNDING)) continue;
    firms.push(firm);
    values.push(value);
  }
  return [firms, values];
}

/** The appendix of Ojea Ferreiro (2024). Firms are listed in the order in which they were added. */
function greedy(empty: Search, candidates: readonly number[], alpha: number): number[] {
  const chosen: number[] = [];
  let [scenario, left, best] = [empty, candidates, -Infinity];
  for (;;) {
    const [firms, values] = feasibleAmong(scenario, left, alpha);
    let winner = -1;
    for (let j = 0; j < firms.length; j++) if (beats(values[j], best)) [winner, best] = [firms[j], values[j]];
    if (winner < 0) return chosen;
    chosen.push(winner);
    scenario = scenario.with(winner);
    left = firms.filter((firm) => firm !== winner);
  }
}

function exhaustive(empty: Search, candidates: readonly number[], alpha: number): number[] {
  let [chosen, best]: [number[], number] = [[], -Infinity];
  const visit = (scenario: Search, members: readonly number[], left: readonly number[]): void => {
    const [firms, values] = feasibleAmong(scenario, left, alpha);
    for (let j = 0; j < firms.length; j++)
      if (beats(values[j], best)) [chosen, best] = [[...members, firms[j]], values[j]];
    for (let j = 0; j + 1 < firms.length; j++)
      visit(scenario.with(firms[j]), [...members, firms[j]], firms.slice(j + 1));
  };
  visit(empty, [], candidates);
  return chosen;
}

/** Empty where no firm's distress has a probability of α. */
export function searchScenario(empty: Search, candidates: readonly number[], { search, alpha }: SearchRule): number[] {
  return (search === "greedy" ? greedy : exhaustive)(empty, candidates, alpha);
}
