/** The paper's findings, or the simulation's truth, beside an analysis. Every verdict is computed. */
import type { SpreadsTruth } from "../../datasets/simulated-spreads.js";
import type { Table } from "../../exhibits/exhibit.js";
import { SCORE_LABELS } from "../../exhibits/tables/comparison.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import type { Score } from "../../forecast/rolling/record.js";
import { undecidedScores } from "../../forecast/rolling/undecided.js";
import { argMax, isPresent, range } from "../../numerics/vectors.js";
import { imputeGaps } from "../../panel/impute.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { percent } from "../../runtime/text.js";
import { mean } from "../../statistics/summaries.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import type { Sample } from "./data.js";
import { basisOf, raisedBy } from "./exhibits/common.js";
import { correlationsOf } from "./exhibits/spreads.js";
import { bestOf, fitOf, type InSample, type ModelFit, undecidedOf } from "./in-sample.js";
import { ALL, MODEL_LABELS, type ModelName } from "./models.js";
import { PUBLISHED } from "./published.js";
import { PAPER_SETTINGS, STRUCTURES, type Structure } from "./settings.js";
import { type Analysis, forecastLabel } from "./steps.js";

const OTHER_DATA = "the banks and years differ";
const STALE_DATA = "the banks and years differ, and a second factor can imitate our many stale quotes";
const STARTS_DISAGREE = "the starts of a search disagree by more than the gap";
const UNDECIDED = ", but undecided between starts";

function bicFinding(claim: string, inSample: InSample, region: string, expected: ModelName, reason: string): Finding {
  const best = bestOf(inSample, region) as ModelFit;
  const gap = (fitOf(inSample, expected, region)?.bic ?? NaN) - best.bic;
  const holds = best.model === expected;
  const isOpen = undecidedOf(inSample, region).some(
    ({ leads, behind }) => leads && (holds || behind.label === MODEL_LABELS[expected]),
  );
  return {
    claim,
    expected: MODEL_LABELS[expected],
    found: MODEL_LABELS[best.model] + (holds ? "" : `, by ${formatNumber(gap, 0)}`) + (isOpen ? UNDECIDED : ""),
    holds,
    reason: isOpen ? STARTS_DISAGREE : reason,
  };
}

export function bestOutOfSample(
  { comparison: { models } }: Pick<Analysis, "comparison">,
  region: string = ALL,
  score: Score = "copula",
): Structure {
  return STRUCTURES.find(
    (own) => models[forecastLabel(own, region)]?.versusBest[score].best === forecastLabel(own, region),
  ) as Structure;
}

function scoreFinding(analysis: Analysis, region: string, expected: Structure, reason?: string): Finding {
  const best = bestOutOfSample(analysis, region);
  const p = analysis.comparison.models[forecastLabel(expected, region)]?.versusBest.copula.pValue ?? NaN;
  const isOpen = undecidedScores(analysis.comparison.models).some(
    ({ ahead, behind }) =>
      ahead.label === `"${forecastLabel(best, region)}"` &&
      (best === expected || behind.label === `"${forecastLabel(expected, region)}"`),
  );
  return {
    claim: `Best log score out of sample: ${region}`,
    expected: MODEL_LABELS[expected],
    found: MODEL_LABELS[best] + (best === expected ? "" : ` (p = ${formatNumber(p, 3)})`) + (isOpen ? UNDECIDED : ""),
    holds: best === expected,
    reason: p > 0.05 ? "the two do not differ significantly" : isOpen ? STARTS_DISAGREE : reason,
  };
}

/** The winners by one of the other two scores, in all regions at once. */
function otherScoreFinding(analysis: Analysis, score: Score, published: Readonly<Record<string, Structure>>): Finding {
  const regions = Object.keys(published);
  const best = regions.map((region) => bestOutOfSample(analysis, region, score));
  const labels = (models: readonly Structure[]): string => models.map((model) => MODEL_LABELS[model]).join("; ");
  return {
    claim: `Best ${SCORE_LABELS[score].toLowerCase()} out of sample: ${regions.join("; ")}`,
    expected: labels(Object.values(published)),
    found: labels(best),
    holds: regions.every((region, r) => best[r] === published[region]),
    reason: OTHER_DATA,
  };
}

function tLinksFinding({ inSample }: Analysis, expected: string): Finding {
  const links = STRUCTURES.flatMap((model) => fitOf(inSample, model) ?? []).flatMap(({ links: own, banks }) =>
    own.filter(({ from, to }) => banks.includes(from) !== banks.includes(to)),
  );
  const share = links.filter(({ copula }) => copula.family === "t").length / links.length;
  return {
    claim: "Most links from a bank to a factor are Student t",
    expected,
    found: percent(share),
    holds: share > 0.5,
    reason: OTHER_DATA,
  };
}

function dataFindings({ data: { main }, margins, inSample }: Analysis): Finding[] {
  const { names, values } = correlationsOf(main);
  const [within, across] = [true, false].map((same) =>
    mean(
      names.flatMap((a, i) =>
        range(0, i)
          .filter((j) => (main.groups[a] === main.groups[names[j]]) === same)
          .map((j) => values[i][j]),
      ),
    ),
  );
  const negative = names.filter((name) => margins.fits[name].parameters.gamma < 0).length;
  const passing = names.filter((name) =>
    Object.values(margins.diagnostics[name]).every(({ pValue }) => pValue > 0.01),
  ).length;
  const gaussian = Math.min(
    ...(["two-factor-gaussian", "full-gaussian"] as const).map((model) => fitOf(inSample, model)?.bic ?? NaN),
  );
  const gain = gaussian - (bestOf(inSample) as ModelFit).bic;
  return [
    {
      claim: "Correlations are higher within regions than across",
      expected: "yes",
      found: `${formatNumber(within, 2)} against ${formatNumber(across, 2)}`,
      holds: within > across,
    },
    {
      claim: "Falls in spreads raise volatility less than rises do (γ < 0)",
      expected: "14 of 15",
      found: `${negative} of ${names.length}`,
      holds: negative > 0.75 * names.length,
      reason: OTHER_DATA,
    },
    {
      claim: "The margins pass all six tests, at 1%",
      expected: "15 of 15",
      found: `${passing} of ${names.length}`,
      holds: passing === names.length,
      reason: "over a tenth of our changes are exactly zero, which no continuous law fits",
    },
    {
      claim: "The Gaussian benchmarks lose, for all banks",
      expected: "by 3,608 in BIC",
      found: `by ${formatNumber(gain, 0)}`,
      holds: gain > 0,
    },
  ];
}

/** The highest average PD among the dates from one to another, and its date. */
function peakOf({ distress }: Analysis, from: string, to: string): { date: string; value: number } {
  const risks = distress.history.risks.filter(({ date }) => date >= from && date <= to);
  const averages = risks.map(({ probabilities }) => mean(probabilities.map(({ value }) => value)));
  return { date: risks[argMax(averages)]?.date ?? "–", value: averages[argMax(averages)] ?? NaN };
}

function riskFindings(analysis: Analysis): Finding[] {
  const calm = peakOf(analysis, "2021-01-01", "2021-12-31");
  const peaks = [
    ["the pandemic", "2020-03-01", "2020-04-30"],
    ["the rate rises", "2022-01-01", "2022-12-31"],
    ["the banking panic", "2023-03-01", "2023-05-01"],
  ];
  const { oneFactor, factorVine } = analysis.channels;
  const totals = (a: number, b: number): string => `${formatNumber(a, 1)} and ${formatNumber(b, 1)}`;
  return [
    ...peaks.map(([name, from, to]): Finding => {
      const { date, value } = peakOf(analysis, from, to);
      const testable = isPresent(value + calm.value);
      return {
        claim: `The average PD peaks in ${name}, at twice the highest of 2021 or more`,
        expected: "a peak",
        found: testable ? `${percent(value)} on ${date}, against ${percent(calm.value)}` : "–",
        holds: testable ? value >= 2 * calm.value : undefined,
        reason: testable ? OTHER_DATA : "these settings leave out the dates",
      };
    }),
    {
      claim: "Links between banks move total connectedness by under 2 points",
      expected: totals(PUBLISHED.totalConnectedness.oneFactor, PUBLISHED.totalConnectedness.factorVine),
      found: totals(oneFactor.total, factorVine.total),
      holds: Math.abs(oneFactor.total - factorVine.total) < 2,
      reason: OTHER_DATA,
    },
    {
      claim: "Credit Suisse's expected spread rises before its failure",
      expected: "to 400 basis points",
      found: "–",
      reason: "no public set has the bank",
    },
  ];
}

function paperFindings(analysis: Analysis): Finding[] {
  const { inSample, appendix } = analysis;
  return [
    ...dataFindings(analysis),
    tLinksFinding(analysis, "the vast majority"),
    ...Object.entries(PUBLISHED.bestByBic).map(([region, model]) =>
      bicFinding(`Lowest BIC: ${region}`, inSample, region, model, STALE_DATA),
    ),
    ...Object.entries(PUBLISHED.bestByLogScore).map(([region, model]) =>
      scoreFinding(analysis, region, model, STALE_DATA),
    ),
    otherScoreFinding(analysis, "conditional", PUBLISHED.bestByConditionalLikelihood),
    otherScoreFinding(analysis, "variogram", PUBLISHED.bestByVariogram),
    ...riskFindings(analysis),
    ...(appendix
      ? [
          bicFinding(
            "Lowest BIC in higher dimensions",
            appendix.inSample,
            ALL,
            PUBLISHED.bestInHighDimensions,
            "our banks are all European, and their spreads subordinated",
          ),
        ]
      : []),
  ];
}

const rootMeanSquare = (errors: readonly number[]): number => Math.sqrt(mean(errors.map((error) => error ** 2)));

function imputationFinding({ spreads }: Sample, { complete }: SpreadsTruth): Finding {
  const truth = complete.between(spreads.dates[0]);
  const [bridge, linear] = (["bridge", "linear"] as const).map((method) => {
    const filled = imputeGaps(spreads, { method });
    const errors = spreads.names.flatMap((name) => {
      const [given, known] = [spreads.column(name), truth.column(name)];
      return filled.column(name).flatMap((value, t) => (isPresent(given[t]) ? [] : Math.log(value / known[t])));
    });
    return rootMeanSquare(errors.filter(isPresent));
  });
  return {
    claim: "Imputed spreads are nearer the hidden ones than a straight line",
    expected: "an error of 0",
    found: `${percent(bridge, 1)} against ${percent(linear, 1)}`,
    holds: bridge < linear,
  };
}

function truthFindings(analysis: Analysis, truth: SpreadsTruth): Finding[] {
  const { inSample, appendix, data } = analysis;
  const errors = (fitOf(inSample, "bi-factor")?.links ?? []).map(({ from, to, given, tau }) => {
    const taus = given.length === 0 ? truth.commonTaus : truth.groupTaus;
    return tau.mean - (taus[from] ?? taus[to]);
  });
  const crisis = data.recent?.truth?.crisis ?? truth.crisis;
  const [peak, during] = [peakOf(analysis, "0000", "9999"), peakOf(analysis, crisis.from, crisis.to)];
  return [
    bicFinding("Lowest BIC for all banks", inSample, ALL, "bi-factor", ""),
    {
      claim: "Kendall's τ of its links, to a root mean square error of 0.1",
      expected: "0",
      found: formatNumber(rootMeanSquare(errors), 3),
      holds: rootMeanSquare(errors) <= 0.1,
    },
    tLinksFinding(analysis, "all"),
    scoreFinding(analysis, ALL, "bi-factor"),
    ...(isPresent(during.value)
      ? [
          {
            claim: "The average PD is highest in the crisis",
            expected: `${crisis.from} to ${crisis.to}`,
            found: peak.date,
            holds: peak.date === during.date,
          },
        ]
      : []),
    ...(data.wide?.truth ? [imputationFinding(data.wide, data.wide.truth)] : []),
    ...(appendix ? [bicFinding("Lowest BIC in higher dimensions", appendix.inSample, ALL, "bi-factor", "")] : []),
  ];
}

/** Nothing for the user's own data, which have neither a paper nor a known truth. */
export function findings(analysis: Analysis): Table[] {
  const { data, settings } = analysis;
  if (!data.isReplication) return [];
  const spreads = provenanceOf(...[data.main, data.recent, data.wide].flatMap((sample) => sample?.spreads ?? []));
  const basis = basisOf(spreads, ...raisedBy(analysis));
  if (data.main.truth) return [findingsTable(truthFindings(analysis, data.main.truth), basis, [])];
  const changed = changedSettings(settings, PAPER_SETTINGS, [
    "families",
    "structure",
    "stale",
    "holdOut",
    "horizon",
    "date",
    "lastRows",
  ]);
  const notes = ["BICs are those of the full sample.", REASONS_NOTE];
  return [findingsTable(paperFindings(analysis), provenanceOf(basis, changed), notes)];
}
