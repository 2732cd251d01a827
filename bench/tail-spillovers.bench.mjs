/** The tail-spillover measures at the paper's size. SYSRISK_BENCH_SCALE=0.2 takes a fifth of the firms and weeks. */
import { simulateRegions } from "../dist/datasets/simulated-regions.js";
import {
  distressThresholds,
  fitMargins,
  fitNestedGhstCopula,
  forecastHistory,
  spilloverHistory,
} from "../dist/index.js";
import { BATCHES } from "../dist/measures/batches.js";
import { normalColumns } from "../dist/numerics/random.js";
import { dateOfDay, dayNumber } from "../dist/panel/dates.js";
import { QUIET, timed } from "./measure.mjs";

const SCALE = Number(process.env.SYSRISK_BENCH_SCALE ?? 1);
const FIRMS = { US: 158, EA: 53, CA: 24, UK: 21, CH: 18 };
const WEEKS = Math.round(956 * SCALE);
const START = "2005-12-28";
const PATHS = 100_000;

const groups = Object.fromEntries(
  Object.entries(FIRMS).flatMap(([region, count]) =>
    Array.from({ length: Math.max(3, Math.round(count * SCALE)) }, (_, j) => [`${region}${j + 1}`, region]),
  ),
);
const SIZE = `${Object.keys(groups).length} simulated firms, ${WEEKS} weeks`;

async function fitAll() {
  const { returns, capitalisations } = simulateRegions(
    "simulated",
    1,
    groups,
    START,
    dateOfDay(dayNumber(START) + 7 * WEEKS),
  );
  return timed(1, async () => {
    const margins = await fitMargins(returns, { ar: 1, asymmetric: true, innovations: "skew-t", ...QUIET });
    const fit = await fitNestedGhstCopula(margins.uniforms, { groups, ...QUIET });
    const options = { thresholds: distressThresholds(returns), groups, weights: capitalisations, ...QUIET };
    return { fit, forecasts: forecastHistory(margins, fit), options };
  });
}

/** @type {ReturnType<typeof fitAll> | undefined} */
let kept;
function fitted() {
  kept ??= fitAll();
  return kept;
}

/** @type {import("./measure.mjs").Benchmark} */
async function paperSize() {
  let peak = 0;
  const watch = setInterval(() => {
    peak = Math.max(peak, process.memoryUsage.rss());
  }, 50);
  const fitting = await fitted();
  const { fit, forecasts, options } = fitting.result;
  const { result: history, seconds } = await timed(1, () => spilloverHistory(forecasts, options));
  clearInterval(watch);
  const total = fitting.seconds + seconds;
  const missing = history.groups.flatMap((region) => history.series.column(`vi/${region}`).filter(Number.isNaN)).length;
  return {
    work: `Margins, nested skewed-t copula and every spillover measure in every week: ${SIZE}, on all cores`,
    measured: `${total.toFixed(0)} s, of which ${seconds.toFixed(0)} s for the measures, and ${(peak / 2 ** 30).toFixed(2)} GB`,
    goal: "600 s and 2 GB",
    met: total < 600 && peak < 2 ** 31,
    agrees: fit.converged && missing === 0,
    evidence: `the copula ${fit.converged ? "converged" : "did not converge"}, and ${missing} values of the vulnerability index are missing`,
  };
}

/**
 * Quadrature runs over all weeks, with its tables, and is divided by their number. Simulation runs for three weeks.
 * The paper draws its random numbers once for all weeks, so their time is taken off.
 * @param {string} work
 * @param {import("../dist/index.js").SpilloverHistoryOptions["measures"]} measures
 * @param {number} target
 * @returns {import("./measure.mjs").Benchmark}
 */
const race = (work, measures, target) => async () => {
  const { forecasts, options: all } = (await fitted()).result;
  const options = { ...all, measures, threads: 1 };
  const exact = await timed(1, () => spilloverHistory(forecasts, options));
  const weeks = [0.25, 0.5, 0.75].map((share) => Math.floor(share * forecasts.length));
  const some = weeks.map((t) => forecasts[t]);
  await spilloverHistory(some, { ...options, method: "simulation", paths: 1000 });
  const drawn = await timed(1, () => spilloverHistory(some, { ...options, method: "simulation", paths: PATHS }));
  const normals = await timed(3, () => normalColumns(forecasts[0].copula.shocks, PATHS / BATCHES, 1));
  const [ours, theirs] = [exact.seconds / forecasts.length, drawn.seconds / weeks.length - BATCHES * normals.seconds];

  // Indices of one scenario can be compared. Where the draws chose another, they cannot.
  const { series, standardErrors, scenarios } = drawn.result;
  const gaps = (standardErrors?.names ?? []).flatMap((name) => {
    const p = scenarios.findIndex(({ index, from, to }) => name === `${index}/${from}/${to}`);
    const firmsOf = (/** @type {typeof scenarios} */ pairs, /** @type {number} */ t) =>
      pairs[p]?.scenarios[t]?.firms.toSorted().join();
    return weeks.flatMap((t, k) => {
      const gap =
        (series.column(name)[k] - exact.result.series.column(name)[t]) / (standardErrors?.column(name)[k] ?? NaN);
      return Number.isFinite(gap) && firmsOf(scenarios, k) === firmsOf(exact.result.scenarios, t)
        ? [Math.abs(gap)]
        : [];
    });
  });
  const beyond = gaps.filter((gap) => gap > 3).length;
  return {
    work: `${work}, for one week: ${SIZE} (the simulation's time leaves out its tables, and ${(BATCHES * normals.seconds).toPrecision(2)} s for its normals)`,
    peer: "our simulation of 100,000 draws",
    ours,
    theirs,
    target,
    // Errors from 20 batches are exceeded three times in 0.7% of cases by chance.
    agrees: gaps.length > 0 && beyond <= 0.03 * gaps.length,
    evidence: `${beyond} of ${gaps.length} values are more than three standard errors apart, and the largest gap is ${Math.max(...gaps).toFixed(1)}`,
  };
};

export const benchmarks = {
  "spillovers-size": paperSize,
  "spillovers-indices": race("FSI and FIJD of every pair of regions", ["spillovers"], 200),
  "spillovers-week": race("Every spillover measure", undefined, 100),
};
