/** The simulation's truth beside an analysis of the stand-in. */
import { PLANTED_CRISES } from "../../../datasets/simulated-markets.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import { counted, percent } from "../../../runtime/text.js";
import { compared, type Finding, guess } from "../../findings.js";
import { agreement, peakDate } from "../exhibits/common.js";
import type { AnyAnalysis } from "../steps.js";
import { highDates } from "./regimes.js";

export function truthFindings({ index, regimes, ciss, data }: AnyAnalysis): Finding[] {
  const high = highDates(index, regimes);
  const within = (date: string, { from, to }: { from: string; to: string }): boolean => date >= from && date <= to;
  const crises = PLANTED_CRISES.filter(
    ({ from, to }) => from >= index.dates[0] && to <= index.dates[index.dates.length - 1],
  );
  const inCrisis = (date: string): boolean => PLANTED_CRISES.some((crisis) => within(date, crisis));
  const share = high.filter(inCrisis).length / Math.max(1, high.length);
  const peak = peakDate(index, "fssi");
  const { pearson } = agreement(ciss, data.benchmarks[0]);
  const spikes = guess("the high regime holds single spikes, and not periods of stress");
  return [
    ...crises.map((crisis) => {
      const days = high.filter((date) => within(date, crisis)).length;
      return compared({
        exhibits: ["Figure 5"],
        claim: `A crisis of severity ${crisis.severity}`,
        expected: `${crisis.from} to ${crisis.to}`,
        found: `${counted(days, "day")} of high stress`,
        tolerance: "a day of high stress within it",
        holds: days > 0,
        reason: spikes,
      });
    }),
    compared({
      exhibits: ["Figure 4"],
      claim: "The index peaks in a crisis",
      expected: "in a crisis",
      found: peak,
      tolerance: "the planted dates",
      holds: inCrisis(peak),
      reason: guess("the sample holds little or nothing of a crisis"),
    }),
    compared({
      exhibits: ["Figure 5"],
      claim: "High stress falls in crises",
      expected: "100%",
      found: percent(share),
      tolerance: "nine days in ten",
      holds: share >= 0.9,
      reason: spikes,
    }),
    compared({
      exhibits: [],
      claim: "The CISS form follows the true stress",
      expected: "1.00",
      found: formatNumber(pearson, 2),
      tolerance: "a correlation of 0.5",
      holds: pearson >= 0.5,
      reason: guess("ranks flatten a crisis, and some indicators are mostly noise"),
    }),
  ];
}
