/** The index of Japan and Canada, with an account of what it lacks. */
import type { AnyFamilyName, PairFamilyName } from "../../copulas/pair/family.js";
import { isPresent, runsOf } from "../../numerics/vectors.js";
import type { Panel } from "../../panel/panel.js";
import type { PoolOptions } from "../../runtime/pool.js";
import type { RunOptions } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { type BuiltIndex, buildIndex, indicatorPanel } from "./build.js";
import type { CountryData } from "./countries.js";
import type { StudyData } from "./data.js";
import { arePaperMarkets } from "./indicators.js";
import { PAPER_SETTINGS, type Settings, takesRoot } from "./settings.js";

export interface CountryIndex<Family extends string = PairFamilyName> extends Pick<CountryData, "country" | "events"> {
  /** Undefined if the country's part of the sample is no longer than the window. */
  readonly built?: BuiltIndex<Family>;
  /** The inputs and dates that the paper has and this index has not, each as a phrase. */
  readonly missing: readonly string[];
}

/** An indicator with fewer values than this in the sample counts as absent. */
const LEAST_VALUES = 60;

/** A beta of year-over-year returns has its first value after this many days and its window. */
const WARM_UP = 259;

function gapsOf(indicators: Panel, name: string): string[] {
  const [{ dates }, values] = [indicators, indicators.column(name)];
  if (values.filter(isPresent).length < LEAST_VALUES) return [`${name} on all dates`];
  return runsOf(dates.length, (t) => !isPresent(values[t])).map(
    ([first, last]) => `${name} from ${dates[first]} to ${dates[last]}`,
  );
}

async function indexOf<Family extends AnyFamilyName>(
  data: CountryData,
  settings: Settings<Family>,
  options: PoolOptions,
): Promise<CountryIndex<PairFamilyName | Family>> {
  const { country, events, panel } = data;
  const { from, to, window, betaWindow = 260 } = settings;
  const usable = panel.dates
    .slice(WARM_UP + betaWindow)
    .filter((date) => date >= (from ?? date) && date <= (to ?? date));
  if (usable.length <= Math.max(window, LEAST_VALUES)) return { country, events, missing: [] };

  const all = indicatorPanel(data, settings);
  const indicators = data.indicators.filter(({ name }) => all.column(name).filter(isPresent).length >= LEAST_VALUES);
  const built = await buildIndex({ panel, indicators }, settings, options);
  const [first, last] = [built.subindices.dates[0], built.subindices.dates.at(-1) as string];
  const [paperFrom = first, paperTo = last] = [PAPER_SETTINGS.from, PAPER_SETTINGS.to];
  const missing = [
    "the corporate spread on all dates",
    ...all.names.flatMap((name) => gapsOf(all, name)).map((gap) => gap.replace(`${country}'s`, "the")),
    ...(first > paperFrom ? [`the paper's dates before ${first}`] : []),
    ...(last < paperTo ? [`the paper's dates after ${last}`] : []),
  ];
  return { country, events, built, missing };
}

/**
 * The index of each of the paper's other countries, with the same settings. Nothing for the user's own data.
 *
 * @example (await stressStudy.countryIndices(data, settings)).map(({ country }) => country); // ["Japan", "Canada"]
 */
export async function countryIndices<Family extends AnyFamilyName = PairFamilyName>(
  data: StudyData,
  settings: Settings<Family>,
  options: PoolOptions = {},
): Promise<CountryIndex<PairFamilyName | Family>[]> {
  if (!data.countries || !arePaperMarkets(data.indicators.map(({ market }) => market))) return [];
  const same = { ...settings, root: takesRoot(settings, data) };
  return together(
    "Other countries",
    options,
    data.countries.map((one) => (run: RunOptions) => indexOf(one, same, { ...options, ...run })),
  );
}
