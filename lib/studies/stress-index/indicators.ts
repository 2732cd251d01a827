/** The paper's indicators, as its text prints them and as its numbers imply. */
import type { Indicator } from "../../measures/stress/indicators.js";
import { frozen } from "../../runtime/freeze.js";

/** Section 3.1 of the paper, with the beta on daily returns. */
export const SEVEN_INDICATORS: readonly Indicator[] = frozen([
  { name: "bank beta", market: "banking", column: "banks", transform: "beta", against: "stocks" },
  { name: "TED spread", market: "banking", column: "ted", transform: "level" },
  { name: "inverted term spread", market: "banking", column: "term", transform: "inverted" },
  { name: "corporate spread", market: "securities", column: "credit", transform: "level" },
  { name: "stock loss", market: "securities", column: "stocks", transform: "loss" },
  { name: "stock volatility", market: "securities", column: "stocks", transform: "volatility" },
  { name: "forex volatility", market: "forex", column: "currency", transform: "volatility" },
]);

/** The indicators with the named one changed. */
export function withChanged(indicators: readonly Indicator[], name: string, change: Partial<Indicator>): Indicator[] {
  return indicators.map((indicator) => (indicator.name === name ? { ...indicator, ...change } : indicator));
}

const WITH_YEARLY_BETA = withChanged(SEVEN_INDICATORS, "bank beta", { horizon: 260 });

/** The inferred reading: the beta is on year-over-year returns, and the corporate bonds are rated Aaa. */
export const INFERRED_INDICATORS: readonly Indicator[] = frozen(
  withChanged(WITH_YEARLY_BETA, "corporate spread", { column: "aaa" }),
);

/** Section 7.3. */
export const ADDED_INDICATORS: readonly Indicator[] = frozen([
  { name: "LIBOR volatility", market: "banking", column: "libor", transform: "realised" },
  { name: "10-year yield volatility", market: "securities", column: "yield", transform: "realised" },
  { name: "swap spread", market: "securities", column: "swap spread", transform: "level" },
]);

/** Those that public data give for Japan and Canada, which is all but the corporate spread. */
export function indicatorsOf(country: string): Indicator[] {
  return withChanged(WITH_YEARLY_BETA, "TED spread", { name: "interbank spread" })
    .filter(({ column }) => column !== "credit")
    .map((indicator) => ({ ...indicator, name: `${country}'s ${indicator.name}` }));
}

/** Whether these are the paper's three markets, in its order. */
export function arePaperMarkets(markets: readonly string[]): boolean {
  return [...new Set(markets)].join() === "banking,securities,forex";
}
