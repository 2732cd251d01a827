/** The paper's settings, made to suit other data. */
import type { AnyFamilyName, PairFamilyName } from "../../copulas/pair/family.js";
import { periodOf, typicalSpacing } from "../../panel/dates.js";
import { subindicesOf } from "./build.js";
import type { StudyData } from "./data.js";
import { SEVEN_INDICATORS } from "./indicators.js";
import { settings as checked, PAPER_SETTINGS, type Settings } from "./settings.js";

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** All dates, and the average of each market's indicators unless they are the paper's seven. */
export function ownSample({ indicators }: StudyData): Pick<Settings, "from" | "to" | "combine"> {
  const combine = same(indicators, SEVEN_INDICATORS) ? PAPER_SETTINGS.combine : "average";
  return { from: undefined, to: undefined, combine };
}

function weekdaysPerPeriod(dates: readonly string[]): number {
  const period = periodOf(dates);
  return period === "day" ? 1 : period === "week" ? 5 : (typicalSpacing(dates) * 5) / 7;
}

/**
 * The settings for these data. On the user's own, each setting that still has the paper's value is made to suit them,
 * and any other is kept. The sample is then all dates, and markets are averaged. The windows span as much time as the
 * paper's do, so 500 days become 100 weeks, but the copulas' window takes at most half of the sample.
 *
 * @example const { window } = stressStudy.settingsFor(data, stressStudy.settings()); // 100, if the data are weekly
 */
export function settingsFor<Family extends AnyFamilyName = PairFamilyName>(
  data: StudyData,
  given: Settings<Family>,
): Settings<PairFamilyName | Family> {
  if (data.isReplication) return checked(given);
  const adapted = (settings: Settings<PairFamilyName | Family>, changes: Partial<Settings>) => {
    const keys = (Object.keys(changes) as (keyof Settings)[]).filter((key) => same(given[key], PAPER_SETTINGS[key]));
    return checked({ ...settings, ...Object.fromEntries(keys.map((key) => [key, changes[key]])) });
  };
  const days = weekdaysPerPeriod(data.panel.dates);
  const periods = (length: number | undefined, least: number): number =>
    Math.max(least, Math.round((length ?? 0) / days));
  const sample = adapted(given, {
    ...ownSample(data),
    betaWindow: periods(PAPER_SETTINGS.betaWindow, 12),
    volatilityWindow: periods(PAPER_SETTINGS.volatilityWindow, 3),
    decay: (PAPER_SETTINGS.decay ?? 1) ** days,
    bridge: periods(PAPER_SETTINGS.bridge, 1),
  });
  const half = Math.floor(subindicesOf(data, sample).dates.length / 2);
  const windowed = adapted(sample, { window: Math.max(10, Math.min(half, periods(PAPER_SETTINGS.window, 20))) });
  const otherWindows = PAPER_SETTINGS.otherWindows.map((length) =>
    Math.max(10, Math.round((length * windowed.window) / PAPER_SETTINGS.window)),
  );
  return adapted(windowed, { otherWindows });
}
