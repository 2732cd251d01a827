import { DEFAULT_FAMILIES } from "../../copulas/pair/registry.js";
import type { DatedEvent } from "../../exhibits/charts/time-chart.js";
import { checkEvents } from "../../exhibits/charts/time-chart.js";
import { cdsDefaultProbabilities } from "../../measures/default/cds.js";
import { checkDate } from "../../panel/dates.js";
import { checkChoice, checkChoices, checkInteger } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { withChanges } from "../settings.js";

export const STRUCTURES = ["one-factor", "two-factor", "bi-factor", "nested", "factor-vine"] as const;
export type Structure = (typeof STRUCTURES)[number];
const FAMILIES = ["independence", ...DEFAULT_FAMILIES] as const;

export interface Settings {
  /** The candidates for every link. */
  readonly families: readonly (typeof FAMILIES)[number][];
  /** Behind the forecasts of distress. Undefined for the bi-factor copula if there are regions, and else the factor-vine. */
  readonly structure: Structure | undefined;
  /** Whether a quote that repeats the day before's is kept, or taken as missing and imputed. */
  readonly stale: "keep" | "impute";
  /** Of equal length, for Table 3. Undefined for four. Without `full`, your own data then get only the last, and the replication's keep the full sample's families. */
  readonly subsamples: number | undefined;
  /** The last rows, which are forecast. At most half of the rows are. */
  readonly holdOut: number;
  /** In rows. Undefined for 20 with `full`, and else 500. */
  readonly refitEvery: number | undefined;
  readonly horizon: number;
  readonly paths: number;
  /** Of Tables 5 and 6. Undefined for the paper's, or the last of your own data. */
  readonly date: string | undefined;
  /** Marked in the charts. Undefined for the replication's, and for none on your own data. */
  readonly events?: readonly DatedEvent[] | undefined;
  readonly rate: number;
  readonly lossGivenDefault: number;
  /** Keeps only this many last rows of each data set, for a quick trial. */
  readonly lastRows: number | undefined;
  /** The paper's number of refits, every row of its tables and, in the replication, the long search for each copula. */
  readonly full: boolean;
  readonly seed: number;
}

/** A window or a subsample has at least this many rows. */
export const LEAST_ROWS: number = 120;

export const PAPER_SETTINGS: Settings = frozen({
  families: FAMILIES,
  structure: undefined,
  stale: "keep",
  subsamples: undefined,
  holdOut: 1000,
  refitEvery: undefined,
  horizon: 20,
  paths: 10_000,
  date: undefined,
  events: undefined,
  rate: 0.01,
  lossGivenDefault: 0.75,
  lastRows: undefined,
  full: false,
  seed: 1,
});

/** The default settings with the given changes. */
export function settings(changes: Partial<Settings> = {}): Settings {
  const chosen = withChanges("The bank-contagion study", PAPER_SETTINGS, changes);
  const families = checkChoices("families", chosen.families, FAMILIES);
  if (chosen.structure !== undefined) checkChoice("structure", chosen.structure, STRUCTURES);
  checkChoice("stale", chosen.stale, ["keep", "impute"]);
  if (chosen.date !== undefined) checkDate("date", chosen.date);
  checkEvents(chosen.events);
  cdsDefaultProbabilities([], { rate: chosen.rate, lossGivenDefault: chosen.lossGivenDefault });
  if (chosen.subsamples !== undefined) checkInteger("subsamples", chosen.subsamples, 1, 8);
  checkInteger("holdOut", chosen.holdOut, 20);
  checkInteger("refitEvery", refitEveryOf(chosen), 1);
  checkInteger("horizon", chosen.horizon, 1);
  checkInteger("paths", chosen.paths, 100);
  if (chosen.lastRows !== undefined) checkInteger("lastRows", chosen.lastRows, 2 * LEAST_ROWS + 1);
  // Each refit derives a seed of its own from this one.
  checkInteger("seed", chosen.seed, 0, 2 ** 32);
  return frozen({ ...chosen, families: FAMILIES.filter((family) => families.includes(family)) });
}

export function refitEveryOf({ refitEvery, full }: Settings): number {
  return refitEvery ?? (full ? 20 : 500);
}
