/** The FSI and the FIJD, and the scenarios behind them. */
import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table, TableCell } from "../../../exhibits/exhibit.js";
import { fixed, table } from "../../../exhibits/tables/table.js";
import type { ScenarioHistory } from "../../../measures/spillovers/history.js";
import { SCENARIO_INDICES, type ScenarioIndex } from "../../../measures/spillovers/scenarios.js";
import { isPresent, sum } from "../../../numerics/vectors.js";
import { counted } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import { type Heading, inParts } from "../../parts.js";
import { chosenWeek, type Measures, NAMED_SCENARIO, namedScenario } from "../measures.js";
import { membersOf } from "../sample.js";
import { formsIn, type Index, indexValues, meansOnCommonWeeks, pairsIn, SCALES } from "../series.js";
import {
  basisOf,
  codesNotes,
  distressNote,
  eventsOf,
  formName,
  headingOf,
  INDICES_NOTE,
  listed,
  regionInText,
  regionName,
  scenarioNote,
  weightsNote,
} from "./common.js";

const INDICES = {
  grossFsi: { chart: 2, name: "Financial spillover index (FSI)", unit: "Firms in distress" },
  fsi: { chart: 2, name: "Financial spillover index (FSI)", unit: "More firms in distress" },
  fijd: { chart: 8, name: "Financial index of joint distress (FIJD)", unit: "Weekly log return, %" },
};

function notesOf(measures: Measures, index: Index): string[] {
  const meaning = {
    grossFsi:
      "The gross FSI is how many of a region's firms are expected in distress, given the scenario that raises this most.",
    fsi: "The net FSI is how many more of a region's firms are expected in distress, given the scenario that raises this most.",
    fijd: `The FIJD is the expected log return of a region's firms, given the scenario that lowers it most. ${weightsNote(measures.sample)}`,
  };
  return [`${meaning[index]} ${scenarioNote(measures)} ${distressNote(measures)}`];
}

function indexCharts(measures: Measures, index: Index): Figure[] {
  const { sample, history } = measures;
  const { chart, name, unit } = INDICES[index];
  const pairs = pairsIn(measures, index);
  const id = `chart-${chart}${index === "grossFsi" ? "-gross" : ""}`;
  const title = `Chart ${chart}. ${name}${index === "fijd" ? "" : `, ${formName(sample, index)}`}`;
  return inParts(history.groups, 5, headingOf(sample, id, title), (part, heading) =>
    timeChart({
      ...heading,
      order: history.groups.map((region) => regionName(sample, region)),
      panes: part.map((to) => ({
        title: `Effect on ${regionInText(sample, to)} (${counted(membersOf(sample.regions, to).length, "firm")})`,
        unit,
        lines: pairs
          .filter((pair) => pair.to === to)
          .map(({ from }) => ({
            name: regionName(sample, from),
            dates: history.dates,
            values: indexValues(measures, index, from, to),
          })),
      })),
      events: eventsOf(measures),
      notes: [
        "A line's colour is the region where the scenario lies. A gap is a week with no feasible scenario.",
        ...notesOf(measures, index),
      ],
      basis: [basisOf(measures)],
    }),
  );
}

/** The net FSI, and then the gross one if the history has it. */
export const chart2 = (measures: Measures): Figure[] =>
  formsIn(measures)
    .toReversed()
    .flatMap((form) => indexCharts(measures, form));
export const chart8 = (measures: Measures): Figure[] => indexCharts(measures, "fijd");

export function meansTable(measures: Measures, heading: Heading, notes: readonly string[] = []): Table {
  const { sample, history } = measures;
  const { groups } = history;
  const feasible = groups.map((from) => {
    const { scenarios } = pairsIn(measures, "fsi").find((pair) => pair.from === from) ?? { scenarios: [] };
    return fixed(100 * mean(scenarios.map((scenario) => Number(scenario !== null))), 0);
  });
  const rows = SCENARIO_INDICES.flatMap((index) =>
    groups.map((to): TableCell[] => {
      const { weeks, means } = meansOnCommonWeeks(measures, index, to);
      const most = Math.max(...[...means.values()].map(Math.abs));
      const cells = groups
        .map((from) => means.get(from) ?? NaN)
        .map((value) => fixed(value, 2, Math.abs(value) === most ? "bold" : undefined));
      return [
        index === "fsi" ? "FSI, firms" : "FIJD, log return in %",
        regionName(sample, to),
        fixed(weeks, 0),
        ...cells,
      ];
    }),
  );
  return table({
    ...heading,
    columns: ["Mean of", "Effect on", "Weeks", ...groups.map((from) => ({ heading: from, group: "Scenario in" }))],
    rows: [...rows, ["Weeks with a scenario, %", "", fixed(history.dates.length, 0), ...feasible]],
    notes: [
      ...notes,
      `${INDICES_NOTE} The FSI is the net one, and the gross one ranks the sources alike.`,
      "A row's means are over the weeks in which every source has a feasible scenario, and the largest is bold. A region with more firms offers more scenarios to choose from.",
      ...codesNotes(sample),
      `${scenarioNote(measures)} ${distressNote(measures)} ${weightsNote(sample)}`,
    ],
    basis: [basisOf(measures)],
  });
}

export function answerTable(measures: Measures): Table {
  return meansTable(measures, headingOf(measures.sample, "answer", "Mean spillovers between regions"));
}

function weekTable(measures: Measures, t: number, heading: Heading, pairs: readonly ScenarioHistory[]): Table {
  const { sample } = measures;
  const rows = pairs.map(({ index, from, to, affected, scenarios }): TableCell[] => {
    const scenario = scenarios[t];
    const labels = [index.toUpperCase(), from, to];
    if (!scenario)
      return [
        ...labels,
        fixed(NaN, 0),
        fixed(NaN, 0),
        from === NAMED_SCENARIO ? "Not measurable" : "No feasible scenario",
        "",
      ];
    const { contributions, firms, probability } = scenario;
    const total = sum(contributions.filter(isPresent));
    const largest = [...affected.keys()]
      .filter((j) => isPresent(contributions[j]))
      .sort((a, b) => (contributions[b] - contributions[a]) / total);
    return [
      ...labels,
      fixed(SCALES[index] * total, 2),
      fixed(100 * probability, 2),
      listed(firms, 4),
      largest
        .slice(0, 2)
        .map((j) => `${affected[j]} ${((100 * contributions[j]) / total).toFixed(0)}%`)
        .join(", "),
    ];
  });
  return table({
    ...headingOf(sample, heading.id, `${heading.title}: the week after ${measures.history.dates[t]}`),
    columns: ["Index", "From", "To", "Value", "Probability, %", "Firms in distress", "Largest contributions"],
    rows,
    notes: [
      `The financial spillover index (FSI) is the net one and counts firms. The financial index of joint distress (FIJD) is a log return in percent. ${distressNote(measures)} ${weightsNote(sample)}`,
      ...codesNotes(sample),
    ],
    basis: [basisOf(measures)],
  });
}

/** For each index and affected region, the region whose scenario is worst. */
function worstPairs(measures: Measures, t: number): ScenarioHistory[] {
  return SCENARIO_INDICES.flatMap((index) =>
    measures.history.groups.map((to) => {
      const harm = ({ from }: ScenarioHistory): number =>
        (index === "fsi" ? 1 : -1) * indexValues(measures, index, from, to)[t];
      const pairs = pairsIn(measures, index).filter((pair) => pair.to === to);
      return (
        pairs.filter((pair) => isPresent(harm(pair))).sort((a, b) => harm(b) - harm(a))[0] ?? {
          ...pairs[0],
          from: "Any",
        }
      );
    }),
  );
}

export function worstScenariosTable(measures: Measures): Table {
  const t = chosenWeek(measures);
  return weekTable(
    measures,
    t,
    { id: "worst-scenarios", title: "The worst scenario for each region" },
    worstPairs(measures, t),
  );
}

export function forecastTable(measures: Measures): Table {
  const t = measures.history.dates.length - 1;
  return weekTable(measures, t, { id: "forecast", title: "Forecast of the worst scenarios" }, worstPairs(measures, t));
}

/** The probability and effects of the scenario that the settings name, in every week. None without one. */
export function namedScenarioChart(measures: Measures, from?: string, to?: string): Figure[] {
  const { sample, settings, history } = measures;
  const firms = namedScenario(sample, settings);
  if (!firms) return [];
  const isShown = (_: unknown, t: number): boolean =>
    history.dates[t] >= (from ?? "") && history.dates[t] <= (to ?? "9");
  const dates = history.dates.filter(isShown);
  const [{ scenarios }] = history.scenarios.filter((pair) => pair.from === NAMED_SCENARIO);
  const effects = (index: ScenarioIndex, title: string, unit: string, scale: (region: string) => number) => ({
    title,
    unit,
    lines: history.groups.map((region) => ({
      name: regionName(sample, region),
      dates,
      values: indexValues(measures, index, NAMED_SCENARIO, region)
        .filter(isShown)
        .map((value) => value * scale(region)),
    })),
  });
  const probabilities = scenarios.filter(isShown).map((scenario) => 100 * (scenario?.probability ?? NaN));
  return [
    timeChart({
      ...headingOf(
        sample,
        "named-scenario",
        `If ${listed(firms, 5)} ${firms.length > 1 ? "are all" : "is"} in distress`,
      ),
      panes: [
        effects(
          "fsi",
          "Net financial spillover index (FSI): how many more of each region's firms are then in distress",
          "% of its firms",
          (region) => 100 / membersOf(sample.regions, region).length,
        ),
        effects(
          "fijd",
          "Financial index of joint distress (FIJD): each region's expected log return",
          INDICES.fijd.unit,
          () => 1,
        ),
        {
          title: "Probability of the scenario",
          unit: "Probability, %",
          lines: [{ name: "Probability", dates, values: probabilities }],
        },
      ],
      events: eventsOf(measures),
      notes: [
        `The scenario's own firms count among those of their region. ${distressNote(measures)} ${weightsNote(sample)}`,
      ],
      basis: [basisOf(measures)],
    }),
  ];
}

/** Credit Suisse's last years, from before the pandemic. */
export const CREDIT_SUISSE_YEARS = ["2019-10-01", "2023-06-07"] as const;

export const creditSuisseChart = (measures: Measures): Figure[] => namedScenarioChart(measures, ...CREDIT_SUISSE_YEARS);
