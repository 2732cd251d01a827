import { type UndecidedPair, undecidedPairs } from "../../statistics/undecided.js";
import type { RankedModel } from "./record.js";

/** The pairs of comparable models whose copula log scores are closer than the starts of one of them are. */
export function undecidedScores(models: Readonly<Record<string, RankedModel>>): UndecidedPair[] {
  const entries = Object.entries(models);
  const leaders = new Set(entries.map(([, { versusBest }]) => versusBest.copula.best));
  return [...leaders].flatMap((leader) =>
    undecidedPairs(
      entries
        .filter(([, { versusBest }]) => versusBest.copula.best === leader)
        .map(([label, { totals, disagreement }]) => ({ label: `"${label}"`, criterion: totals.copula, disagreement })),
      "the copula log score",
    ),
  );
}
