import type { AnyFamilyName, PairFamilyName } from "../../copulas/pair/family.js";
import {
  fitRollingPairCopula,
  ROLLING_OPTIONS,
  type RollingOptions,
  type RollingPairCopula,
} from "../../copulas/pair/rolling.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import type { RunOptions } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { requireRows } from "../../statistics/screening.js";

export interface MarketPair<Family extends string = PairFamilyName> extends RollingPairCopula<Family> {
  readonly markets: readonly [string, string];
}

/** A panel of Kendall's τ, with one column and one fit for each pair of markets. */
export interface MarketDependence<Family extends string = PairFamilyName> extends Panel {
  readonly window: number;
  readonly realTime: boolean;
  readonly pairs: readonly MarketPair<Family>[];
}

export function pairsOf(names: readonly string[]): [string, string][] {
  return names.flatMap((first, i) => names.slice(i + 1).map((second): [string, string] => [first, second]));
}

export function pairName(markets: readonly string[]): string {
  return markets.join("–");
}

/**
 * Estimates Kendall's τ of every pair of markets over a moving window, by `fitRollingPairCopula`. It takes the result
 * of `stressSubindices`, and returns the panel that `stressIndex` needs, with a column for each pair. Each date's τ
 * comes from the window before it, so the panel starts one window later than the data. Its `pairs` have each pair's
 * fit.
 *
 * @example
 * // The true τ of A and B is (2/π)·asin(0.72) = 0.51.
 * const subindices = stressSubindices(toyBanks().uniforms.select(["A", "B"]));
 * const dependence = await marketDependence(subindices, { window: 250, families: ["gaussian"] });
 * console.log(dependence.dates.length, dependence.tail(1).column("A–B")); // → 250 0.55
 */
export async function marketDependence<Family extends AnyFamilyName = PairFamilyName>(
  subindices: Panel,
  options: RollingOptions<Family> = {},
): Promise<MarketDependence<PairFamilyName | Family>> {
  checkPanel("marketDependence", subindices);
  checkOptions("marketDependence", options, ROLLING_OPTIONS);
  const window = checkInteger("window", options.window ?? 500, 1);
  const step = checkInteger("step", options.step ?? 1, 1);
  requireRows("The sample", subindices.dates.length, window + 1, `a window of ${window}`);
  for (const [name, values] of columnsOf(subindices)) {
    const hole = values.findIndex((value) => !isPresent(value));
    if (hole >= 0)
      throw new InputError(
        `"${name}" is missing on ${subindices.dates[hole]}. Pass the data through stressSubindices first.`,
      );
  }

  const pairs = await together(
    `Rolling copulas, window ${window}`,
    options,
    pairsOf(subindices.names).map(
      (markets) =>
        async (run: RunOptions): Promise<MarketPair<PairFamilyName | Family>> => {
          const [x, y] = markets.map((market) => subindices.select([market]));
          return { markets, ...(await fitRollingPairCopula(x, y, { ...options, ...run })) };
        },
    ),
  );
  const dates = range(window, subindices.dates.length)
    .filter((t) => (t - window) % step === 0)
    .map((t) => subindices.dates[t]);
  const columns = pairs.map(({ markets, tau }): Column => [pairName(markets), Float64Array.from(tau)]);
  return frozen({
    ...buildPanel(dates, columns, subindices, ...pairs),
    window,
    realTime: options.realTime ?? false,
    pairs,
  });
}
