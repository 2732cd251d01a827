import type { DatedEvent } from "../../exhibits/charts/time-chart.js";
import { checkEvents } from "../../exhibits/charts/time-chart.js";
import { SEARCHES } from "../../measures/spillovers/scenario-search.js";
import { checkProbability } from "../../measures/spillovers/thresholds.js";
import { checkDate } from "../../panel/dates.js";
import { checkChoice, checkFlag, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { checkInputSettings, type InputSettings } from "../own-data.js";
import { withChanges } from "../settings.js";
import type { Sample } from "./sample.js";

type Search = (typeof SEARCHES)[number];

export interface Settings extends InputSettings {
  /** A firm is in distress below this quantile of all its weekly returns. */
  readonly quantile: number;
  /** Or below this weekly log return, such as −0.1. Undefined for the quantile. */
  readonly threshold: number | undefined;
  /** The least probability of a scenario. */
  readonly alpha: number;
  /** "greedy" is the paper's. "restarts" finds worse scenarios, and takes longer. */
  readonly search: Search;
  /** The most firms over which a shortfall is split. */
  readonly partners: number;
  /** Firms whose joint distress is measured too. Undefined for three US banks, or for none in your own data. */
  readonly scenario: readonly string[] | undefined;
  /** The date of the network and of the tables of one week. Undefined for the week with the lowest FIJD. */
  readonly date: string | undefined;
  /** Marked on the charts of the indices. Undefined for the replication's, or for none in your own data. */
  readonly events?: readonly DatedEvent[] | undefined;
  /** Draws the charts of the scenarios and of the out-degrees week by week, as the paper does, and not as means. */
  readonly weeklyCharts?: boolean;
  /** Keeps only the first firms of each region, for a quick run. Undefined for all. */
  readonly firmsPerRegion: number | undefined;
  /** Whether the replication also covers the long panel. */
  readonly longPanel: boolean;
  /** Of the bootstrap, and of each likelihood-ratio test. Undefined for what `full` and the data imply. */
  readonly replications: number | undefined;
  /** Tests every region, not only one, and takes more replications and draws. */
  readonly full: boolean;
  readonly seed: number;
}

export const PAPER_SETTINGS: Settings = frozen({
  quantile: 0.05,
  threshold: undefined,
  alpha: 0.04,
  search: "greedy",
  partners: 10,
  scenario: undefined,
  date: undefined,
  events: undefined,
  weeklyCharts: false,
  firmsPerRegion: undefined,
  longPanel: true,
  replications: undefined,
  full: false,
  seed: 1,
  input: "prices",
  zeroMeans: undefined,
});

/** The default settings with the given changes. */
export function settings(changes: Partial<Settings> = {}): Settings {
  const chosen = withChanges("The tail-spillovers study", PAPER_SETTINGS, changes);
  const { threshold, scenario, date, firmsPerRegion, replications } = chosen;
  for (const key of ["quantile", "alpha"] as const) checkProbability(key, chosen[key]);
  if (threshold !== undefined && !(typeof threshold === "number" && threshold < 0 && threshold > -1)) {
    throw new InputError(
      `threshold must be a negative decimal return, such as -0.1 for a fall of 10%, not ${threshold}.`,
    );
  }
  if (scenario !== undefined && !(Array.isArray(scenario) && scenario.length > 0)) {
    throw new InputError("scenario must be a list of firms, in square brackets.");
  }
  if (date !== undefined) checkDate("date", date);
  if (firmsPerRegion !== undefined) checkInteger("firmsPerRegion", firmsPerRegion, 3);
  if (replications !== undefined) checkInteger("replications", replications, 2);
  checkEvents(chosen.events);
  checkFlag("weeklyCharts", chosen.weeklyCharts ?? false);
  checkFlag("longPanel", chosen.longPanel);
  checkInputSettings(chosen);
  checkChoice("search", chosen.search, SEARCHES);
  checkInteger("partners", chosen.partners, 1);
  return frozen(chosen);
}

/** The paper rejects at 1%, which takes 99 replications. With 19, a test can reject at 5%. */
export function replicationsOf(
  { replications, full }: Settings,
  { kind }: Sample,
): { test: number; bootstrap: number } {
  return { test: replications ?? (full || kind !== "own" ? 99 : 19), bootstrap: replications ?? (full ? 100 : 10) };
}
