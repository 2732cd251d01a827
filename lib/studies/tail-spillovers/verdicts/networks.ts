/** The vulnerability index and the network of shortfalls. */
import { argMax, isPresent } from "../../../numerics/vectors.js";
import { percent } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import { compared, type Finding, guess, tested, uncompared, untestable } from "../../findings.js";
import { vulnerabilityPerFirm } from "../contributions.js";
import type { Measures } from "../measures.js";
import { meanOf } from "../series.js";
import { OTHER_FIRMS } from "./common.js";

const FIRST_PARTNER = guess("the first partner takes most of a shortfall, and here it is mostly domestic or European");
const BOUNDS = "none, since the text gives bounds";

function vulnerabilityFinding(main: Measures): Finding {
  const { groups } = main.history;
  const ledByUs = (shareOf: (from: string, to: string) => number): string[] =>
    groups.filter((to) => groups[argMax(groups.map((from) => shareOf(from, to)))] === "US");
  const inAll = ledByUs((from, to) => meanOf(main, `cvi/${from}/${to}`));
  const perFirm = ledByUs((from, to) => vulnerabilityPerFirm(main, from, to));
  const listed = (regions: readonly string[]): string => regions.join(", ") || "none";
  return compared({
    exhibits: ["Chart 14"],
    claim: "The US contributes most to vulnerability, also per firm",
    expected: "For every region, though not stated per firm",
    found: `Per firm for ${listed(perFirm)}; in all for ${listed(inAll)}`,
    tolerance: "none, since the text gives a rank",
    holds: perFirm.length === groups.length,
    reason: inAll.length === groups.length ? tested("the US leads by its number of firms") : OTHER_FIRMS,
    isOnDependence: true,
  });
}

function shortfallFindings(main: Measures): Finding[] {
  const { groups, series } = main.history;
  const least = Math.min(...groups.flatMap((region) => series.column(`coverage/${region}`).filter(isPresent)));
  const fromUs = ["CA", "UK"].map((region) => meanOf(main, `shortfall/US/${region}`));
  const [us, swiss] = ["US", "CH"].map((region) => meanOf(main, `shortfall/CA/${region}`));
  return [
    {
      claim: "Canadian and UK shortfall that comes with US distress",
      expected: "The US dominates",
      found: `${fromUs.map((share) => percent(share)).join(" and ")} on average`,
      tolerance: "more than half of each",
      holds: fromUs.every((share) => share > 0.5),
      reason: FIRST_PARTNER,
    },
    {
      claim: "US and Swiss shortfall that comes with Canadian distress",
      expected: "20% to 60%; over 40%",
      found: `${percent(us)} and ${percent(swiss)} on average`,
      tolerance: BOUNDS,
      holds: us >= 0.2 && us <= 0.6 && swiss > 0.4,
      reason: FIRST_PARTNER,
    },
    {
      claim: "The share of a region's shortfall that ten firms cover",
      expected: "Always above 80%",
      found: `${percent(mean(groups.map((region) => meanOf(main, `coverage/${region}`))))} on average, and ${percent(least)} at least`,
      tolerance: BOUNDS,
      holds: least > 0.8,
      reason: guess("fewer firms offer fewer close partners"),
    },
  ].map((comparison) => compared({ ...comparison, exhibits: ["Chart 15"], isOnDependence: true }));
}

export function networkFindings(main: Measures): Finding[] {
  return [
    uncompared({
      exhibits: ["Chart 14"],
      claim: "The US contributes most to vulnerability in all",
      why: "it has most of the firms here and in the paper, so almost any dependence would agree",
    }),
    vulnerabilityFinding(main),
    untestable({
      exhibits: ["Figure 4"],
      claim: "The hubs of the network in March 2020",
      expected: "US firms, then European ones",
      lacks: "only the long panel reaches 2020, and it has six US firms",
    }),
    ...shortfallFindings(main),
  ];
}
