/** The paper's findings, or the simulation's truth, beside an analysis. Every verdict is computed. */
import { copulaLabel } from "../../copulas/pair/pair-copula.js";
import { PLANTED_CRISES } from "../../datasets/simulated-markets.js";
import type { Table } from "../../exhibits/exhibit.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import { stressEpisodes } from "../../measures/stress/episodes.js";
import { argMax } from "../../numerics/vectors.js";
import type { Panel } from "../../panel/panel.js";
import { isSimulated, provenanceOf } from "../../runtime/provenance.js";
import { counted, percent } from "../../runtime/text.js";
import { describeSeries } from "../../statistics/descriptives.js";
import { augmentedDickeyFuller } from "../../statistics/hypothesis-tests.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { agreement, nameOfPair } from "./exhibits/common.js";
import { averageTails } from "./exhibits/static-copulas.js";
import { componentCorrelation, marketsWithComponents } from "./exhibits/subindices.js";
import { PUBLISHED } from "./published.js";
import { PAPER_SETTINGS } from "./settings.js";
import { type Analysis, bestOrder } from "./steps.js";

const RULES =
  "A number counts as reproduced within 10% of the paper's, and two series as close at a correlation of 0.9.";
const CLOSE = 0.9;

function numberFinding(claim: string, found: number, published: number, decimals: number = 2): Finding {
  const holds = Math.abs(found / published - 1) <= 0.1;
  return { claim, expected: formatNumber(published, decimals), found: formatNumber(found, decimals), holds };
}

export function peakDate(panel: Panel, column: string): string {
  return panel.dates[argMax(panel.column(column))];
}

function highDates({ index, regimes }: Analysis): string[] {
  return index.dates.filter((_, t) => regimes.smoothed[t] > 0.5);
}

function subindexFindings({ subindices }: Analysis): Finding[] {
  const all = ["banking", "securities", "forex"].map((market) => describeSeries(subindices.select([market])));
  const [banking, securities, forex] = all;

  const nonNormal = all.filter(
    (d) => d.skewness > 0 && d.kurtosis > 3 && [d.jarqueBera, d.arch, d.ljungBox].every((test) => test.pValue < 0.01),
  );
  const peak = peakDate(subindices, "securities");
  return [
    numberFinding("Days in the sample", forex.observations, PUBLISHED.observations, 0),
    numberFinding(
      "Standard deviation of banking stress",
      banking.standardDeviation,
      PUBLISHED.standardDeviation.banking,
    ),
    numberFinding(
      "Standard deviation of securities stress",
      securities.standardDeviation,
      PUBLISHED.standardDeviation.securities,
    ),
    numberFinding("Peak of forex stress", forex.maximum, PUBLISHED.forexPeak),
    {
      claim: "Stress is skewed right, heavy-tailed and persistent",
      expected: "3 of 3 markets",
      found: `${nonNormal.length} of 3`,
      holds: nonNormal.length === 3,
    },
    {
      claim: "Securities stress peaks in the pandemic",
      expected: "early 2020",
      found: peak,
      holds: peak.startsWith("2020"),
      reason: "the crises of 2008 and 2020 are close in height, and our inputs are substitutes",
    },
  ];
}

function copulaFindings({ statics, dependence }: Analysis): Finding[] {
  const upper = statics.map(({ fit }) => averageTails(fit)).filter((tails) => tails.upper > tails.lower).length;
  const families = dependence.pairs.map(({ family }) => family);
  return [
    ...statics.map((pair, p): Finding => {
      const [ours, theirs] = [pair.fit.copula, PUBLISHED.statics[p]];
      return {
        claim: `Best static copula of ${nameOfPair(pair)}, and its sign`,
        expected: `${copulaLabel(theirs)}, τ ${formatNumber(theirs.tau, 3)}`,
        found: `${copulaLabel(ours)}, τ ${formatNumber(ours.tau, 3)}`,
        holds: ours.family === theirs.family && Math.sign(ours.tau) === Math.sign(theirs.tau),
        reason: pair.markets.includes("banking")
          ? "our banking stress rests on XLF, which also holds insurers and other non-banks"
          : "our inputs are substitutes",
      };
    }),
    {
      claim: "Markets are more dependent in stress than in calm",
      expected: "3 of 3 pairs",
      found: `${upper} of 3`,
      holds: upper === 3,
    },
    {
      claim: "Clayton or Joe is the best time-varying copula",
      expected: PUBLISHED.rollingFamilies.map((family) => copulaLabel({ family })).join("; "),
      found: families.map((family) => copulaLabel({ family })).join("; "),
      holds: families.every((family) => family === "clayton" || family === "joe"),
    },
  ];
}

function regimeFindings(analysis: Analysis): Finding[] {
  const { index, orders, regimes } = analysis;
  const highest = stressEpisodes(index, regimes.smoothed)
    .toSorted((a, b) => b.peak - a.peak)
    .slice(0, 2)
    .map((episode) => episode.peakDate)
    .sort();
  const years = [...new Set(highDates(analysis).map((date) => date.slice(0, 4)))];
  const unitRoot = augmentedDickeyFuller(index);
  const lags = (["aic", "bic"] as const).map((criterion) => bestOrder(orders, { criterion }).lags);
  const largest = orders[orders.length - 1];
  return [
    {
      claim: "The two highest peaks of the index",
      expected: "2008; March 2020",
      found: highest.join("; "),
      holds: highest[0]?.startsWith("2008") === true && highest[1]?.startsWith("2020-03") === true,
    },
    {
      claim: "The index has no unit root, at 1%",
      expected: `t = ${formatNumber(PUBLISHED.dickeyFuller, 2)}`,
      found: `t = ${formatNumber(unitRoot.statistic, 2)}`,
      holds: unitRoot.pValue < 0.01,
    },
    {
      claim: "Best number of lags, by AIC and BIC",
      expected: `${PUBLISHED.lags}; ${PUBLISHED.lags}`,
      found: lags.join("; "),
      holds: lags.every((p) => p === PUBLISHED.lags),
      reason: "a few crisis days decide the fit, and those differ with the inputs",
    },
    {
      ...numberFinding("Log-likelihood with the most lags", largest.logLikelihood, PUBLISHED.logLikelihood, 0),
      reason: "it depends on the scale of the index, and the paper's is smaller than its own Table 1 implies",
    },
    ...["low", "high"].map((regime, s) => ({
      ...numberFinding(`Days that ${regime} stress lasts`, regimes.durations[s], PUBLISHED.durations[s], 1),
      reason: "it rests on the count of a few dozen spikes, which differs with the inputs",
    })),
    {
      claim: "Years with high stress",
      expected: PUBLISHED.stressYears.join(", "),
      found: years.join(", "),
      holds: years.join() === PUBLISHED.stressYears.join(),
      reason: "single days near the threshold differ with the inputs",
    },
  ];
}

function robustnessFindings({ subindices, components, index, extended }: Analysis): Finding[] {
  const markets = marketsWithComponents(subindices, components);
  const lacking = "we lack the series";
  return [
    ...markets.map((market): Finding => {
      const correlation = componentCorrelation(subindices, components, market);
      return {
        claim: `The principal component of ${market} is close to the baseline`,
        expected: "close",
        found: `correlation ${formatNumber(correlation, 2)}`,
        holds: correlation >= CLOSE,
        reason: "our indicators of this market do not all move together, so the component weights them unequally",
      };
    }),
    {
      claim: "Added indicators change little",
      expected: "close",
      found: extended
        ? `correlation ${formatNumber(agreement(index, extended.index).pearson, 3)} with VIX instead`
        : "–",
      reason: lacking,
    },
    {
      claim: "The method works for Japan and Canada",
      expected: "Tables 7 and 8, Figures 7 to 10",
      found: "–",
      reason: lacking,
    },
  ];
}

function truthFindings(analysis: Analysis): Finding[] {
  const { index, ciss, data } = analysis;
  const high = highDates(analysis);
  const within = (date: string, { from, to }: { from: string; to: string }): boolean => date >= from && date <= to;
  const crises = PLANTED_CRISES.filter(
    ({ from, to }) => from >= index.dates[0] && to <= index.dates[index.dates.length - 1],
  );
  const inCrisis = (date: string): boolean => PLANTED_CRISES.some((crisis) => within(date, crisis));
  const share = high.filter(inCrisis).length / Math.max(1, high.length);
  const peak = peakDate(index, "fssi");
  const { pearson } = agreement(ciss, data.benchmarks[0]);
  return [
    ...crises.map((crisis): Finding => {
      const days = high.filter((date) => within(date, crisis)).length;
      return {
        claim: `A crisis of severity ${crisis.severity}`,
        expected: `${crisis.from} to ${crisis.to}`,
        found: `${counted(days, "day")} of high stress`,
        holds: days > 0,
        reason: "the high regime holds only the largest spikes",
      };
    }),
    { claim: "The index peaks in a crisis", expected: "in a crisis", found: peak, holds: inCrisis(peak) },
    {
      claim: "High stress falls in crises, nine times in ten",
      expected: "100%",
      found: percent(share),
      holds: share >= 0.9,
    },
    {
      claim: "The CISS form follows the true stress, at a correlation of 0.5 or more",
      expected: "1.00",
      found: formatNumber(pearson, 2),
      holds: pearson >= 0.5,
    },
  ];
}

/** Nothing for the user's own data, which have neither a paper nor a known truth. */
export function findings(analysis: Analysis): Table[] {
  const { data, index, regimes, settings, subindices } = analysis;
  if (!data.isReplication) return [];
  const basis = provenanceOf(index, regimes);
  if (isSimulated(basis)) return [findingsTable(truthFindings(analysis), basis, [])];
  if (subindices.names.join() !== "banking,securities,forex") return [];
  const changed = changedSettings(settings, PAPER_SETTINGS, [
    "from",
    "to",
    "combine",
    "weights",
    "window",
    "ranks",
    "families",
    "criterion",
    "lags",
    "switching",
  ]);
  const all = [subindexFindings, copulaFindings, regimeFindings, robustnessFindings].flatMap((part) => part(analysis));
  return [findingsTable(all, provenanceOf(basis, changed), [RULES, REASONS_NOTE])];
}
