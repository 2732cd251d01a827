/** The indices firm by firm, averaged over the weeks. */
import { isPresent, sum } from "../../numerics/vectors.js";
import { mean } from "../../statistics/summaries.js";
import type { Measures } from "./measures.js";
import { membersOf } from "./sample.js";
import { pairsIn } from "./series.js";

type Measured = Pick<Measures, "sample" | "history">;

export interface FirmContribution {
  readonly firm: string;
  readonly region: string;
  /** Its term of the net FSI: the rise in its probability of distress in a worst scenario. */
  readonly fsi: number;
  /** Its share of its region's FIJD. The shares of a region sum to one. */
  readonly fijd: number;
  /** The share of its region's worst scenarios, by the FSI, that hold it. */
  readonly inScenarios: number;
}

/** Over all the weeks and sources that have a scenario. */
export function firmContributions(measures: Measured): FirmContribution[] {
  return measures.history.groups.flatMap((region) => {
    const [fsi, fijd] = (["fsi", "fijd"] as const).map((index) =>
      pairsIn(measures, index).filter(({ to }) => to === region),
    );
    const termsOf = (pairs: typeof fsi, j: number): number[] =>
      pairs.flatMap(({ scenarios }) => scenarios.map((one) => one?.contributions[j] ?? NaN)).filter(isPresent);
    const own = pairsIn(measures, "fsi").flatMap(({ from, scenarios }) =>
      from === region ? scenarios.filter((one) => one !== null) : [],
    );
    const firms = fsi[0]?.affected ?? [];
    const losses = firms.map((_, j) => sum(termsOf(fijd, j)));
    return firms.map((firm, j) => ({
      firm,
      region,
      fsi: mean(termsOf(fsi, j)),
      fijd: losses[j] / sum(losses),
      inScenarios: mean(own.map((one) => Number(one?.firms.includes(firm)))),
    }));
  });
}

/** The share of one region's vulnerability that is due to each firm of another. No firm contributes to its own. */
export function vulnerabilityPerFirm({ sample, history }: Measured, from: string, to: string): number {
  const { vulnerability, series } = history;
  const firms = membersOf(sample.regions, from).filter((firm) => vulnerability?.names.includes(firm));
  const columns = firms.map((firm) => vulnerability?.column(firm) ?? []);
  const shares = series.column(`cvi/${from}/${to}`).map((share, t) => {
    const contributors = columns.filter((column) => isPresent(column[t])).length - Number(from === to);
    return contributors > 0 ? share / contributors : NaN;
  });
  return mean(shares.filter(isPresent));
}
