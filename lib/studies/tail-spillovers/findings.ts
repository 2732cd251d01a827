/** The paper's claims, each beside what this run finds. */
import type { Table } from "../../exhibits/exhibit.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import { argMax, argMin, isPresent, sum } from "../../numerics/vectors.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { percent } from "../../runtime/text.js";
import { standardDeviation } from "../../statistics/moments.js";
import { mean } from "../../statistics/summaries.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { basisOf } from "./exhibits/common.js";
import { countsOf, indexValues, meansOnCommonWeeks, pairsIn } from "./exhibits/scenarios.js";
import { meanOverPairs, type Results } from "./measures.js";
import { recoveries } from "./recoveries.js";
import { distinct, membersOf } from "./sample.js";
import { PAPER_SETTINGS } from "./settings.js";
import type { Analysis } from "./steps.js";

type Span = readonly [from: string, to: string];

const CRISIS: Span = ["2008-09-01", "2009-06-30"];
const PANDEMIC: Span = ["2020-02-15", "2020-06-30"];
const FEW_FIRMS = "our regions hold other and fewer firms";

const isIn = (date: string, [from, to]: Span): boolean => date >= from && date <= to;

function within({ history }: Results, values: readonly number[], span: Span): number[] {
  return values.filter((value, t) => isIn(history.dates[t], span) && isPresent(value));
}

function meanOf({ history }: Results, name: string): number {
  return mean(history.series.column(name).filter(isPresent));
}

/** On each date, the mean FSI of a region over the others that have a scenario. */
function fsiOf(results: Results, to: string): number[] {
  const columns = pairsIn(results, "fsi").flatMap((pair) =>
    pair.to === to ? [indexValues(results, "fsi", pair.from, to)] : [],
  );
  return results.history.dates.map((_, t) => mean(columns.map((column) => column[t]).filter(isPresent)));
}

function sourceFinding(
  main: Results,
  claim: string,
  source: string,
  targets: readonly string[],
  pick: typeof argMax,
): Finding {
  const found = targets.map((to) => {
    const { means } = meansOnCommonWeeks(main, "fsi", to);
    return [...means.keys()][pick([...means.values()])];
  });
  return {
    claim,
    expected: `${source} for ${targets.join(", ")}`,
    found: targets.map((to, j) => `${found[j]} for ${to}`).join(", "),
    holds: found.every((from) => from === source),
    reason: "in the nested model a region spills over as far as it loads on the global factor; see Figure 3",
  };
}

/** Whether a series is at its most extreme in a span, among the dates from `since`. */
function peakFinding(
  results: Results,
  claim: string,
  values: readonly number[],
  span: Span,
  since: string = "",
): Finding {
  const { dates } = results.history;
  const date = dates[argMax(values.map((value, t) => (dates[t] >= since ? value : NaN)))];
  return {
    claim,
    expected: span === CRISIS ? "The crisis of 2008–09" : "Spring 2020",
    found: `${date}${since ? `, since ${since.slice(0, 4)}, in the long panel` : ""}`,
    holds: isIn(date, span),
    reason: "the FSI is net of the usual probability of distress, which is itself highest at the height of a crisis",
  };
}

function lossFinding(results: Results, claim: string, span: Span, since?: string): Finding {
  return {
    ...peakFinding(
      results,
      claim,
      meanOverPairs(results.history, "fijd").map((value) => -value),
      span,
      since,
    ),
    reason: FEW_FIRMS,
  };
}

function subsectorFinding(main: Results, expected: string, span: Span, years: string): Finding {
  const pairs = pairsIn(main, "fsi").filter(({ from }) => from === "US");
  const subsectors = distinct(main.sample.subsectors);
  const counts = subsectors.map((name) =>
    sum(pairs.map((pair) => sum(within(main, countsOf(main, pair, name), span)))),
  );
  const leader = argMax(counts);
  return {
    claim: `The subsector that leads the US scenarios, ${years}`,
    expected,
    found: `${subsectors[leader]}, with ${percent(counts[leader] / sum(counts))} of the places`,
    holds: subsectors[leader] === expected,
    reason: "our US firms and their model-labelled subsectors are not the paper's",
  };
}

function brexitFinding(main: Results): Finding {
  const fsi = fsiOf(main, "UK");
  const [peak, before] = [
    Math.max(...within(main, fsi, ["2016-06-24", "2016-07-31"])),
    within(main, fsi, ["2013-01-01", "2016-06-23"]),
  ];
  const share = mean(before.map((value) => Number(value < peak)));
  return {
    claim: "The UK's FSI peaks at the Brexit vote",
    expected: "A peak in 2016",
    found: `${formatNumber(peak, 1)} firms, above ${percent(share)} of the weeks since 2013`,
    holds: share >= 0.95,
    reason: FEW_FIRMS,
  };
}

function volatilityFinding(main: Results): Finding {
  const [europe, america] = ["EA", "US"].map((region) => {
    const fsi = fsiOf(main, region);
    const changes = Float64Array.from(fsi.slice(1), (value, t) => value - fsi[t]).filter(isPresent);
    return standardDeviation(changes) / membersOf(main.sample.regions, region).length;
  });
  return {
    claim: "The euro area's FSI is more volatile than that of the US",
    expected: "More volatile",
    found: `Weekly changes of ${percent(europe, 1)} of its firms, against ${percent(america, 1)}`,
    holds: europe > america,
    reason: FEW_FIRMS,
  };
}

function networkFindings(main: Results): Finding[] {
  const { groups, series } = main.history;
  const ledByUs = (measure: string): string[] =>
    groups.filter((to) => groups[argMax(groups.map((from) => meanOf(main, `${measure}/${from}/${to}`)))] === "US");
  const leads = (claim: string, measure: string, regions: readonly string[], expected: string): Finding => ({
    claim,
    expected,
    found: `For ${ledByUs(measure).join(", ") || "none"}`,
    holds: regions.every((region) => ledByUs(measure).includes(region)),
    reason: FEW_FIRMS,
  });
  const coverage = Math.min(...groups.flatMap((region) => series.column(`coverage/${region}`).filter(isPresent)));
  const [us, swiss] = ["US", "CH"].map((region) => meanOf(main, `shortfall/CA/${region}`));
  const firstPartner =
    "the first partner takes most of a shortfall, and here it is mostly domestic or from the euro area";
  return [
    leads("The US contributes most to vulnerability", "cvi", groups, "For every region"),
    {
      ...leads("US distress explains most of others' shortfall", "shortfall", ["CA", "UK"], "At least for CA and UK"),
      reason: firstPartner,
    },
    {
      claim: "Ten firms cover most of a region's expected shortfall",
      expected: "Always above 80%",
      found: `${percent(mean(groups.map((region) => meanOf(main, `coverage/${region}`))))} on average, and ${percent(coverage)} at least`,
      holds: coverage > 0.8,
      reason: "in calm weeks more of a shortfall is a firm's own",
    },
    {
      claim: "US and Swiss shortfall that comes with Canadian distress",
      expected: "20% to 60%; over 40%",
      found: `${percent(us)} and ${percent(swiss)} on average`,
      holds: us >= 0.2 && us <= 0.6 && swiss > 0.4,
      reason: firstPartner,
    },
  ];
}

function testFinding({ tests }: Analysis): Finding {
  const least = 1 / (1 + tests[0].test.simulated.length);
  const isLeast = tests.every(({ test }) => test.pValue <= Math.max(0.01, least));
  return {
    claim: "An index is rejected as the factor, in the regions tested",
    expected: "At 1%, in every region",
    found: `p-values: ${tests.map(({ region, test }) => `${region} ${formatNumber(test.pValue, 2)}`).join(", ")}; the least possible is ${formatNumber(least, 2)}`,
    holds: isLeast,
    reason: "an index of half the firms is close to the latent factor",
  };
}

function paperFindings(analysis: Analysis): Finding[] {
  const { main, long } = analysis;
  return [
    sourceFinding(main, "The source of the largest FSI", "US", ["CA", "EA", "UK"], argMax),
    sourceFinding(main, "The source of the smallest FSI", "EA", ["CA", "US", "UK"], argMin),
    peakFinding(main, "The peak of the FSI of the US", fsiOf(main, "US"), CRISIS),
    ...(long ? [peakFinding(long, "Its later peak", fsiOf(long, "US"), PANDEMIC, "2010-01-01")] : []),
    lossFinding(main, "The lowest FIJD", CRISIS),
    ...(long ? [lossFinding(long, "Its later trough", PANDEMIC, "2010-01-01")] : []),
    brexitFinding(main),
    volatilityFinding(main),
    subsectorFinding(main, "Market operators", ["2008-01-01", "2009-12-31"], "2008–10"),
    subsectorFinding(main, "Banks", ["2010-01-01", "2017-12-31"], "from 2010"),
    {
      claim: "US insurers gain weight in the scenarios from 2018",
      expected: "Yes",
      found: "–",
      reason: "the large panel ends in 2016, and the long one has no US insurer",
    },
    ...networkFindings(main),
    testFinding(analysis),
  ];
}

/** None for your own data. */
export function findings(analysis: Analysis): Table[] {
  const { main, long } = analysis;
  const { kind, truth } = main.sample;
  if (kind === "own") return [];
  const basis = provenanceOf(basisOf(main), { sources: long?.sample.returns.sources });
  const changed = changedSettings(main.settings, PAPER_SETTINGS, [
    "quantile",
    "threshold",
    "alpha",
    "search",
    "partners",
    "firmsPerRegion",
  ]);
  return truth
    ? [
        findingsTable(recoveries(main, truth), basis, [
          "The margins' parameters stay fixed through a crisis, while the true ones do not.",
        ]),
      ]
    : [
        findingsTable(paperFindings(analysis), provenanceOf(basis, changed), [
          "The paper has 274 firms from 2006 to 2024. Unless a row says otherwise, ours are those of the large panel, with equal weights.",
          REASONS_NOTE,
        ]),
      ];
}
