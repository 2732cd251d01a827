/** The replication's inputs: four samples of public CDS spreads, or their simulated stand-ins. */

import { packageData } from "../../datasets/catalogue.js";
import { announceStandIn, type LoadOptions, loadSeries, type SeriesRequest } from "../../datasets/load.js";
import { type SpreadsTruth, simulateSpreads } from "../../datasets/simulated-spreads.js";
import type { DatedEvent } from "../../exhibits/charts/time-chart.js";
import { joinPanels } from "../../panel/join.js";
import { buildPanel, columnsOf, type Panel, warned } from "../../panel/panel.js";
import { withoutStaleQuotes } from "../../panel/stale.js";
import { entryOf } from "../../runtime/by-name.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import type { Settings } from "./settings.js";

export interface Sample {
  /** In basis points, with their gaps. */
  readonly spreads: Panel;
  /** Each bank's region. Empty if there are none. */
  readonly groups: Readonly<Record<string, string>>;
  readonly fullNames: Readonly<Record<string, string>>;
  /**
   * Whether it gets the short form: a short search for each copula, the full sample's families in every subsample, and
   * half the paths in the forecasts of distress. The replication's samples do, unless `full` is set.
   */
  readonly isAbridged?: boolean;
  /** For simulated data only. */
  readonly truth?: SpreadsTruth;
}

export interface StudyData {
  /** Behind Tables 2 and 3 and Figures 5 to 8. */
  readonly main: Sample;
  /** The sample that the forecasts use, in Figure 9 and Tables 4 to 6. Without it, they use the main sample. */
  readonly recent?: Sample;
  /** Six of the paper's European banks, behind Figure 8b. */
  readonly european?: Sample;
  /** Behind Appendix D. */
  readonly wide?: Sample;
  readonly events: readonly DatedEvent[];
  /** Whether there is a paper or a known truth to compare with. */
  readonly isReplication: boolean;
}

interface Bank extends Omit<SeriesRequest, "credit"> {
  readonly fullName: string;
  readonly region: string;
}

interface SetSpec {
  readonly from: string;
  readonly to: string;
  /** Of the stand-in. It falls in a year that was calm in fact, so that nobody takes it for history. */
  readonly crisis: string;
  /** The catalogue's set whose dates the sample keeps, where it draws on several. */
  readonly calendar?: string;
  /** Whether the source carries the last quote forward on days without one. */
  readonly hidesGaps?: boolean;
}

const SET_NAMES = ["main", "recent", "european", "wide"] as const;
type SetName = (typeof SET_NAMES)[number];
const SETS: Readonly<Record<SetName, SetSpec>> = {
  main: { from: "2008-01-01", to: "2015-12-31", crisis: "2014-02-03" },
  recent: { from: "2015-01-05", to: "2023-05-01", crisis: "2021-03-01", calendar: "cds-banks-2015-2024" },
  european: { from: "2007-01-01", to: "2022-08-31", crisis: "2014-02-03", hidesGaps: true },
  wide: { from: "2020-01-01", to: "2022-08-31", crisis: "2021-03-01", hidesGaps: true },
};

const CREDITS: Readonly<Record<string, string>> = {
  "cds-us-eu10":
    "senior five-year CDS spreads from Datastream, by way of X. Xu's Quantlet, in place of the paper's from Bloomberg.",
  "cds-banks-2015-2024":
    "mid CDS spreads from the eight-gates/CPDO repository, which names no provider or tenor, in place of the paper's from Bloomberg.",
  "cds-us-2019-2025": "JPMorgan and Bank of America from jennlangley/mf728-project, which names no provider or tenor.",
  "cds-credit-suisse": "Credit Suisse from Investing.com, by way of bt-koch/optipod.",
  "cds-eu-banks":
    "subordinated CDS spreads from Bloomberg, by way of Dimitrov and van Wijnbergen, in place of the paper's senior ones.",
};
const folderOf = (path: string): string => path.split("/")[0];

/** The full name where the sample has one, and else the column's. */
export function bankName({ fullNames }: Sample, bank: string): string {
  return entryOf(fullNames, bank) ?? bank;
}

export function spreadsOf({ main, recent, european, wide }: StudyData): Panel[] {
  return [main, recent, european, wide].flatMap((sample) => sample?.spreads ?? []);
}

export function trimmed(spreads: Panel, { stale, lastRows }: Partial<Pick<Settings, "stale" | "lastRows">>): Panel {
  const last = lastRows === undefined ? spreads : spreads.between(spreads.dates.at(-lastRows));
  return stale === "impute" ? withoutStaleQuotes(last) : last;
}

function joinedSpreads(series: readonly Panel[], { from, to, calendar }: SetSpec): Panel {
  const joined = joinPanels(series).between(from, to);
  const leading = series.filter(({ sources }) => !calendar || folderOf(sources[0].name) === calendar);
  const kept = new Set(leading.flatMap(({ dates }) => dates));
  const isKept = (_: unknown, t: number): boolean => kept.has(joined.dates[t]);
  return buildPanel(
    joined.dates.filter(isKept),
    columnsOf(joined).map(([name, values]) => [name, values.filter(isKept)]),
    provenanceOf(joined),
  );
}

/** Real data from SYSRISK_DATA, the cache or the network. Failing those, simulated data that say so. */
export async function loadData(settings: Settings, options: LoadOptions = {}): Promise<StudyData> {
  const { events, ...banks } = packageData<Record<SetName, Bank[]> & { events: DatedEvent[] }>("cds-banks");
  const requests = SET_NAMES.flatMap((set) =>
    banks[set].map((bank) => ({ ...bank, set, credit: CREDITS[folderOf(bank.path)] })),
  );
  const series = await loadSeries(requests, options);
  const warning = series instanceof Error ? announceStandIn(series) : "";
  const [main, recent, european, wide] = SET_NAMES.map((set): Sample => {
    const groups = Object.fromEntries(banks[set].map(({ name, region }) => [name, region]));
    const fullNames = Object.fromEntries(banks[set].map(({ name, fullName }) => [name, fullName]));
    const common = { groups, fullNames, isAbridged: !settings.full };
    const { from, to, crisis, hidesGaps } = SETS[set];
    if (series instanceof Error) {
      const spec = { label: `cds-${set}`, groups, from, to, crisis, gaps: set === "wide" };
      const { spreads, truth } = simulateSpreads(settings.seed, spec);
      return { ...common, truth, spreads: warned(trimmed(spreads, settings), warning) };
    }
    const own = series.filter((_, k) => requests[k].set === set);
    const spreads = trimmed(joinedSpreads(own, SETS[set]), hidesGaps ? { ...settings, stale: "impute" } : settings);
    return { ...common, spreads };
  });
  const marked = settings.events ?? (series instanceof Error ? [] : events);
  return frozen({ main, recent, european, wide, events: marked, isReplication: true });
}
