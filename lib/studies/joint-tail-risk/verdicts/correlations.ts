/** Verdicts on Figures 1, 2, 4 and E.1. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import { argMax, isPresent } from "../../../numerics/vectors.js";
import { compared, type Finding, uncompared } from "../../findings.js";
import type { Benchmark } from "../comparison.js";
import { meanOf } from "../exhibits/dependence.js";
import { PRINCIPAL_SHARES } from "../published.js";
import type { Part } from "../steps.js";
import { shares, USUAL_REASONS } from "./words.js";

type Compared = Omit<Part, "risks">;
type Range = readonly [least: number, most: number];

/** The paper's text gives shares and correlations to the nearest tenth. */
const ROUNDING = 0.05;
const FIVE_POINTS = "5 points, since the paper's text rounds such shares to tens";
const around = (value: number): Range => [value - ROUNDING, value + ROUNDING];

function sharesFinding(
  { sample }: Compared,
  finding: Required<Pick<Finding, "exhibits" | "claim" | "expected" | "tolerance">>,
  ours: readonly number[],
  ranges: readonly Range[],
): Finding {
  return compared({
    ...finding,
    found: shares(ours),
    holds: ranges.every(([least, most], k) => ours[k] >= least && ours[k] <= most),
    reason: USUAL_REASONS[sample.size],
    isOnDependence: true,
  });
}

function componentsFinding(part: Compared, exhibit: string, claim: string, benchmark: Benchmark | undefined): Finding {
  const published = PRINCIPAL_SHARES[part.sample.size];
  const finding = { exhibits: [exhibit], claim, expected: shares(published), tolerance: FIVE_POINTS };
  return sharesFinding(part, finding, benchmark?.principalShares ?? [], published.map(around));
}

/** The one-block correlation at its highest, or with a sign of −1 at its lowest. */
function extremeOf({ sample, comparison }: Compared, sign: 1 | -1): { date: string; value: number; text: string } {
  const [path] = comparison.averages;
  const t = argMax(path.map((value) => (isPresent(value) ? sign * value : -Infinity)));
  const date = sample.returns.dates[t];
  return { date, value: path[t], text: `${formatNumber(path[t], 2)} on ${date}` };
}

export function smallCorrelationFindings(small: Compared): Finding[] {
  const [calm, stressed] = ["not stressed", "stressed"].map((block) =>
    meanOf(small.blocks[1].loadings[block].map((rho) => rho * rho)),
  );
  const noise = 2 / Math.sqrt(small.sample.returns.dates.length);
  const peak = extremeOf(small, 1);
  const dcc = small.comparison.benchmarks.find(({ name }) => name === "DCC");
  return [
    compared({
      exhibits: ["Figure 1"],
      claim: "The ten banks' correlation peaks in 2010",
      expected: "mid-2010",
      found: peak.text,
      tolerance: "April to September, the middle half of that year",
      holds: peak.date >= "2010-04-01" && peak.date <= "2010-09-30",
      reason: USUAL_REASONS.small,
      isOnDependence: true,
    }),
    compared({
      exhibits: ["Figure 1"],
      claim: "Banks of the countries that were not stressed are the more correlated",
      expected: "higher",
      found: `${formatNumber(calm, 2)} against ${formatNumber(stressed, 2)}`,
      tolerance: `a gap above ${noise.toFixed(2)}, which is two standard errors of a correlation`,
      holds: calm - stressed > noise,
      reason: USUAL_REASONS.small,
      isOnDependence: true,
    }),
    componentsFinding(small, "Footnote 6", "Principal components of the ten banks' DCC correlations", dcc),
    sharesFinding(
      small,
      {
        exhibits: ["Figure 2"],
        claim: "R² across pairs, with two and three blocks",
        expected: "20%, 50%",
        tolerance: FIVE_POINTS,
      },
      dcc?.acrossPairs.slice(1).map(meanOf) ?? [],
      [0.2, 0.5].map(around),
    ),
    sharesFinding(
      small,
      {
        exhibits: ["Figure 2"],
        claim: "R² over time, with one, two and three blocks",
        expected: "30–50%, 40–60%, 50–70%",
        tolerance: "each mean within the paper's range",
      },
      dcc?.overTime.map(meanOf) ?? [],
      [0.3, 0.4, 0.5].map((least) => [least, least + 0.2]),
    ),
  ];
}

export function largeCorrelationFindings(large: Compared): Finding[] {
  const [low, high] = [extremeOf(large, -1), extremeOf(large, 1)];
  const isAt = ({ date, value }: typeof low, year: string, level: number): boolean =>
    date.startsWith(year) && Math.abs(value - level) <= ROUNDING;
  const { benchmarks } = large.comparison;
  return [
    compared({
      exhibits: ["Figure 4"],
      claim: "The large panel's lowest and highest correlation",
      expected: "0.1 in 2000, 0.6 in 2010",
      found: `${low.text}, ${high.text}`,
      tolerance: "those years, and the paper's rounding of 0.05",
      holds: isAt(low, "2000", 0.1) && isAt(high, "2010", 0.6),
      reason: USUAL_REASONS.large,
      isOnDependence: true,
    }),
    uncompared({
      exhibits: ["Figure 1", "Figure 4"],
      claim: "The models agree on the average correlation",
      why: "the paper gives no number, and they would also agree on independent firms",
    }),
    componentsFinding(
      large,
      "Section 4.3.1",
      "Principal components of the large panel's rolling correlations",
      benchmarks.at(-1),
    ),
    sharesFinding(
      large,
      {
        exhibits: ["Figure E.1"],
        claim: "R² over time of the DCC and the rolling correlations, with three blocks",
        expected: "60–75%",
        tolerance: "each mean within the paper's range",
      },
      benchmarks.map(({ overTime }) => meanOf(overTime.at(-1) ?? [])),
      benchmarks.map(() => [0.6, 0.75]),
    ),
    uncompared({
      exhibits: ["Figure E.1"],
      claim: "R² across the large panel's pairs",
      why: "the paper gives no number",
    }),
  ];
}
