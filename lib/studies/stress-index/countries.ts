/** The inputs for Japan and Canada (section 7.2), as far as public series give them. */
import { packageData } from "../../datasets/catalogue.js";
import { type LoadOptions, loadSeries, type SeriesRequest } from "../../datasets/load.js";
import { simulateMarkets } from "../../datasets/simulated-markets.js";
import type { DatedEvent } from "../../exhibits/charts/time-chart.js";
import { columnsUsedBy, type Indicator } from "../../measures/stress/indicators.js";
import { toWeekdays } from "../../panel/calendars.js";
import { joinPanels } from "../../panel/join.js";
import type { Panel } from "../../panel/panel.js";
import { spliceLevels } from "../../panel/splice.js";
import { onTradingDaysOf } from "../../panel/trading-days.js";
import { indicatorsOf } from "./indicators.js";
import { basket, effectiveRate, spread } from "./series.js";

export type Country = "Japan" | "Canada";

export interface CountryData {
  readonly country: Country;
  readonly panel: Panel;
  readonly indicators: readonly Indicator[];
  readonly events: readonly DatedEvent[];
}

const rates = (currencies: readonly string[]): Omit<SeriesRequest, "credit">[] =>
  currencies.map((name) => ({ name, path: "ecb-fx/eurofxref-hist.csv", column: name }));

const shares = (set: string, tickers: readonly string[]): Omit<SeriesRequest, "credit">[] =>
  tickers.map((name) => ({ name, path: `${set}/${name}.csv`, column: "Close" }));

const JAPAN: readonly SeriesRequest[] = [
  { name: "stocks", path: "japan-market/^N225.csv", column: "Close" },
  { name: "yen LIBOR", path: "interbank-swap-rates/JPY3MTD156N.txt", column: "VALUE" },
  { name: "1-year yield", path: "mof-jgb/jgbcme_all.csv", column: "1Y" },
  { name: "10-year yield", path: "mof-jgb/jgbcme_all.csv", column: "10Y" },
  ...rates(["JPY", "USD", "GBP", "KRW"]),
  ...shares("japan-banks-tokyo", ["8316", "8306", "8308", "8331", "8411"]),
].map((request) => ({
  ...request,
  credit:
    "public substitutes for Japan's series, from Yahoo Finance (the Nikkei 225, and five banks for a bank index), the Ministry of Finance (the 1-year yield for the bill rate), ICE through FRED, and ECB statistics (four currencies for the effective exchange rate).",
}));

const CANADA: readonly SeriesRequest[] = [
  { name: "TSX to 2017", path: "canada-market/GSPTSE-to-2017.csv", column: "Close" },
  { name: "TSX from 2010", path: "canada-market/GSPTSE-from-2010.csv", column: "^GSPTSE" },
  { name: "Canadian LIBOR", path: "interbank-swap-rates/CAD3MTD156N.txt", column: "VALUE" },
  { name: "bill rate", path: "boc-rates/money_market.csv", column: "TB.CDN.90D.MID" },
  { name: "10-year yield", path: "boc-rates/bond_yields_all.csv", column: "BD.CDN.10YR.DQ.YLD" },
  ...rates(["CAD", "USD", "GBP", "JPY"]),
  ...shares("canada-financials", ["BMO.TO", "BNS.TO", "CM.TO", "NA.TO", "RY.TO", "TD.TO"]),
].map((request) => ({
  ...request,
  credit:
    "public substitutes for Canada's series, from Yahoo Finance (the S&P/TSX Composite, and six banks for a bank index), the Bank of Canada, ICE through FRED, and ECB statistics (four currencies for the effective exchange rate).",
}));

/** Sumitomo Mitsui's prices are wrong on the two days on which its holding company was listed. */
const AFTER_RELISTING = "2002-12-04";

/** The first day of the euro, and so of the exchange rates. */
const FIRST_RATES = "1999-01-04";

function dataOf(country: Country, parts: readonly Panel[], events: readonly DatedEvent[]): CountryData {
  return { country, panel: toWeekdays(joinPanels(parts)), indicators: indicatorsOf(country), events };
}

/** `series` are the stock index, the interbank, short and long rates, and four exchange rates with the country's first. */
function assembled(country: Country, series: readonly Panel[], banks: readonly Panel[]): CountryData {
  const [stocks, interbank, short, long, own, ...others] = series.map((panel) => panel.between(FIRST_RATES));
  const index = basket(
    "banks",
    banks.map((bank) => onTradingDaysOf(bank.between(FIRST_RATES), stocks)),
  );
  const parts = [
    index,
    stocks,
    spread("ted", interbank, short),
    spread("term", long, short),
    effectiveRate("currency", own, others),
  ];
  return dataOf(
    country,
    parts.map((part) => part.between(index.dates[0])),
    packageData<Record<string, DatedEvent[]>>("events")[`${country.toLowerCase()}-markets`],
  );
}

/** Both countries, or the reason why their series are not all to be had. */
export async function loadCountries(options: LoadOptions): Promise<CountryData[] | Error> {
  const japan = await loadSeries(JAPAN, options);
  if (japan instanceof Error) return japan;
  const canada = await loadSeries(CANADA, options);
  if (canada instanceof Error) return canada;
  const [relisted, ...tokyo] = japan.slice(8);
  return [
    assembled("Japan", japan.slice(0, 8), [relisted.between(AFTER_RELISTING), ...tokyo]),
    assembled("Canada", [spliceLevels("stocks", canada[0], canada[1]), ...canada.slice(2, 9)], canada.slice(9)),
  ];
}

/** Two more simulated countries, with the planted crises of the first and the gaps of the real inputs. */
export function simulatedCountries(seed: number): CountryData[] {
  const lastInterbank = { Japan: "2017-01-06", Canada: "2013-05-31" };
  return (["Japan", "Canada"] as const).map((country, k) => {
    const markets = simulateMarkets(seed + k + 1);
    const complete = columnsUsedBy(indicatorsOf(country)).filter((column) => column !== "ted");
    const interbank = markets.select(["ted"]).between(undefined, lastInterbank[country]);
    return dataOf(country, [markets.select(complete), interbank], []);
  });
}
