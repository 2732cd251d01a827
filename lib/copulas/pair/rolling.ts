import { argMin, range } from "../../numerics/vectors.js";
import { readSeries, type Series } from "../../panel/series.js";
import { checkChoice, checkFlag, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../../runtime/pool.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { remark, remarksOf } from "../../runtime/remarks.js";
import { counted } from "../../runtime/text.js";
import type { Criterion } from "../../statistics/fit.js";
import { pairedRows, screenPair } from "../../statistics/screening.js";
import { staleRemarks } from "../../statistics/staleness.js";
import type { AnyFamilyName, PairFamilyName } from "./family.js";
import { checkSelection, LEAST_ROWS, type SelectionOptions } from "./fit.js";
import { type FamilyPath, type RankScope, type RollingFamily, rollingJob } from "./rolling-family.js";
import type { Windows } from "./window-tables.js";

export type { RankScope, RollingFamily };

/** Tables of fewer rows are done sooner than threads can start. */
const ROWS_WORTH_THREADS = 3000;

export interface RollingOptions<Family extends string = PairFamilyName> extends SelectionOptions<Family>, PoolOptions {
  /** The number of dates in each window. The default is 500. */
  readonly window?: number;
  /**
   * What each value is ranked among: the whole "sample", the values up to its own date ("expanding"), or those of the
   * "window", which is much slower. The default is "sample", or "expanding" in real time.
   */
  readonly ranks?: RankScope;
  /** The number of dates from one window to the next. The default is 1. */
  readonly step?: number;
  /**
   * Whether to use no later date for anything. The family is then chosen anew on each date, by its average criterion so
   * far. The default is false.
   */
  readonly realTime?: boolean;
}

export const ROLLING_OPTIONS: readonly string[] = [
  "window",
  "ranks",
  "step",
  "realTime",
  "families",
  "criterion",
  ...POOL_OPTIONS,
];

export interface RollingPairCopula<Family extends string = PairFamilyName> extends Provenance {
  readonly window: number;
  readonly ranks: RankScope;
  readonly criterion: Criterion;
  /** The position in the data, counted from 0, of the date that follows each window. */
  readonly rows: readonly number[];
  /** The family with the lowest average criterion. */
  readonly family: Family;
  /** Kendall's τ in that family or, in real time, in the best family so far. */
  readonly tau: readonly number[];
  readonly families: readonly RollingFamily<Family>[];
}

function requireVariationInWindows(name: string, values: Float64Array, rows: readonly number[], window: number): void {
  for (let t = 1, run = 1; t < values.length; t++) {
    run = values[t] === values[t - 1] ? run + 1 : 1;
    if (run < window) continue;
    throw new InputError(
      `${name} is constant for a whole window, observations ${rows[t + 1 - window] + 1} to ${rows[t] + 1}. Use a longer window or a shorter sample.`,
    );
  }
}

/** For each window, the position of the family that is used on it. */
function chooseFamilies(paths: readonly FamilyPath[], realTime: boolean): number[] {
  const totals = paths.map(() => 0);
  const bestSoFar = paths[0].criteria.map((_, k) => {
    for (let f = 0; f < paths.length; f++) totals[f] += paths[f].criteria[k];
    return argMin(totals);
  });
  return realTime ? bestSoFar : bestSoFar.fill(argMin(totals));
}

/**
 * Estimates Kendall's τ of two series over a moving window, by Algorithm 1 of Tan, Li and Yeap (2022). It takes the
 * data themselves, and ranks them. Each family of copulas is fitted to each window in its best rotation, and the family
 * with the lowest average information criterion is kept.
 *
 * The result has that `family`, and its `tau` in each window. `rows` gives the position in the data of the date that
 * follows each window, and `families` has the results of every family.
 *
 * @example
 * const { u, v } = pairCopulaFromTau({ family: "clayton", tau: 0.5 }).simulate(600);
 * // The fit finds the true family, and a τ close to 0.5 in each of the 100 windows.
 * const rolling = await fitRollingPairCopula(u, v, { window: 500, families: ["gaussian", "clayton"] });
 * console.log(rolling.family, rolling.tau.length, rolling.tau.at(-1)); // → clayton 100 0.51
 */
export async function fitRollingPairCopula<Family extends AnyFamilyName = PairFamilyName>(
  x: Series,
  y: Series,
  options: RollingOptions<Family> = {},
): Promise<RollingPairCopula<PairFamilyName | Family>> {
  checkOptions("fitRollingPairCopula", options, ROLLING_OPTIONS);
  const { families, criterion } = checkSelection(options);
  const realTime = checkFlag("realTime", options.realTime ?? false);
  const window = checkInteger("window", options.window ?? 500, LEAST_ROWS);
  const step = checkInteger("step", options.step ?? 1, 1);
  const ranks = checkChoice("ranks", options.ranks ?? (realTime ? "expanding" : "sample"), [
    "sample",
    "window",
    "expanding",
  ] as const);
  if (realTime && ranks === "sample") {
    throw new InputError('Ranks over the whole sample look ahead. In real time, use ranks: "expanding" or "window".');
  }
  const [first, second] = [readSeries(x, "x"), readSeries(y, "y")];
  const names = [first.name, second.name] as const;
  const pair = pairedRows(names, first.values, second.values);
  screenPair(names, pair, window + 1, `a window of ${window}`);
  requireVariationInWindows(names[0], pair.x, pair.rows, window);
  requireVariationInWindows(names[1], pair.y, pair.rows, window);
  const windows: Windows = { length: window, step, count: Math.ceil((pair.x.length - window) / step) };
  const paths = await runJobs(rollingJob, families, {
    label: "Rolling copulas",
    shared: { x: pair.x, y: pair.y, ranks, windows, criterion },
    signal: options.signal,
    onProgress: options.onProgress,
    threads: options.threads,
    small: ranks !== "window" && pair.x.length < ROWS_WORTH_THREADS,
  });

  const used = chooseFamilies(paths, realTime).map((f) => paths[f]);
  const bound = used.filter((path, k) => path.onBound[k]).length;
  const onBound = `The copula of ${names[0]} and ${names[1]} has an estimate on its bound in ${bound} of ${counted(used.length, "window")}.`;
  const tau = used.map((path, k) => path.fits.tau[k]);
  const isCapped = used.some((path, k) => path.isCapped[k]);
  const remarks = remarksOf(
    staleRemarks(names[0], pair.x),
    staleRemarks(names[1], pair.y),
    bound > 0 && remark(isCapped ? `${onBound} The dependence may be stronger than it shows.` : onBound, isCapped),
  );
  return frozen({
    window,
    ranks,
    criterion,
    rows: range(0, windows.count).map((k) => pair.rows[k * step + window]),
    family: used[used.length - 1].fits.family as Family,
    tau,
    families: paths.map((path) => path.fits as RollingFamily<Family>),
    ...provenanceOf(first, second, pair, remarks),
  });
}
