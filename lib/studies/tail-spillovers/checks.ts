/** The quadrature beside simulation, and the greedy search beside the exhaustive one. */
import { selectFirms } from "../../forecast/history.js";
import { type SpilloverHistory, spilloverHistory } from "../../measures/spillovers/history.js";
import type { Measured } from "../../measures/spillovers/law.js";
import { SCENARIO_INDICES, type ScenarioIndex } from "../../measures/spillovers/scenarios.js";
import { shortfallNetwork } from "../../measures/spillovers/shortfall-network.js";
import { isPresent } from "../../numerics/vectors.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { type AnyResults, chosenWeek, measureOptions, weekOptions } from "./measures.js";
import { firstOfEach } from "./sample.js";
import type { Settings } from "./settings.js";

export interface Comparison {
  readonly measure: string;
  readonly region: string;
  readonly quadrature: number;
  readonly simulation: Measured;
}

export interface Checks {
  readonly date: string;
  readonly paths: number;
  readonly comparisons: readonly Comparison[];
  /** For each pair of regions and week that has a scenario: the share by which a search's index falls short. */
  readonly shortfalls: readonly {
    readonly search: string;
    readonly index: ScenarioIndex;
    readonly shares: readonly number[];
  }[];
  readonly weeksApart: number;
}

/** A JPoD that expects fewer draws has no reliable standard error. */
const LEAST_DRAWS = 30;
export const EXHAUSTED_FIRMS = 12;
const QUICK_SEARCHES = ["greedy", "restarts"] as const;

const pathsOf = ({ full }: Settings): number => (full ? 100_000 : 20_000);

/** The scenarios are those that the quadrature chose. A search among draws would favour their noise. */
async function indexComparisons(results: AnyResults, week: number, options: RunOptions): Promise<Comparison[]> {
  const { sample, settings, history, forecasts } = results;
  const chosen = SCENARIO_INDICES.flatMap((index) =>
    history.groups.flatMap((to) => {
      const pair = history.scenarios.find((one) => one.index === index && one.to === to && one.scenarios[week]);
      return pair ? [{ ...pair, label: `${index} ${to}`, firms: pair.scenarios[week]?.firms ?? [] }] : [];
    }),
  );
  const drawn = await spilloverHistory([forecasts[week]], {
    ...measureOptions(sample, settings),
    scenarios: Object.fromEntries(chosen.map(({ label, firms }) => [label, firms])),
    measures: ["vulnerability", "stability"],
    ...{ method: "simulation", paths: pathsOf(settings), seed: settings.seed, ...options },
  });
  const compare = (measure: string, region: string, exact: string, simulated: string = exact): Comparison[] => {
    if (!drawn.series.names.includes(simulated)) return [];
    const [value, standardError] = [drawn.series, drawn.standardErrors].map(
      (panel) => panel?.column(simulated)[0] ?? NaN,
    );
    return [{ measure, region, quadrature: history.series.column(exact)[week], simulation: { value, standardError } }];
  };
  return [
    ...chosen.flatMap(({ index, from, to, label }) =>
      compare(index.toUpperCase(), `${from} to ${to}`, `${index}/${from}/${to}`, `${index}/${label}/${to}`),
    ),
    ...Object.entries({ vi: "Vulnerability index", jpod: "JPoD", bsi: "BSI" }).flatMap(([key, measure]) =>
      history.groups.flatMap((region) => compare(measure, region, `${key}/${region}`)),
    ),
  ];
}

/** The first firm of each region to which both methods give the same partners. */
async function networkComparisons(results: AnyResults, week: number, options: RunOptions): Promise<Comparison[]> {
  const { sample, settings, history, forecasts, network } = results;
  const drawn = await shortfallNetwork(forecasts[week], {
    ...weekOptions(results, history.dates[week]),
    ...{ method: "simulation", paths: pathsOf(settings), seed: settings.seed, ...options },
  });
  return history.groups.flatMap((region) => {
    const i = network.firms.findIndex(
      ({ name, partners }, j) =>
        sample.regions[name] === region &&
        partners.length > 0 &&
        partners.every((partner) => drawn.firms[j].partners.includes(partner)),
    );
    if (i < 0) return [];
    const { name, coverage } = network.firms[i];
    return [
      {
        measure: "Shortfall covered",
        region: `${name} (${region})`,
        quadrature: coverage.value,
        simulation: drawn.firms[i].coverage,
      },
    ];
  });
}

function shortfallsOf(greedy: SpilloverHistory, best: SpilloverHistory, index: ScenarioIndex): number[] {
  return best.series.names
    .filter((name) => name.startsWith(`${index}/`))
    .flatMap((name) => {
      const found = greedy.series.column(name);
      return best.series.column(name).map((value, t) => Math.abs(1 - found[t] / value));
    })
    .filter(isPresent);
}

export function checks(results: AnyResults, options: RunOptions = {}): Promise<Checks> {
  const { sample, settings, forecasts } = results;
  const week = chosenWeek(results);
  const weeksApart = settings.full ? 4 : 26;
  const firms = firstOfEach(sample.regions, EXHAUSTED_FIRMS);
  const some = forecasts
    .filter((_, t) => (t - week) % weeksApart === 0)
    .map((forecast) => selectFirms(forecast, firms));
  const searching = { ...measureOptions(sample, settings), scenarios: {}, measures: ["spillovers"] as const };
  return runTask("Checks", options, async (task) => {
    const comparisons = [
      ...(await indexComparisons(results, week, task.part(0, 0.3))),
      ...(await networkComparisons(results, week, task.part(0.3, 0.6))),
    ];
    const best = await spilloverHistory(some, { ...searching, search: "exhaustive", ...task.part(0.6, 0.9) });
    const shortfalls: Checks["shortfalls"][number][] = [];
    for (const search of QUICK_SEARCHES) {
      const found = await spilloverHistory(some, { ...searching, search, ...task.part(0.9, 0.9) });
      shortfalls.push(
        ...SCENARIO_INDICES.map((index) => ({ search, index, shares: shortfallsOf(found, best, index) })),
      );
    }
    return {
      date: forecasts[week].date,
      paths: pathsOf(settings),
      comparisons: comparisons.filter(
        ({ measure, quadrature }) => measure !== "JPoD" || quadrature * pathsOf(settings) >= LEAST_DRAWS,
      ),
      shortfalls,
      weeksApart,
    };
  });
}
