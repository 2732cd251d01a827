/** The replication's inputs: public series, or the simulated stand-in. */
import { packageData } from "../../datasets/catalogue.js";
import { announceStandIn, type LoadOptions, loadSeries, type SeriesRequest } from "../../datasets/load.js";
import { PLANTED_CRISES, simulateFurtherSeries, simulateMarkets } from "../../datasets/simulated-markets.js";
import type { DatedEvent, Period } from "../../exhibits/charts/time-chart.js";
import type { Indicator } from "../../measures/stress/indicators.js";
import { isPresent, runsOf } from "../../numerics/vectors.js";
import { toWeekdays } from "../../panel/calendars.js";
import { joinPanels } from "../../panel/join.js";
import { type Panel, renamed, warned, withHistory } from "../../panel/panel.js";
import { spliceLevels } from "../../panel/splice.js";
import { onTradingDaysOf } from "../../panel/trading-days.js";
import { frozen } from "../../runtime/freeze.js";
import { type CountryData, loadCountries, simulatedCountries } from "./countries.js";
import { ADDED_INDICATORS, INFERRED_INDICATORS, SEVEN_INDICATORS } from "./indicators.js";
import { spread } from "./series.js";
import type { Settings } from "./settings.js";

export interface StudyData {
  /** Prices, rates and spreads, on the calendar of the study. */
  readonly panel: Panel;
  readonly indicators: readonly Indicator[];
  /** Added to the others in a check of robustness. */
  readonly extraIndicators: readonly Indicator[];
  /** The column "bank index", which can take the place of the fund in the panel's "banks". */
  readonly bankIndex?: Panel;
  /** The countries of the paper's section 7.2. */
  readonly countries?: readonly CountryData[];
  /** Other measures of stress, each a panel of one column on its own dates. */
  readonly benchmarks: readonly Panel[];
  readonly events: readonly DatedEvent[];
  readonly shaded?: { readonly name: string; readonly periods: readonly Period[] };
  /** Whether there is a paper or a known truth to compare with. */
  readonly isReplication: boolean;
}

const credit =
  "public substitutes for the paper's series, from Yahoo Finance (S&P 500, and the XLF fund for a bank index) and FRED.";

const INPUTS: readonly SeriesRequest[] = [
  { name: "banks", path: "us-market/XLF.csv", column: "Close", credit },
  { name: "stocks", path: "us-market/^GSPC.csv", column: "Close", credit },
  { name: "ted", path: "fred/TEDRATE.csv", column: "TEDRATE", credit },
  { name: "term", path: "fred/T10Y3M.csv", column: "T10Y3M", credit },
  { name: "credit", path: "fred/BAA10Y.csv", column: "BAA10Y", credit },
  { name: "vix", path: "fred/VIXCLS.csv", column: "VIXCLS", credit },
  { name: "DTWEXB", path: "fred/DTWEXB.csv", column: "DTWEXB", credit },
  { name: "DTWEXBGS", path: "fred/DTWEXBGS.csv", column: "DTWEXBGS", credit },
];

const AAA: readonly SeriesRequest[] = [{ name: "aaa", path: "aaa-spread/AAA10Y.csv", column: "AAA10Y", credit }];

const RATES: readonly SeriesRequest[] = [
  { name: "bill", path: "fed-rates/DTB3.csv", column: "DTB3", credit },
  { name: "yield", path: "fed-rates/DGS10.csv", column: "DGS10", credit },
  { name: "DSWP10", path: "interbank-swap-rates/DSWP10.txt", column: "VALUE", credit },
  {
    name: "USSW10",
    path: "interbank-swap-rates/ussw10.csv",
    column: "PX_LAST",
    credit: "Swap rates after 2016: Bloomberg.",
  },
];

const BANK_INDEX: readonly SeriesRequest[] = [
  {
    name: "S&P 500 Banks",
    path: "sp500-banks/data.csv",
    column: "Column10",
    credit: "S&P 500 Banks: S&P Dow Jones Indices.",
  },
];

const COMPARISONS: readonly SeriesRequest[] = [
  {
    name: "OFR Financial Stress Index",
    path: "ofr-fsi/fsi.csv",
    column: "OFR FSI",
    credit: "Office of Financial Research.",
  },
  { name: "St. Louis Fed Financial Stress Index", path: "fred/STLFSI4.csv", column: "value", credit: "St. Louis Fed." },
  { name: "Chicago Fed Financial Conditions Index", path: "fred/NFCI.csv", column: "NFCI", credit: "Chicago Fed." },
  { name: "recession", path: "fred/USREC.csv", column: "value", credit: "NBER." },
];

function standIn(seed: number, reason: Error): StudyData {
  const markets = simulateMarkets(seed);
  const further = simulateFurtherSeries(markets, seed);
  const without = (panel: Panel, left: string): Panel => panel.select(panel.names.filter((name) => name !== left));
  const inputs = joinPanels([without(markets, "true stress"), without(further, "bank index")]);
  return {
    panel: warned(inputs, announceStandIn(reason)),
    indicators: INFERRED_INDICATORS,
    extraIndicators: ADDED_INDICATORS,
    bankIndex: further.select(["bank index"]),
    countries: simulatedCountries(seed),
    benchmarks: [markets.select(["true stress"])],
    events: [],
    shaded: { name: "planted crisis", periods: PLANTED_CRISES },
    isReplication: true,
  };
}

/** A month flagged on its first day lasts until the next month's. */
function recessionsIn(flags: Panel): Period[] {
  const { dates } = flags;
  const values = flags.column("recession");
  return runsOf(dates.length, (t) => values[t] === 1).map(([first, last]) => ({
    from: dates[first],
    to: dates[last + 1] ?? dates[last],
  }));
}

/** LIBOR is the TED spread plus the bill rate. The swap rate is the Federal Reserve's until that ends. */
function addedSeries(ted: Panel, [bill, tenYears, older, newer]: readonly Panel[]): Panel[] {
  const rate = joinPanels([older, newer.between(older.dates.at(-1))])
    .derive({ "swap rate": (row) => (isPresent(row.DSWP10) ? row.DSWP10 : row.USSW10) })
    .select(["swap rate"]);
  const libor = joinPanels([ted, bill])
    .derive({ libor: (row) => Math.round(100 * (row.ted + row.bill)) / 100 })
    .select(["libor"]);
  return [libor, tenYears, spread("swap spread", rate, tenYears)];
}

/**
 * Real data from SYSRISK_DATA, the cache or the network. Failing those, simulated data that say so. A check whose
 * own series cannot be had is left out, with a warning.
 */
export async function loadData(
  { seed, to }: Pick<Settings, "seed" | "to">,
  options: LoadOptions = {},
): Promise<StudyData> {
  const inputs = await loadSeries(INPUTS, options);
  if (inputs instanceof Error) return frozen(standIn(seed, inputs));
  const warnings: string[] = [];
  const orElse = <T>(consequence: string, loaded: T[] | Error): T[] | undefined => {
    if (!(loaded instanceof Error)) return loaded;
    warnings.push(`${consequence}, because ${loaded.message}`);
    return undefined;
  };
  const aaa = orElse("The indicators follow the paper's printed reading", await loadSeries(AAA, options));
  const rates = orElse("There is no check with added indicators", await loadSeries(RATES, options));
  const banks = orElse("There is no check with a bank index", await loadSeries(BANK_INDEX, options));
  const countries = orElse("Japan and Canada are left out", await loadCountries(options));
  const others = orElse("There is no comparison with other indices", await loadSeries(COMPARISONS, options));

  const [fund, stocks, ted] = inputs;
  const [older, newer] = inputs.slice(-2);
  const joined = joinPanels([
    ...inputs.slice(0, -2),
    spliceLevels("currency", older, newer),
    ...(aaa ?? []),
    ...(rates ? addedSeries(ted, rates) : []),
  ]);
  const onCalendar = (panel: Panel): Panel => toWeekdays(panel.between(fund.dates[0], to));
  const linked =
    banks &&
    spliceLevels(
      "bank index",
      renamed(fund, () => "XLF"),
      onTradingDaysOf(banks[0], stocks),
    );
  return frozen({
    panel: withHistory(onCalendar(joined), { warnings }),
    indicators: aaa ? INFERRED_INDICATORS : SEVEN_INDICATORS,
    extraIndicators: rates ? ADDED_INDICATORS : [],
    bankIndex: linked && onCalendar(linked),
    countries,
    benchmarks: others?.slice(0, -1) ?? [],
    events: packageData<Record<string, DatedEvent[]>>("events")["us-markets"],
    shaded: others && {
      name: "Recession, as dated by the National Bureau of Economic Research",
      periods: recessionsIn(others[others.length - 1]),
    },
    isReplication: true,
  });
}
