/** The tables that `display` shows for the spillover measures of one date. */
import type { MeasureResult } from "../../measures/spillovers/moment.js";
import type { ScenarioResult, SpilloverIndices } from "../../measures/spillovers/scenarios.js";
import type { ShortfallNetwork } from "../../measures/spillovers/shortfall-network.js";
import type { BankingStability } from "../../measures/spillovers/stability.js";
import type { Vulnerability } from "../../measures/spillovers/vulnerability.js";
import { argMax } from "../../numerics/vectors.js";
import { percent } from "../../runtime/text.js";
import type { Table, TableCell } from "../exhibit.js";
import { fixed, significant, significantWithError, type TableSpec, table } from "./table.js";

type Content = Omit<TableSpec, "basis">;

const INDICES =
  "The financial spillover index (FSI) is the expected number of firms in distress beyond the usual number, so higher is worse. The financial index of joint distress (FIJD) is the firms' weighted expected return in the scenario.";

function scenarioContent({ scenario }: ScenarioResult): Content {
  const columns = ["Firm", "P(distress)", "Adds to the FSI", "Expected return", "Adds to the FIJD"];
  if (!scenario) return { title: "No feasible scenario", columns, rows: [] };
  const lists = [
    scenario.distressProbabilities,
    scenario.fsiContributions,
    scenario.expectedReturns,
    scenario.fijdContributions,
  ];
  return {
    title: `Given the distress of ${scenario.firms.join(", ")}`,
    columns,
    rows: [
      ...scenario.affected.map((name, j) => [name, ...lists.map((list) => significant(list[j]))]),
      [
        "All",
        significantWithError(scenario.grossFsi),
        significantWithError(scenario.fsi),
        "",
        significantWithError(scenario.fijd),
      ],
    ],
    notes: [`The scenario has a probability of ${significantWithError(scenario.probability).text}.`, INDICES],
  };
}

function pairsContent({ pairs }: SpilloverIndices): Content {
  return {
    title: "Spillovers in the worst scenarios",
    columns: [
      "From",
      "To",
      ...["FSI", "FIJD"].flatMap((group) => ["Value", "Firms in distress"].map((heading) => ({ heading, group }))),
    ],
    rows: pairs.map((pair) => [
      pair.from,
      pair.to,
      ...(["fsi", "fijd"] as const).flatMap((index): TableCell[] => {
        const scenario = pair[index];
        return scenario
          ? [significantWithError(scenario[index]), scenario.firms.join(", ")]
          : [fixed(NaN, 0), "No feasible scenario"];
      }),
    ]),
    notes: [INDICES],
  };
}

function vulnerabilityContent({ names, values, standardErrors, contributions }: Vulnerability): Content {
  const largest = (shares: readonly number[], j: number): string =>
    shares[j] > 0 ? `${names[j]} ${percent(shares[j])}` : "";
  return {
    title: "Vulnerability index",
    columns: ["Firm", "Index", "Largest contribution"],
    rows: names.map((name, i) => [
      name,
      significantWithError({ value: values[i], standardError: standardErrors[i] }),
      largest(contributions[i], argMax(contributions[i])),
    ]),
  };
}

function networkContent({ firms }: ShortfallNetwork): Content {
  return {
    title: "Network of expected shortfall",
    columns: ["Firm", "Expected shortfall", "Share covered", "In-degree", "First partners"],
    rows: firms.map(({ name, expectedShortfall, coverage, inDegree, partners, shares }) => [
      name,
      significantWithError(expectedShortfall),
      significantWithError(coverage),
      fixed(inDegree, 2),
      partners
        .slice(0, 3)
        .map((partner, m) => `${partner} ${percent(shares[m].value)}`)
        .join(", "),
    ]),
  };
}

function stabilityContent(result: BankingStability): Content {
  const rows = result.groups.map(({ name, jpod, bsi }) => [
    name,
    significantWithError(jpod),
    significantWithError(bsi),
  ]);
  return {
    title: "Joint probability of distress (JPoD) and banking stability index (BSI)",
    columns: ["Group", "JPoD", "BSI"],
    rows,
  };
}

function tableOf<R extends MeasureResult>(contentOf: (result: R) => Content, hasReturns: boolean) {
  return (result: R): Table => {
    const { title, notes = [], ...content } = contentOf(result);
    const how = result.method === "simulation" ? "By simulation, with standard errors in brackets." : "By quadrature.";
    const unit = result.sharesOfValue
      ? "Returns are changes in value, so −0.1 is a loss of 10%."
      : "Returns are in the units of the data.";
    const all = [...notes, ...(hasReturns ? [unit] : []), how];
    return table({ ...content, title: `${title}, after ${result.date}`, notes: all, basis: [result] });
  };
}

export const SPILLOVER_TABLES = {
  distressScenario: tableOf(scenarioContent, true),
  worstScenario: tableOf(scenarioContent, true),
  spilloverIndices: tableOf(pairsContent, true),
  vulnerabilityIndex: tableOf(vulnerabilityContent, false),
  shortfallNetwork: tableOf(networkContent, true),
  bankingStability: tableOf(stabilityContent, false),
};
