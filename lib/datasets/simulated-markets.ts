/** A stand-in for one country's daily market data, driven by a known level of stress. */
import { normalColumns, seededRandom } from "../numerics/random.js";
import { dateOfDay, dayNumber, weekdaysBetween } from "../panel/dates.js";
import type { Column, Panel } from "../panel/panel.js";
import { simulatedPanel } from "./load.js";

export interface PlantedCrisis {
  readonly from: string;
  readonly to: string;
  /** The true stress at its height. Calm is near 0. */
  readonly severity: number;
}

/** They fall in years that were calm in fact, so that nobody takes them for history. */
export const PLANTED_CRISES: readonly PlantedCrisis[] = [
  { from: "2005-02-01", to: "2005-11-30", severity: 4 },
  { from: "2013-04-01", to: "2013-08-30", severity: 2.6 },
  { from: "2017-06-01", to: "2017-10-31", severity: 3.4 },
];

/** A crisis rises over the first fifth of its length, and fades over the rest. */
function crisisStress(day: number): number {
  return PLANTED_CRISES.reduce((total, { from, to, severity }) => {
    const age = (day - dayNumber(from)) / (dayNumber(to) - dayNumber(from));
    return total + severity * Math.sqrt(Math.max(0, Math.min(age / 0.2, (1 - age) / 0.8)));
  }, 0);
}

const NAMES = ["banks", "stocks", "ted", "term", "credit", "currency", "vix", "true stress"];

/** Prices of banks, stocks and the currency; the TED, term and credit spreads; implied volatility; and the true stress. */
export function simulateMarkets(seed: number): Panel {
  const random = seededRandom(seed);
  const wander = (persistence: number, spread: number): (() => number) => {
    let state = 0;
    return () => {
      state = persistence * state + spread * Math.sqrt(1 - persistence ** 2) * random.normal();
      return state;
    };
  };
  const [mood, funding, curve, spread, nerves] = [
    wander(0.99, 0.2),
    wander(0.99, 0.25),
    wander(0.999, 1),
    wander(0.997, 0.15),
    wander(0.99, 0.15),
  ];
  const days = weekdaysBetween("1999-01-04", "2021-12-31");
  let [banks, stocks, currency] = [20, 1200, 100];

  const rows = days.map((day) => {
    const stress = crisisStress(day) + mood();
    const volatility = 0.008 * Math.exp(0.4 * stress);
    const market = 0.0004 - 0.0006 * stress + volatility * random.normal();
    stocks *= Math.exp(market);
    banks *= Math.exp((1.1 + 0.15 * stress) * market + 0.6 * volatility * random.normal());
    currency *= Math.exp(0.0028 * Math.exp(0.27 * stress + nerves()) * random.normal());
    const ted = 0.3 * Math.exp(0.55 * stress + funding());
    const credit = 2.3 * Math.exp(0.22 * stress + spread());
    const vix = 100 * Math.sqrt(260) * volatility * Math.exp(0.15 + 0.05 * random.normal());
    const spreads = [ted, 1.6 + curve(), credit].map((value) => Math.round(100 * value) / 100);
    return [banks, stocks, ...spreads, currency, vix, stress];
  });
  const columns = NAMES.map((name, i): Column => [name, Float64Array.from(rows, (row) => row[i])]);
  return simulatedPanel("simulated-markets", seed, days.map(dateOfDay), columns);
}

/** Added to the seed, so that the further series do not reuse the shocks of the first. */
const FURTHER_STREAM = 7919;

/**
 * More series of the same country: an index of banks alone, the Aaa spread, the interbank rate, the 10-year yield and
 * the swap spread. The rates move more, and the spreads widen, with the true stress of `markets`.
 */
export function simulateFurtherSeries(markets: Panel, seed: number): Panel {
  const [banks, credit, stress] = ["banks", "credit", "true stress"].map((name) => markets.column(name));
  const shocks = normalColumns(5, markets.dates.length, seed + FURTHER_STREAM);
  const wandering = (k: number, persistence: number, size: number, response: number = 0): Float64Array => {
    let state = 0;
    return shocks[k].map((shock, t) => {
      state = persistence * state + size * Math.exp(response * stress[t]) * shock;
      return state;
    });
  };
  return simulatedPanel("simulated-rates", seed, markets.dates, [
    ["bank index", wandering(0, 1, 0.003).map((gap, t) => banks[t] * Math.exp(gap))],
    ["aaa", wandering(1, 0.99, 0.01).map((gap, t) => 0.4 * credit[t] * Math.exp(gap) - 0.1)],
    ["libor", wandering(2, 0.998, 0.015, 0.5).map((gap) => 2 + gap)],
    ["yield", wandering(3, 0.998, 0.05, 0.2).map((gap) => 3.5 + gap)],
    ["swap spread", wandering(4, 0.99, 0.015).map((gap, t) => 0.3 + 0.1 * stress[t] + gap)],
  ]);
}
