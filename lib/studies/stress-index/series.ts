/** Series that the study makes from published ones. Each argument is a panel of one column. */
import { isPresent, mean } from "../../numerics/vectors.js";
import { joinPanels } from "../../panel/join.js";
import type { Panel } from "../../panel/panel.js";

/** A function of several series, date by date. */
function combined(name: string, parts: readonly Panel[], of: (...values: number[]) => number): Panel {
  const joined = joinPanels(parts);
  return joined.derive({ [name]: (row) => of(...joined.names.map((part) => row[part])) }).select([name]);
}

/** One rate less another. Rounding to the quoted digits keeps an unchanged spread exactly unchanged. */
export function spread(name: string, rate: Panel, less: Panel): Panel {
  return combined(name, [rate, less], (a, b) => Math.round(1e6 * (a - b)) / 1e6);
}

/** An equally weighted index of shares, rebalanced daily. A share counts from its second price on. */
export function basket(name: string, shares: readonly Panel[]): Panel {
  const latest = shares.map(() => NaN);
  let level = 100;
  return combined(name, shares, (...prices) => {
    if (!prices.some(isPresent)) return NaN;
    const current = prices.map((price, i) => (isPresent(price) ? price : latest[i]));
    const ratios = current.map((price, i) => price / latest[i]).filter(isPresent);
    latest.splice(0, latest.length, ...current);
    if (ratios.length > 0) level *= mean(ratios);
    return level;
  });
}

/** A currency's value against the euro and `others`, with equal weights. All rates are in units per euro. */
export function effectiveRate(name: string, own: Panel, others: readonly Panel[]): Panel {
  return combined(name, [own, ...others], (home, ...abroad) =>
    Math.exp(mean([1, ...abroad].map((rate) => Math.log(rate / home)))),
  );
}
