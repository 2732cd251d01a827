/** The paper's findings, or the simulation's truth, beside an analysis. Every verdict is computed. */
import type { Table } from "../../../exhibits/exhibit.js";
import type { MarketDependence } from "../../../measures/stress/dependence.js";
import { withRoot } from "../../../measures/stress/stress-index.js";
import { isSimulated, provenanceOf } from "../../../runtime/provenance.js";
import {
  changedSettings,
  type Finding,
  findingsTable,
  guess,
  REASONS_NOTE,
  type Reason,
  tested,
  uncompared,
  untestable,
} from "../../findings.js";
import { agreement } from "../exhibits/common.js";
import { COUNTRY_NUMBERS } from "../exhibits/countries.js";
import { ADDED_INDICATORS, arePaperMarkets } from "../indicators.js";
import { PUBLISHED } from "../published.js";
import { isInferred } from "../readings.js";
import { PAPER_SETTINGS } from "../settings.js";
import type { AnyAnalysis } from "../steps.js";
import { chiFinding, rollingFinding, staticFinding, tailFinding } from "./dependence.js";
import {
  closenessFinding,
  componentFindings,
  peaksFinding,
  SUBSTITUTES,
  sampleFinding,
  table1Findings,
} from "./markets.js";
import {
  indexPeaksFinding,
  lagsFinding,
  likelihoodFinding,
  regimeFindings,
  thirdOrderFinding,
  unitRootFinding,
} from "./regimes.js";
import { truthFindings } from "./truth.js";

const NO_NUMBERS = "the paper prints no number for it";

/** The baseline of the United States. Where a reading decides a finding, the printed one follows the inferred. */
function baselineFindings(analysis: AnyAnalysis): Finding[] {
  const { data, settings, subindices, statics, dependence, index, orders, regimes, components, readings } = analysis;
  const reading = isInferred(data, settings, index) ? ("inferred" as const) : undefined;
  const printed = readings?.find(({ key }) => key === "printed");
  const one = (finding: Finding): Finding => ({ ...finding, reading });
  const both = (finding: Finding, asPrinted: (reason: Reason) => Finding | undefined): Finding[] => {
    const other = asPrinted(finding.holds ? tested("the inferred reading closes the gap") : SUBSTITUTES);
    return [one(finding), ...(other ? [{ ...other, reading: "printed" as const }] : [])];
  };
  const table4 = (fits: MarketDependence<string>, reason?: Reason): Finding =>
    rollingFinding(fits, PUBLISHED.table4, { exhibit: "Table 4", reason });
  return [
    sampleFinding(subindices),
    ...table1Findings(subindices).flatMap((finding) =>
      finding.claim.startsWith("Standard deviation")
        ? both(finding, (reason) => printed && table1Findings(printed.subindices, "standardDeviation", reason)[0])
        : one(finding),
    ),
    ...both(peaksFinding(subindices), (reason) => printed && peaksFinding(printed.subindices, reason)),
    one(chiFinding(subindices)),
    ...both(staticFinding(statics[0].fit, 0), (reason) => printed && staticFinding(printed.fit, 0, reason)),
    ...[1, 2].map((pair) => one(staticFinding(statics[pair].fit, pair))),
    one(tailFinding(statics)),
    ...both(table4(dependence), (reason) => printed?.dependence && table4(printed.dependence, reason)),
    uncompared({ exhibits: ["Figure 3"], claim: "Kendall's τ through time", why: NO_NUMBERS }),
    one(indexPeaksFinding(index)),
    ...both(unitRootFinding(index), (reason) => printed?.index && unitRootFinding(printed.index, reason)),
    ...both(likelihoodFinding(orders), (reason) => printed?.orders && likelihoodFinding(printed.orders, reason)),
    one(thirdOrderFinding(orders)),
    ...both(lagsFinding(orders), (reason) => printed?.orders && lagsFinding(printed.orders, reason)),
    ...regimeFindings(index, regimes).map(one),
    ...componentFindings(subindices, components).map(one),
  ];
}

function countryFindings({ countries }: AnyAnalysis): Finding[] {
  return (["Japan", "Canada"] as const).flatMap((country) => {
    const { table, tau, index } = COUNTRY_NUMBERS[country];
    const [exhibit, figures] = [`Table ${table}`, [`Figure ${tau}`, `Figure ${index}`]];
    const built = countries?.find((one) => one.country === country)?.built;
    if (!built) {
      const claim = `The copulas and the index of ${country}`;
      return [
        untestable({ exhibits: [exhibit, ...figures], claim, expected: "–", lacks: "this run has no index for it" }),
      ];
    }
    const reason = guess(
      "we lack the corporate spread and some years of the interbank spread, and an AIC near 0 suggests that the paper's forex stress was far less persistent than ours",
    );
    return [
      rollingFinding(built.dependence, PUBLISHED[`table${table}`], { exhibit, of: ` in ${country}`, reason }),
      uncompared({ exhibits: figures, claim: `Kendall's τ and the index of ${country}`, why: NO_NUMBERS }),
    ];
  });
}

function addedFindings({ extended, index, data }: AnyAnalysis): Finding[] {
  if (!extended || JSON.stringify(data.extraIndicators) !== JSON.stringify(ADDED_INDICATORS)) {
    const claim = "The copulas and the index with the added indicators";
    const lacks = "this run does not have the paper's added indicators";
    return [untestable({ exhibits: ["Table 9", "Figure 11", "Figure 12"], claim, expected: "–", lacks })];
  }
  return [
    rollingFinding(extended.dependence, PUBLISHED.table9, { exhibit: "Table 9", of: " with the added indicators" }),
    uncompared({ exhibits: ["Figure 11"], claim: "Kendall's τ with the added indicators", why: NO_NUMBERS }),
    closenessFinding(agreement(index, withRoot(extended.index, index.root ?? false)).pearson, {
      exhibits: ["Figure 12"],
      claim: "The index with the added indicators is largely consistent with the baseline",
      reason: guess("the paper judges by eye, and the two agree less in calm years than in crises"),
    }),
  ];
}

/** The findings on the paper's three markets, in the order of its exhibits. */
export function paperFindings(analysis: AnyAnalysis): Finding[] {
  return [baselineFindings, countryFindings, addedFindings].flatMap((part) => part(analysis));
}

/** Nothing for the user's own data, which have neither a paper nor a known truth. */
export function findings(analysis: AnyAnalysis): Table[] {
  const { data, index, regimes, settings, subindices } = analysis;
  if (!data.isReplication) return [];
  const basis = provenanceOf(index, regimes);
  if (isSimulated(basis)) return [findingsTable(truthFindings(analysis), basis, [])];
  if (!arePaperMarkets(subindices.names)) return [];
  const changed = changedSettings({ ...settings, root: index.root }, { ...PAPER_SETTINGS, root: true }, [
    "from",
    "to",
    "combine",
    "weights",
    "root",
    "window",
    "ranks",
    "families",
    "criterion",
    "lags",
    "switching",
  ]);
  const order =
    "Three values are for banking, securities and forex, or for the pairs banking–securities, banking–forex and securities–forex.";
  return [findingsTable(paperFindings(analysis), provenanceOf(basis, changed), [`${order} ${REASONS_NOTE}`])];
}
