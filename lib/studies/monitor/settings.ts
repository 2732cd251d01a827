import { checkEvents, type DatedEvent } from "../../exhibits/charts/time-chart.js";
import { checkText } from "../../exhibits/options.js";
import { checkDate } from "../../panel/dates.js";
import { checkFlag, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { checkInputSettings, type InputSettings } from "../own-data.js";
import { withChanges } from "../settings.js";

export interface Settings extends InputSettings {
  /** The report's date. Nothing after it is read. Undefined for the last date that most firms reach. */
  readonly to: string | undefined;
  /** How many years before that are used. */
  readonly years: number;
  /** Takes Fridays' prices, which suits firms in several time zones. */
  readonly weekly: boolean;
  /**
   * Gives each group a factor of its own. That takes minutes on daily data, so undefined means yes for weekly and
   * monthly data only.
   */
  readonly groupFactors: boolean | undefined;
  /** Columns that are no firms. Undefined for those whose names mark them as an index. */
  readonly without: readonly string[] | undefined;
  /** Of the value at risk, the shortfalls and CoVaR. */
  readonly level: number;
  /** The share of its value that the system loses in the crash behind long-run MES and SRISK. */
  readonly crash: number;
  /** The rows within which it does so, such as 126 days for six months. Undefined for a month. */
  readonly horizon?: number | undefined;
  /** The column of an index, whose fall is then the crash. Undefined for a fall of the firms' own portfolio. */
  readonly market?: string | undefined;
  readonly capitalRatio: number;
  /** The least probability of a scenario that counts as plausible. */
  readonly plausible: number;
  /** Marked on the charts through time. */
  readonly events?: readonly DatedEvent[] | undefined;
  /** The unit of the capitalisations and liabilities, such as "€ million", in which SRISK is then named. */
  readonly money?: string | undefined;
  /** Simulates five times as many paths. */
  readonly full: boolean;
  readonly seed: number;
}

const DEFAULTS: Settings = frozen({
  to: undefined,
  years: 10,
  input: "prices",
  weekly: false,
  groupFactors: undefined,
  without: undefined,
  zeroMeans: undefined,
  level: 0.95,
  crash: 0.1,
  horizon: undefined,
  market: undefined,
  capitalRatio: 0.08,
  plausible: 0.01,
  events: undefined,
  money: undefined,
  full: false,
  seed: 1,
});

const RANGES = { level: [0.9, 0.99], crash: [0.01, 0.6], capitalRatio: [0.01, 0.5], plausible: [0.001, 0.05] } as const;

/** The default settings with the given changes. */
export function settings(changes: Partial<Settings> = {}): Settings {
  const chosen = withChanges("The monitor", DEFAULTS, changes);
  if (chosen.to !== undefined) checkDate("to", chosen.to);
  checkInteger("years", chosen.years, 1, 100);
  if (chosen.horizon !== undefined) checkInteger("horizon", chosen.horizon, 1);
  if (chosen.market !== undefined && typeof chosen.market !== "string")
    throw new InputError(`market must be the name of one column, not ${JSON.stringify(chosen.market)}.`);
  checkInputSettings(chosen);
  checkEvents(chosen.events);
  if (chosen.money !== undefined) checkText("money", chosen.money);
  if (chosen.without !== undefined && !Array.isArray(chosen.without))
    throw new InputError("without must be a list, in square brackets.");
  if (checkFlag("weekly", chosen.weekly) && chosen.input === "returns")
    throw new InputError("weekly needs prices, not returns.");
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = chosen[name as keyof typeof RANGES];
    if (!(typeof value === "number" && value >= least && value <= most)) {
      throw new InputError(`${name} must be from ${least} to ${most}, not ${JSON.stringify(value)}.`);
    }
  }
  checkFlag("groupFactors", chosen.groupFactors ?? false);
  return frozen(chosen);
}

/** Every loss in the report is a share of value, and not a log return. */
export const IN_SHARES = { sharesOfValue: true, units: "decimal" } as const;

/** A firm is in distress on its worst rows, this share of them. */
export const DISTRESS_SHARE: number = 0.05;
/** Distress is joint when it hits this share of the firms at once. */
export const JOINT_SHARE: number = 0.25;

/** A horizon of more rows than this gets half the paths. */
const LONG_HORIZON = 66;

/** Each of the history's dates has its own simulation, and so gets fewer paths than today's measures. */
export function pathsOf({
  full,
  level,
  horizon = 0,
}: Settings): Readonly<Record<"history" | "today" | "crash", number>> {
  const scale = full ? 5 : 1;
  const today = Math.max(100_000, Math.round(100 / (1 - level) ** 2));
  return { history: 4000 * scale, today: today * scale, crash: (horizon > LONG_HORIZON ? 10_000 : 20_000) * scale };
}
