import type { FirmTruth } from "../../datasets/simulated-firms.js";
import type { Table } from "../../exhibits/exhibit.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import { argMax, isPresent } from "../../numerics/vectors.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { percent } from "../../runtime/text.js";
import { correlation, standardDeviation } from "../../statistics/moments.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { basisOf, fitsOf, meanOf } from "./exhibits/dependence.js";
import { sortedReturns } from "./exhibits/descriptives.js";
import { lineName, type Measure } from "./exhibits/risk.js";
import type { RiskLine } from "./models.js";
import { DEVIATIONS, PRINCIPAL_SHARES, SKEWNESS_GAIN, TABLE_1 } from "./published.js";
import { PAPER_SETTINGS } from "./settings.js";
import { type Analysis, modelName, type Part } from "./steps.js";

const SYMBOLS: Readonly<Record<string, string>> = { omega: "ω", nu: "ν", gamma: "γ" };
/** The half-years before the president's speech, and after the details of the OMT. */
const AROUND_OMT = [
  ["2012-01-26", "2012-07-25"],
  ["2012-09-07", "2013-03-06"],
] as const;
const OTHER_FIRMS = "on a different set of firms";
const listed = (values: readonly number[]): string => values.map((value) => formatNumber(value, 3)).join(", ");
const shares = (values: readonly number[]): string => values.map((value) => percent(value)).join(", ");
const symbols = (keys: readonly string[]): string => keys.map((key) => SYMBOLS[key] ?? key).join(", ");

/** A line's values on the dates of another. */
function onDatesOf(line: RiskLine, other: RiskLine, measure: Measure): number[] {
  const values = line.history.risk.column(measure);
  return other.history.risk.dates.map((date) => values[line.history.risk.dates.indexOf(date)]);
}

/** The mean over time of one line, as a multiple of that of another, whose dates it has. */
export function meanRatio(line: RiskLine, other: RiskLine, measure: Measure): number {
  return meanOf(onDatesOf(line, other, measure)) / meanOf(other.history.risk.column(measure));
}

function estimatesFinding(part: Part, model: string, keys: readonly string[], claim: string, reason?: string): Finding {
  const published = keys.map((key) => TABLE_1[part.sample.size][model][key]);
  const fit = fitsOf(part).find((one) => modelName(one) === model);
  const ours = keys.map((key) => fit?.parameters[key] ?? NaN);
  const off = keys.filter((_, k) => !(Math.abs(ours[k] - published[k][0]) <= 3 * published[k][1]));
  return {
    claim: `${claim}: ${symbols(keys)}`,
    expected: listed(published.map(([value]) => value)),
    found: listed(ours),
    holds: off.length === 0,
    reason: [`${symbols(off)} beyond three published standard errors`, reason ?? []].flat().join(", "),
  };
}

function dependenceFindings({ small, large }: Analysis): Finding[] {
  const { data } = small.sample;
  const matched = data.core.filter(
    (name) => standardDeviation(sortedReturns(data, name)).toFixed(3) === DEVIATIONS[name].toFixed(3),
  );
  const [calm, stressed] = ["not stressed", "stressed"].map((block) =>
    meanOf(small.blocks[1].loadings[block].map((rho) => rho * rho)),
  );
  const [dcc] = small.comparison.benchmarks;
  const components = (
    claim: string,
    published: readonly number[],
    ours: readonly number[],
    reason?: string,
  ): Finding => ({
    claim,
    expected: shares(published),
    found: shares(ours),
    holds: ours.every((share, k) => Math.abs(share - published[k]) <= 0.1),
    reason: ["a share is more than ten points away", reason ?? []].flat().join(", "),
  });
  const [across, overTime] = [dcc.acrossPairs.slice(1).map(meanOf), dcc.overTime.map(meanOf)];
  const explained = large.comparison.benchmarks.map((benchmark) => meanOf(benchmark.overTime.at(-1) ?? []));
  const gain = large.blocks[0].logLikelihood - large.symmetric[0].logLikelihood;
  const shape = ["B", "omega", "nu", "gamma"];
  return [
    {
      claim: "Table D.1's standard deviations",
      expected: "to three decimals",
      found: `${matched.length} of 10 match`,
      holds: matched.length === 10,
    },
    estimatesFinding(small, "BEq[1]", shape, "Ten banks, one block"),
    estimatesFinding(small, "DCC", ["A", "B", "nu", "gamma"], "Ten banks, DCC"),
    estimatesFinding(large, "BEq[1]", shape, "Large panel, one block", OTHER_FIRMS),
    {
      claim: "Banks of non-stressed countries are the more correlated",
      expected: "higher",
      found: `${formatNumber(calm, 2)} against ${formatNumber(stressed, 2)}`,
      holds: calm > stressed,
    },
    components("Principal components of the ten banks' DCC correlations", PRINCIPAL_SHARES.small, dcc.principalShares),
    components(
      "Principal components of the large panel's rolling correlations",
      PRINCIPAL_SHARES.large,
      large.comparison.benchmarks.at(-1)?.principalShares ?? [],
      OTHER_FIRMS,
    ),
    components("R² across pairs, with two and three blocks", [0.2, 0.5], across),
    {
      ...components("R² over time, with one, two and three blocks", [0.4, 0.5, 0.6], overTime),
      expected: "30–50%, 40–60%, 50–70%",
    },
    {
      claim: "R² over time in the large panel, with three blocks",
      expected: "60–75%",
      found: shares(explained),
      holds: explained.every((share) => share >= 0.6),
      reason: `it is lower, ${OTHER_FIRMS}`,
    },
    {
      claim: "Skewness raises the large panel's log-likelihood",
      expected: `significantly, by ${SKEWNESS_GAIN}`,
      found: `by ${gain.toFixed(1)}`,
      holds: gain > 3.32,
    },
  ];
}

function riskFindings({ small, large }: Analysis): Finding[] {
  const [headline, check] = large.risks;
  const { dates } = headline.history.risk;
  const joint = headline.history.risk.column("joint");
  const peak = argMax(joint);
  const around = ({ history: { risk } }: RiskLine, measure: Measure): number[] =>
    AROUND_OMT.map(([from, to]) =>
      meanOf(risk.column(measure).filter((_, t) => risk.dates[t] >= from && risk.dates[t] <= to)),
    );
  const change = (line: RiskLine, measure: Measure): string => {
    const [before, after] = around(line, measure);
    return `from ${percent(before, 1)} to ${percent(after, 1)}`;
  };
  const kept = (measure: Measure): number => around(headline, measure)[1] / around(headline, measure)[0];
  const checked = meanRatio(headline, check, "joint");
  const approximation = meanRatio(small.risks[0], small.risks[1], "joint");
  const lineOf = (model: string): RiskLine => large.risks.find(({ fit }) => modelName(fit) === model) ?? headline;
  const blocks = meanRatio(headline, lineOf("BEq[3]"), "joint");
  const skew = meanRatio(headline, lineOf("BEq[1]-t"), "conditional");
  const equity = "our default probabilities come from equity volatility";
  return [
    {
      claim: "The cLLN works well even for ten banks",
      expected: "close to simulation",
      found: `on average ${percent(approximation)} of the exact joint risk`,
      holds: Math.abs(approximation - 1) < 0.1,
      reason: "it leaves out the firms' own risk, and asks for more than 3 defaults where the event is 3 or more",
    },
    {
      claim: "The cLLN works well for the large panel",
      expected: "not checked",
      found: `on average ${percent(check.method === "clln" ? 1 / checked : checked)} of the exact joint risk`,
      holds: Math.abs(checked - 1) < 0.1,
      reason: "it leaves out the firms' own risk, which still counts with so few firms",
    },
    {
      claim: "One and three blocks give similar joint risk",
      expected: "strikingly similar",
      found: `a ratio of ${blocks.toFixed(2)} in the means`,
      holds: Math.abs(blocks - 1) < 0.15,
    },
    {
      claim: "Joint risk peaks in the sovereign debt crisis",
      expected: "2011 to 2012",
      found: dates[peak],
      holds: /^201[12]/.test(dates[peak]),
      reason: `${equity}, which peaked earlier`,
    },
    {
      claim: "Joint risk falls sharply after the OMT announcements",
      expected: "to a fraction",
      found: `${change(headline, "joint")}; ${change(check, "joint")} by the check (${lineName(check)})`,
      holds: kept("joint") < 0.5,
      reason: `it falls by less than half, and ${equity}`,
    },
    {
      claim: "Conditional risk does not fall with it",
      expected: "stays high",
      found: change(headline, "conditional"),
      holds: kept("conditional") > Math.max(0.75, kept("joint")),
    },
    {
      claim: "Skewness raises conditional risk",
      expected: "considerably",
      found: `by ${percent(skew - 1)} of its mean`,
      holds: skew > 1.1,
      reason: "by less than a tenth",
    },
    {
      claim: "The level of joint risk",
      expected: "from Moody's EDFs",
      found: `at most ${percent(joint[peak], 1)}`,
      reason: "the EDFs are proprietary",
    },
  ];
}

function truthFindings({ small, large }: Analysis, truth: FirmTruth): Finding[] {
  const keys = ["A", "B", "omega", "nu", "gamma"] as const;
  return [small, large].flatMap(({ sample, blocks: [fit], comparison }): Finding[] => {
    const firms = `${sample.returns.names.length} firms, ${sample.size} sample`;
    const off = keys.filter(
      (key) => !(Math.abs(fit.parameters[key] - truth.parameters[key]) <= 3 * fit.standardErrors[key]),
    );
    const rows = [...sample.returns.dates.keys()].filter((t) => isPresent(comparison.averages[0][t]));
    const tie = correlation(
      rows.map((t) => comparison.averages[0][t]),
      rows.map((t) => truth.correlation[sample.returns.dates[t]]),
    );
    return [
      {
        claim: `${firms}: ${symbols(keys)}`,
        expected: listed(keys.map((key) => truth.parameters[key])),
        found: listed(keys.map((key) => fit.parameters[key])),
        holds: off.length === 0,
        reason: `${symbols(off)} beyond three standard errors, which leave out the margins' error`,
      },
      {
        claim: `${firms}: the path of the correlation`,
        expected: "a correlation above 0.7 with the true path",
        found: tie.toFixed(2),
        holds: tie > 0.7,
      },
    ];
  });
}

/** The paper beside our result, or for simulated data the truth. None for other samples than the paper's. */
export function findings(analysis: Analysis): Table[] {
  const { truth, isPaperSample } = analysis.small.sample.data;
  const basis = provenanceOf(basisOf(analysis.small), basisOf(analysis.large));
  if (truth) return [findingsTable(truthFindings(analysis, truth), basis, [])];
  const rule =
    "Estimates are reproduced if within three of the paper's standard errors, and shares if within ten points. Falls compare the half-years before 26 July and after 6 September 2012.";
  if (!isPaperSample) return [];
  const changed = changedSettings(analysis.large.sample.settings, PAPER_SETTINGS, ["atLeast", "method", "weights"]);
  const all = [...dependenceFindings(analysis), ...riskFindings(analysis)];
  return [findingsTable(all, provenanceOf(basis, changed), [rule, REASONS_NOTE])];
}
