/** What exhibits and findings both read from a history. */
import type { ScenarioHistory } from "../../measures/spillovers/history.js";
import type { ScenarioIndex } from "../../measures/spillovers/scenarios.js";
import { argMax, isPresent } from "../../numerics/vectors.js";
import { mean, median } from "../../statistics/summaries.js";
import type { Measures } from "./measures.js";
import { membersOf } from "./sample.js";

type Measured = Pick<Measures, "sample" | "history">;

/** The FSI as Eq. 4 defines it, and less the usual number of firms in distress, as the paper says that it draws it. */
export type FsiForm = "grossFsi" | "fsi";
export type Index = ScenarioIndex | FsiForm;

/** The FIJD is shown in percent. */
export const SCALES: Readonly<Record<Index, number>> = { grossFsi: 1, fsi: 1, fijd: 100 };

/** A history has the gross form only if it was asked for, as `measureOptions` does. */
export function formsIn({ history }: Measured): FsiForm[] {
  return history.series.names.some((name) => name.startsWith("grossFsi/")) ? ["grossFsi", "fsi"] : ["fsi"];
}

/** The pairs of regions, without the named scenario. Both forms of the FSI have the same scenarios. */
export function pairsIn({ history }: Measured, index: Index): ScenarioHistory[] {
  const searched = index === "fijd" ? "fijd" : "fsi";
  return history.scenarios.filter((pair) => pair.index === searched && history.groups.includes(pair.from));
}

export function indexValues({ history }: Measured, index: Index, from: string, to: string): number[] {
  return history.series.column(`${index}/${from}/${to}`).map((value) => SCALES[index] * value);
}

/** An index of one region, from each source. */
export function linesTo(measures: Measured, index: Index, to: string): Map<string, number[]> {
  const sources = pairsIn(measures, index).filter((pair) => pair.to === to);
  return new Map(sources.map(({ from }) => [from, indexValues(measures, index, from, to)]));
}

/** The mean of an index from each other region to one, over the weeks in which all of them have a scenario. */
export function meansOnCommonWeeks(
  measures: Measured,
  index: Index,
  to: string,
): { weeks: number; means: Map<string, number> } {
  const lines = [...linesTo(measures, index, to)];
  const common = [...measures.history.dates.keys()].filter((t) => lines.every(([, line]) => isPresent(line[t])));
  return {
    weeks: common.length,
    means: new Map(lines.map(([from, line]) => [from, mean(common.map((t) => line[t]))])),
  };
}

/** On each date, the highest of a region's lines, as a share of its firms. NaN where no source has a scenario. */
export function highestFsi(measures: Measured, form: FsiForm, to: string): number[] {
  const [lines, firms] = [[...linesTo(measures, form, to).values()], membersOf(measures.sample.regions, to).length];
  return measures.history.dates.map((_, t) => {
    const values = lines.map((line) => line[t]);
    return (values[argMax(values)] ?? NaN) / firms;
  });
}

export const LEVELS = ["lowest", "median", "highest"] as const;
export type Level = (typeof LEVELS)[number];

/** Over all of a region's lines in Chart 2, as shares of its firms. `peak` is the date of the highest. */
export function fsiLevels(measures: Measured, form: FsiForm, to: string): Record<Level, number> & { peak?: string } {
  const firms = membersOf(measures.sample.regions, to).length;
  const shares = Float64Array.from([...linesTo(measures, form, to).values()].flat(), (value) => value / firms)
    .filter(isPresent)
    .sort();
  return {
    lowest: shares[0] ?? NaN,
    median: median(shares),
    highest: shares.at(-1) ?? NaN,
    peak: shares.length > 0 ? measures.history.dates[argMax(highestFsi(measures, form, to))] : undefined,
  };
}

/** On each date, how many of the scenario's firms are of a subsector. */
export function countsOf({ sample }: Measured, { scenarios }: ScenarioHistory, subsector: string): number[] {
  return scenarios.map(
    (scenario) => scenario?.firms.filter((firm) => sample.subsectors[firm] === subsector).length ?? 0,
  );
}

export function meanOf({ history }: Measured, name: string): number {
  return mean(history.series.column(name).filter(isPresent));
}

/** An index as a share: the net FSI of the affected region's firms, and the FIJD as a decimal log return. */
export function shareValues({ sample, history }: Measured, index: ScenarioIndex, from: string, to: string): number[] {
  const scale = index === "fsi" ? membersOf(sample.regions, to).length : 1;
  return history.series.column(`${index}/${from}/${to}`).map((value) => value / scale);
}

/** On each date, the mean of the lines that have a value. */
export function meanLine({ history }: Measured, lines: readonly (readonly number[])[]): number[] {
  return history.dates.map((_, t) => mean(lines.map((line) => line[t]).filter(isPresent)));
}

/** On each date, the mean of `shareValues` over the pairs of regions that have a scenario. */
export function overallShares(measures: Measured, index: ScenarioIndex): number[] {
  const lines = pairsIn(measures, index).map(({ from, to }) => shareValues(measures, index, from, to));
  return meanLine(measures, lines);
}

/** Over the weeks in which a region has a scenario, the share in which it is the same for every affected region. */
export function sameScenarioShare(pairs: readonly ScenarioHistory[]): number {
  const weeks = pairs[0].scenarios.map((_, t) => pairs.flatMap(({ scenarios }) => scenarios[t] ?? []));
  const kinds = weeks.map((week) => new Set(week.map(({ firms }) => JSON.stringify(firms.toSorted()))).size);
  return mean(kinds.filter((count) => count > 0).map((count) => Number(count === 1)));
}
