/** A stand-in for the CDS spreads and balance sheets of firms with given weekly returns. */
import { isPresent } from "../numerics/vectors.js";
import { type Column, columnsOf, type Panel } from "../panel/panel.js";
import { simulatedPanel } from "./load.js";

const LEVERAGE = 15;
/** The share of last week's variance in this week's, and the variance before the first. */
const [MEMORY, FIRST_VARIANCE] = [0.97, 0.002];
/** In basis points, at a yearly volatility of 100%. */
const SPREAD_PER_VARIANCE = 800;

/** Spreads rise with the recent variance of returns. Debt is set to a multiple of equity once a year. */
export function simulateCredit(seed: number, returns: Panel): Record<"spreads" | "equity" | "debt", Panel> {
  const firms = columnsOf(returns).map(([name, values]) => {
    const [spreads, equity, debt] = [0, 1, 2].map(() => values.map(() => NaN));
    let [variance, value, owed] = [FIRST_VARIANCE, 1000, LEVERAGE * 1000];
    values.forEach((r, t) => {
      if (!isPresent(r)) return;
      variance = MEMORY * variance + (1 - MEMORY) * r * r;
      value *= Math.exp(r);
      if (t % 52 === 0) owed = LEVERAGE * value;
      [spreads[t], equity[t], debt[t]] = [SPREAD_PER_VARIANCE * 52 * variance, value, owed];
    });
    return { name, spreads, equity, debt };
  });
  const panel = (part: "spreads" | "equity" | "debt"): Panel =>
    simulatedPanel(
      `simulated-firms-${part}`,
      seed,
      returns.dates,
      firms.map((firm): Column => [firm.name, firm[part]]),
    );
  return { spreads: panel("spreads"), equity: panel("equity"), debt: panel("debt") };
}
