import { isPresent } from "../numerics/vectors.js";
import { checkChoice, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { counted, percent } from "../runtime/text.js";
import { coverageOf } from "./coverage.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, seriesBySeries } from "./panel.js";

export const ZERO_MEANINGS = ["delisted", "missing"] as const;

export interface ReturnOptions {
  /**
   * What a price of 0 means where prices go on after it: "delisted" ends the firm there, and "missing" takes the value
   * as unknown. By default such a price is refused. Zeros that last to the end of a series always end it.
   */
  readonly zeroMeans?: (typeof ZERO_MEANINGS)[number];
}

function requirePrices(where: string, prices: Float64Array, dates: readonly string[]): void {
  const first = prices.findIndex((price) => price < 0);
  if (first < 0) return;
  const share = prices.filter((price) => price < 0).length / prices.filter(isPresent).length;
  const cure =
    share > 0.1
      ? `${percent(share)} of the values are negative, so they look like returns already. Use them as they are, or make prices as exp(their running sum).`
      : "Correct it, or leave the cell empty.";
  throw new InputError(`${where}: ${prices[first]} on ${dates[first]} is not a price. ${cure}`);
}

/** Turns zeros into missing values, and returns the note that says so. */
function removeZeros(
  where: string,
  prices: Float64Array,
  dates: readonly string[],
  { zeroMeans }: ReturnOptions,
): string[] {
  const start = prices.findIndex((price) => price > 0);
  const early = prices.subarray(0, start < 0 ? prices.length : start);
  const notes = early.includes(0) ? [`${where}: zeros before the first price are missing values.`] : [];
  early.fill(NaN);
  const zero = prices.indexOf(0);
  if (zero < 0) return notes;
  if (zeroMeans === "delisted" || prices.findLastIndex((price) => price > 0) < zero) {
    prices.fill(NaN, zero);
    return [...notes, `${where}: the price is 0 on ${dates[zero]}, so the series leaves the panel on that date.`];
  }
  if (zeroMeans === "missing") {
    const count = prices.filter((price) => price === 0).length;
    prices.set(prices.map((price) => (price === 0 ? NaN : price)));
    return [...notes, `${where}: ${counted(count, "zero")} taken as missing.`];
  }
  throw new InputError(
    `${where}: 0 on ${dates[zero]} is not a price. If the firm was delisted, pass zeroMeans: "delisted"; if the value is unknown, pass zeroMeans: "missing" or leave the cell empty.`,
  );
}

function returnsOf(caller: string, panel: Panel, options: ReturnOptions, ofRatio: (ratio: number) => number): Panel {
  checkPanel(caller, panel);
  checkOptions(caller, options, ["zeroMeans"]);
  if (options.zeroMeans !== undefined) checkChoice("zeroMeans", options.zeroMeans, ZERO_MEANINGS);
  const { dates, sources } = panel;
  if (dates.length < 2) throw new InputError("A return needs prices on at least 2 dates, and there is 1.");
  const notes: string[] = [];

  const columns = columnsOf(panel).map(([name, prices]): Column => {
    const where = `${sources.length === 1 ? `${sources[0].name}, column` : "Column"} "${name}"`;
    requirePrices(where, prices, dates);
    const stop = coverageOf(prices).last;
    notes.push(...removeZeros(where, prices, dates, options));
    const { holes, last } = coverageOf(prices);
    if (holes > 0)
      notes.push(`${where}: ${counted(holes, "missing price")} inside the series; the next return spans each hole.`);
    if (last >= 0 && last === stop && last < dates.length - 1) {
      notes.push(`${where}: the last price is on ${dates[last]}, and the series leaves the panel after it.`);
    }
    let previous = prices[0];
    const returns = prices.subarray(1).map((price) => {
      const change = ofRatio(price / previous);
      if (isPresent(price)) previous = price;
      return change;
    });
    return [name, returns];
  });
  return seriesBySeries([panel], buildPanel(dates.slice(1), columns, panel, { notes }));
}

/**
 * Turns a panel of prices or spreads into log returns, ln(pₜ/pₜ₋₁), as decimals. The result starts on the second date.
 * A missing price gives a missing return, and the next return spans the gap.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * const prices = createPanel({ dates, columns: { A: [100, 110, 99] } });
 * // These are ln 1.1 and ln 0.9.
 * console.log(logReturns(prices).column("A")); // → 0.0953, -0.1054
 */
export function logReturns(prices: Panel, options: ReturnOptions = {}): Panel {
  return returnsOf("logReturns", prices, options, Math.log);
}

/**
 * Turns a panel of prices into simple returns, pₜ/pₜ₋₁ − 1, as decimals. The result starts on the second date. A
 * missing price gives a missing return, and the next return spans the gap.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * const prices = createPanel({ dates, columns: { A: [100, 110, 99] } });
 * console.log(simpleReturns(prices).column("A")); // → 0.100, -0.100
 */
export function simpleReturns(prices: Panel, options: ReturnOptions = {}): Panel {
  return returnsOf("simpleReturns", prices, options, (ratio) => ratio - 1);
}
