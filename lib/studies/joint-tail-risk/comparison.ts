/** The block models' correlations beside those of the two benchmarks, pair by pair. */

import { isPresent, range } from "../../numerics/vectors.js";
import { valuesOf } from "../../panel/panel.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import {
  averagePath,
  crossSectionalRSquared,
  type Paths,
  principalShares,
  rSquared,
} from "../../statistics/correlation-paths.js";
import { rollingCorrelations } from "../../statistics/rolling-correlations.js";
import type { Models, RiskLine } from "./models.js";

/** Pairs grow with the square of the firms, so a larger panel is compared on its first so many. */
export const MOST_COMPARED: number = 90;
const WINDOW = 52;

export interface Benchmark {
  readonly name: "DCC" | "52-week window";
  readonly average: readonly number[];
  readonly principalShares: readonly number[];
  /** For each block model: the R² across the pairs on each date, and over time for each pair. */
  readonly acrossPairs: readonly (readonly number[])[];
  readonly overTime: readonly (readonly number[])[];
}

export interface Comparison {
  readonly pairs: number;
  /** For each block model, the mean over the pairs on each date. */
  readonly averages: readonly (readonly number[])[];
  readonly benchmarks: readonly Benchmark[];
  /** For each firm of the small sample, its mean DCC correlation with the others. */
  readonly byFirm: Readonly<Record<string, readonly number[]>>;
}

/** A pair counts on the dates on which both firms have a return. */
export function compareCorrelations({ sample, blocks, dcc }: Models, options: RunOptions = {}): Promise<Comparison> {
  return runTask("Correlations", options, async (task) => {
    const names = sample.returns.names.slice(0, MOST_COMPARED);
    const returns = names.map((name) => sample.returns.column(name));
    const pairs = names.flatMap((_, i) => range(0, i).map((j) => [i, j]));
    const pathsOf = (of: (i: number, j: number) => ArrayLike<number>): Paths =>
      pairs.map(([i, j]) =>
        new Float64Array(of(i, j)).map((value, t) => (isPresent(returns[i][t] + returns[j][t]) ? value : NaN)),
      );
    const fitted = (fit: RiskLine["fit"]): Paths => pathsOf((i, j) => fit.correlation(names[i], names[j]));
    const models = blocks.map(fitted);
    const benchmark = async (name: Benchmark["name"], paths: Paths, share: number): Promise<Benchmark> => {
      await task.advance(share);
      const acrossPairs = models.map((model) => crossSectionalRSquared(paths, model));
      await task.advance(share + 0.2);
      const overTime = models.map((model) => paths.map((path, k) => rSquared(path, model[k])).filter(isPresent));
      return { name, average: averagePath(paths), principalShares: principalShares(paths, 3), acrossPairs, overTime };
    };
    const full = dcc && fitted(dcc);
    const firms =
      full && sample.size === "small"
        ? names.map((name, i) => [name, averagePath(full.filter((_, k) => pairs[k].includes(i)))])
        : [];
    const rolling = rollingCorrelations(sample.returns.select(names), { window: WINDOW });
    const benchmarks = [
      ...(full ? [await benchmark("DCC", full, 0.2)] : []),
      await benchmark(
        "52-week window",
        pathsOf((i, j) => valuesOf(rolling, `${names[j]}–${names[i]}`)),
        0.6,
      ),
    ];
    return { pairs: pairs.length, averages: models.map(averagePath), benchmarks, byFirm: Object.fromEntries(firms) };
  });
}
