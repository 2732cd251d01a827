import type { RegionsTruth } from "../../datasets/simulated-regions.js";
import type { DatedEvent } from "../../exhibits/charts/time-chart.js";
import type { Weights } from "../../measures/spillovers/baskets.js";
import type { Panel } from "../../panel/panel.js";

export type Labels = Readonly<Record<string, string>>;

/** One panel of firms, with all that the study needs to know of them. */
export interface Sample {
  readonly kind: "large" | "long" | "own";
  /** Weekly log returns, in each firm's own currency. */
  readonly returns: Panel;
  readonly regions: Labels;
  /** The factor of each firm. It is its region's, unless that has too few firms for one. */
  readonly factors: Labels;
  readonly subsectors: Labels;
  /** Within each region. Equal if left out. */
  readonly weights?: Weights | Panel;
  /** In millions of US dollars, for the firms that have them. */
  readonly capitalisations?: Panel;
  /** Firms whose joint distress is measured unless the settings name others. */
  readonly scenario?: readonly string[];
  /** The date of the exhibits of one week, unless the settings give another. */
  readonly date?: string;
  readonly events: readonly DatedEvent[];
  /** For simulated data only. */
  readonly truth?: RegionsTruth;
}

/** The distinct labels, in the order of their first use. */
export function distinct(labels: Labels): string[] {
  return [...new Set(Object.values(labels))];
}

export function membersOf(labels: Labels, label: string): string[] {
  return Object.keys(labels).filter((name) => labels[name] === label);
}

export function restricted<T>(byName: Readonly<Record<string, T>>, names: readonly string[]): Record<string, T> {
  return Object.fromEntries(names.map((name) => [name, byName[name]]));
}

/** The first firms of each region. */
export function firstOfEach(regions: Labels, most: number): string[] {
  return distinct(regions).flatMap((region) => membersOf(regions, region).slice(0, most));
}
