/** The troughs of the FIJD, and the size and make-up of the scenarios. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import { distressThresholds } from "../../../measures/spillovers/thresholds.js";
import { argMax, argMin, sum } from "../../../numerics/vectors.js";
import { counted, percent } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import { compared, type Finding, guess, uncompared, untestable } from "../../findings.js";
import { type Measures, meanOverPairs } from "../measures.js";
import { distinct, membersOf } from "../sample.js";
import { countsOf, pairsIn } from "../series.js";
import { AFTER_CRISIS, CRISIS, isIn, OTHER_FIRMS, PANDEMIC, type Span, since, within } from "./common.js";

const panelOf = ({ sample }: Measures): string => (sample.kind === "long" ? ", in the long panel" : "");

function troughFinding(measures: Measures, span: Span, from: string = ""): Finding {
  const { sample, history } = measures;
  const returns = meanOverPairs(history, "fijd");
  const t = argMin(since(measures, returns, from));
  const distress = mean(Object.values(distressThresholds(sample.returns)));
  const shown = (value: number): string => `${formatNumber(100 * value, 1)}%`;
  return compared({
    exhibits: ["Chart 8"],
    claim: `The lowest mean FIJD${from && ` since ${from.slice(0, 4)}`}${panelOf(measures)}`,
    expected: span.name,
    found: `${shown(returns[t])} after ${history.dates[t]}`,
    tolerance: `any week of that period, at a return below the firms' mean 5% quantile of ${shown(distress)}`,
    holds: isIn(history.dates[t], span) && returns[t] < distress,
    reason: OTHER_FIRMS,
    isOnDependence: true,
  });
}

function sizeFinding(measures: Measures, index: "fsi" | "fijd", span: Span, sizes: readonly number[]): Finding {
  const counts = pairsIn(measures, index)
    .filter(({ from }) => from === "CA")
    .map(({ scenarios }) => scenarios.map((scenario) => scenario?.firms.length ?? 0));
  const most = Math.max(...counts.flatMap((weekly) => within(measures, weekly, span)));
  return compared({
    exhibits: [index === "fsi" ? "Chart 3" : "Chart 9"],
    claim: `The largest Canadian scenario, ${span.name}${panelOf(measures)}`,
    expected: `${sizes.join(" to ")} of 24 firms`,
    found: `${most} of ${counted(membersOf(measures.sample.regions, "CA").length, "firm")}`,
    tolerance: "one firm, as in the text's own range of 4 to 5",
    holds: sizes.some((size) => Math.abs(most - size) <= 1),
    reason: OTHER_FIRMS,
    isOnDependence: true,
  });
}

function operatorsFinding(main: Measures): Finding {
  const pairs = pairsIn(main, "fsi").filter(({ from }) => from === "US");
  const [subsectors, years] = [distinct(main.sample.subsectors), { from: "2008-01-01", to: "2009-12-31" }];
  const counts = subsectors.map((name) =>
    sum(pairs.map((pair) => sum(within(main, countsOf(main, pair, name), years)))),
  );
  const leader = argMax(counts);
  return compared({
    exhibits: ["Chart 4"],
    claim: "The subsector that leads the US scenarios of 2008 and 2009",
    expected: "Market operators",
    found: `${subsectors[leader]}, with ${percent(counts[leader] / sum(counts))} of the places`,
    tolerance: "none, since the text gives a rank",
    holds: subsectors[leader] === "Market operators",
    reason: guess("our US firms and their model-labelled subsectors are not the paper's"),
    isOnDependence: true,
  });
}

export function scenarioFindings(main: Measures, long: Measures | undefined): Finding[] {
  return [
    sizeFinding(main, "fsi", CRISIS, [6]),
    ...(long ? [sizeFinding(long, "fsi", PANDEMIC, [4, 5])] : []),
    operatorsFinding(main),
    uncompared({
      exhibits: ["Chart 4"],
      claim: "Banks lead the US scenarios from 2010",
      why: "banks are the largest subsector here and in the paper, so firms picked at random would agree",
    }),
    untestable({
      exhibits: ["Chart 4"],
      claim: "US insurers gain weight in the scenarios from 2018",
      expected: "Yes",
      lacks: "the large panel ends in 2016, and the long one has no US insurer",
    }),
    uncompared({
      exhibits: ["Chart 5", "Chart 6", "Chart 7"],
      claim: "The subsectors of the European scenarios",
      why: "the text gives no numbers, and the subsectors that it names hold most of the firms",
    }),
    troughFinding(main, CRISIS),
    ...(long ? [troughFinding(long, PANDEMIC, AFTER_CRISIS), sizeFinding(long, "fijd", PANDEMIC, [7])] : []),
    untestable({
      exhibits: ["Chart 10", "Chart 11", "Chart 12", "Chart 13"],
      claim: "Capitalisation weights make the FIJD's scenarios differ from the FSI's",
      expected: "Yes",
      lacks: "the panel that has several subsectors outside Canada has no capitalisations",
    }),
  ];
}
