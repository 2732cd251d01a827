/** The set of firms whose joint distress makes an objective largest, among those of probability α or more. */
import { checkChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { Search } from "./law.js";
import { checkProbability } from "./thresholds.js";

export const SEARCHES = ["greedy", "restarts", "exhaustive"] as const;

export interface SearchOptions {
  /** The least probability that a scenario must have to count as plausible. The default is 0.04. */
  readonly alpha?: number;
  /**
   * How the worst scenario is sought. "greedy", which is the default and the paper's, adds the worst next firm while
   * that makes things worse. "restarts" does so from every first firm, and never finds a milder scenario. "exhaustive"
   * tries every set, of up to 20 firms.
   */
  readonly search?: (typeof SEARCHES)[number];
}

export type SearchRule = Required<SearchOptions>;

const MOST_EXHAUSTED = 20;
/** Differences this small, relative to the values, are rounding. */
const ROUNDING = 1e-9;

export function searchRule(options: SearchOptions, mostCandidates: number): SearchRule {
  const search = checkChoice("search", options.search ?? "greedy", SEARCHES);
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

interface Found {
  readonly firms: readonly number[];
  readonly value: number;
}

const NOTHING: Found = { firms: [], value: -Infinity };

/** The appendix of Ojea Ferreiro (2024). Firms are listed in the order in which they were added. */
function greedy(scenario: Search, candidates: readonly number[], alpha: number, found: Found = NOTHING): Found {
  const [firms, values] = feasibleAmong(scenario, candidates, alpha);
  let [winner, value] = [-1, found.value];
  for (let j = 0; j < firms.length; j++) if (beats(values[j], value)) [winner, value] = [j, values[j]];
  if (winner < 0) return found;
  return greedy(scenario.with(firms[winner]), firms.toSpliced(winner, 1), alpha, {
    firms: [...found.firms, firms[winner]],
    value,
  });
}

/** The best single firm often has a probability just above α, which leaves the greedy search no room for a second. */
function restarts(empty: Search, candidates: readonly number[], alpha: number): Found {
  const [firms, values] = feasibleAmong(empty, candidates, alpha);
  return firms
    .map((first, j) => greedy(empty.with(first), firms.toSpliced(j, 1), alpha, { firms: [first], value: values[j] }))
    .reduce((best, found) => (beats(found.value, best.value) ? found : best), NOTHING);
}

function exhaustive(empty: Search, candidates: readonly number[], alpha: number): Found {
  let best = NOTHING;
  const visit = (scenario: Search, members: readonly number[], left: readonly number[]): void => {
    const [firms, values] = feasibleAmong(scenario, left, alpha);
    for (let j = 0; j < firms.length; j++)
      if (beats(values[j], best.value)) best = { firms: [...members, firms[j]], value: values[j] };
    for (let j = 0; j + 1 < firms.length; j++)
      visit(scenario.with(firms[j]), [...members, firms[j]], firms.slice(j + 1));
  };
  visit(empty, [], candidates);
  return best;
}

/** Empty where no firm's distress has a probability of α. */
export function searchScenario(
  empty: Search,
  candidates: readonly number[],
  { search, alpha }: SearchRule,
): readonly number[] {
  return { greedy, restarts, exhaustive }[search](empty, candidates, alpha).firms;
}
