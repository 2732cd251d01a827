/** Which region's distress does most harm, and which least. */
import { compared, type Finding, guess, type Reason, tested } from "../../findings.js";
import type { Measures } from "../measures.js";
import { DRAWS_IN_SCENARIO } from "../published.js";
import { EUROPE } from "../regions.js";
import { membersOf } from "../sample.js";
import { meansOnCommonWeeks } from "../series.js";
import { FSI_ERROR, OTHER_FIRMS, points } from "./common.js";

/** The error that the paper's draws leave in a mean return, if a week's return in a scenario varies by 6%. */
const FIJD_ERROR = 0.06 / Math.sqrt(DRAWS_IN_SCENARIO);

interface Ranking {
  readonly index: "fsi" | "fijd";
  readonly end: "most" | "least";
  /** The source that the paper names, and the regions for which it does. */
  readonly source: string;
  readonly targets: readonly string[];
}

const errorOf = ({ index }: Ranking): number => (index === "fsi" ? FSI_ERROR : FIJD_ERROR);

/** For each target, the source at that end of the ranking, or a tie. The gross FSI ranks as the net one does. */
function leaders(measures: Measures, ranking: Ranking): string[] {
  const { index, end, targets } = ranking;
  return targets.map((to) => {
    const harmOf = index === "fsi" ? 1 / membersOf(measures.sample.regions, to).length : -1 / 100;
    const [[leader, first], [, second]] = [...meansOnCommonWeeks(measures, index, to).means]
      .map(([from, value]) => [from, (end === "most" ? 1 : -1) * harmOf * value] as const)
      .sort((a, b) => b[1] - a[1]);
    return first - second > errorOf(ranking) ? leader : `${leader} (a tie)`;
  });
}

function rankingFinding(measures: Measures, ranking: Ranking, reason: Reason): Finding {
  const { index, end, source, targets } = ranking;
  const found = leaders(measures, ranking);
  const borders = measures.history.groups.includes(EUROPE) ? ", with Europe as one region" : "";
  return compared({
    exhibits: [index === "fsi" ? "Chart 2" : "Chart 8"],
    claim: `The ${end} harmful source by the ${index.toUpperCase()}${borders}`,
    expected: `${source} for ${targets.join(", ")}`,
    found: targets.map((to, j) => `${found[j]} for ${to}`).join(", "),
    tolerance: `a mean that leads by more than the paper's simulation error of ${points(errorOf(ranking), 1)}`,
    holds: found.every((from) => from === source),
    reason,
    isOnDependence: true,
  });
}

export function sourceFindings(main: Measures, europe: Measures | undefined): Finding[] {
  const merged = (["fsi", "fijd"] as const).flatMap((index) =>
    europe ? [rankingFinding(europe, { index, end: "most", source: "US", targets: ["CA", EUROPE] }, OTHER_FIRMS)] : [],
  );
  const reason =
    merged.length > 0 && merged.every(({ holds }) => holds)
      ? tested("Europe's three regions make up the global factor, and with Europe as one the US leads")
      : europe
        ? guess("Europe's three regions make up the global factor")
        : OTHER_FIRMS;
  const rankings: Ranking[] = [
    { index: "fsi", end: "most", source: "US", targets: ["CA", "EA", "UK"] },
    { index: "fsi", end: "least", source: "EA", targets: ["CA", "US", "UK"] },
    { index: "fijd", end: "most", source: "US", targets: ["CA", "EA", "UK", "CH"] },
  ];
  return [...rankings.map((ranking) => rankingFinding(main, ranking, reason)), ...merged];
}
