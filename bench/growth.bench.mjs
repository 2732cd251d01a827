import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @typedef {{ seconds: number, megabytes: number, perRow: number, converged: boolean }} Cost */

/** Each size runs in a process of its own, whose peak memory is then its own. @param {string} model @param {number} firms @param {number} dates @returns {Cost} */
function costOf(model, firms, dates) {
  const script = fileURLToPath(new URL("growth-case.mjs", import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [script, model, `${firms}`, `${dates}`], { encoding: "utf8" }));
}

/** Timing noise and caches may add this factor to the growth that the method needs. */
const SLACK = 1.6;

/**
 * @param {string} model
 * @param {string} title
 * @param {{ firms: number, dates: number }} usual
 * @param {{ firms?: number, dates: number }} needed the factors by which the method's work grows at ten times the size
 * @returns {import("./measure.mjs").Benchmark}
 */
function growth(model, title, usual, needed) {
  return async () => {
    const base = costOf(model, usual.firms, usual.dates);
    const larger = Object.entries(needed).map(([kind, factor]) => {
      const [firms, dates] = kind === "firms" ? [10 * usual.firms, usual.dates] : [usual.firms, 10 * usual.dates];
      return { kind, factor, ...costOf(model, firms, dates) };
    });
    /** @param {Cost} cost */
    const shown = ({ seconds, megabytes }) => `${seconds.toPrecision(3)} s and ${megabytes.toFixed(0)} MB`;
    const all = [base, ...larger];
    return {
      work: `Growth of ${title}, from ${usual.firms} series on ${usual.dates} dates (simulated; one thread; processor time after compiling, and the process's peak memory)`,
      measured: [shown(base), ...larger.map((cost) => `ten times the ${cost.kind}: ${shown(cost)}`)].join("; "),
      goal: larger.map(({ kind, factor }) => `${SLACK * factor} times at most in ${kind}`).join(", "),
      met: larger.every(
        ({ factor, seconds, megabytes }) =>
          Math.max(seconds / base.seconds, megabytes / base.megabytes) <= SLACK * factor,
      ),
      agrees: all.every(({ converged, perRow }) => converged && Math.abs(perRow / base.perRow - 1) < 0.35),
      evidence: `every fit converges, and the log-likelihood for each series and date is ${all.map(({ perRow }) => perRow.toFixed(3)).join(", ")}`,
    };
  };
}

const LINEAR = { firms: 10, dates: 10 };
const QUADRATIC = { firms: 100, dates: 10 };
const YEAR_OF_BANKS = { firms: 28, dates: 260 };

export const benchmarks = {
  "growth-pair": growth("pair", "pair-copula selection", { firms: 2, dates: 5000 }, { dates: 10 }),
  "growth-rolling": growth("rolling", "rolling selection", { firms: 2, dates: 5000 }, { dates: 11 }),
  // The first tree needs τ of all pairs, and τ needs a sort.
  "growth-vine": growth("vine", "a vine of two trees", { firms: 30, dates: 2000 }, { firms: 100, dates: 13 }),
  "growth-garch": growth("garch", "AR(4)-GJR skewed-t margins", { firms: 10, dates: 2000 }, LINEAR),
  "growth-ghst": growth("ghst", "score-driven GH skewed t margins", { firms: 5, dates: 760 }, LINEAR),
  "growth-factor": growth("variational", "a one-factor t copula", { firms: 50, dates: 1000 }, LINEAR),
  "growth-equicorrelation": growth("equicorrelation", "an equicorrelation copula", { firms: 73, dates: 760 }, LINEAR),
  "growth-nested": growth("nested", "a nested GH skewed t copula", { firms: 40, dates: 300 }, LINEAR),
  // Both have a correlation for each pair of firms.
  "growth-gaussian": growth("gaussian", "a full Gaussian copula", { firms: 30, dates: 2000 }, QUADRATIC),
  "growth-dcc": growth("dcc", "a DCC copula", { firms: 10, dates: 760 }, QUADRATIC),
  "growth-switching": growth("switching", "a switching-mean AR(4)", { firms: 1, dates: 4700 }, { dates: 10 }),
  "growth-linear-factor": growth("factor", "a double-t factor copula", YEAR_OF_BANKS, LINEAR),
  // The information matrix has an entry for each pair of firms.
  "growth-linear-factor-errors": growth(
    "errors",
    "a double-t factor copula with standard errors",
    YEAR_OF_BANKS,
    QUADRATIC,
  ),
};
