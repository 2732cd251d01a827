/** The two stages of a fit: each group by itself, and then the global factor given the groups' posteriors. */
import type { FactorResult, FactorTask } from "./estimate.js";
import { firmRows, groupRows } from "./evidence.js";
import { type Membership, MOST_LOADING, type Named, type NestedGhstModel, positionsOf } from "./spec.js";

export interface Design {
  readonly names: readonly string[];
  readonly groups: readonly Membership[];
  readonly dynamic: boolean;
  readonly withErrors: boolean;
  readonly start?: NestedGhstModel;
}

export function groupTasks(
  { names, groups, dynamic, withErrors, start }: Design,
  scores: readonly Float64Array[],
): FactorTask[] {
  return positionsOf(groups, names).map((own, g) => ({
    rows: firmRows(own.map((j) => scores[j])),
    count: own.length,
    most: MOST_LOADING.firm,
    dynamic,
    withErrors,
    withPosteriors: groups.length > 1,
    start: start?.groupFactors[g],
  }));
}

/** None for a single group. */
export function globalTasks({ dynamic, withErrors, start }: Design, groups: readonly FactorResult[]): FactorTask[] {
  if (groups.length === 1) return [];
  const rows = groupRows(groups.map(({ path }) => path.posteriors));
  return [
    {
      rows,
      count: groups.length,
      most: MOST_LOADING.group,
      dynamic,
      withErrors,
      withPosteriors: false,
      start: start?.globalFactor,
    },
  ];
}

export function modelOf({ names, groups }: Design, results: readonly FactorResult[]): Named<NestedGhstModel> {
  const groupFactors = groups.map(({ name, names: members }, g) => ({ name, names: members, ...results[g].factor }));
  return groups.length > 1
    ? { groupFactors, globalFactor: results[groups.length].factor, names }
    : { groupFactors, names };
}

/** The parameters of each factor by name, in the order of an estimate's `errors`. */
export function parametersOf(
  { groupFactors, globalFactor }: NestedGhstModel,
  dynamic: boolean,
): [name: string, value: number][][] {
  const shared = ["nu", "gamma", "factorGamma", ...(dynamic ? (["alpha", "beta"] as const) : [])] as const;
  const global = globalFactor && {
    ...globalFactor,
    name: "global factor",
    names: groupFactors.map(({ name }) => `${name} factor`),
  };
  return [...groupFactors, ...(global ? [global] : [])].map((factor) => [
    ...factor.names.map((member, i): [string, number] => [`loading ${member}`, factor.loadings[i]]),
    ...shared.map((key): [string, number] => [global ? `${key} ${factor.name}` : key, factor[key]]),
  ]);
}
