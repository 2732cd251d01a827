import { fitEquicorrelation, jointDefaultRisk, simulateEquicorrelation } from "../dist/index.js";
import { QUIET, timed } from "./measure.mjs";

const TRUTH = { A: 0.1, B: 0.98, omega: [0.3], nu: 30, gamma: [-0.5] };
const WEEKS = 762;

/** @type {import("./measure.mjs").Benchmark} */
async function clln() {
  /** Each week has its own probabilities and loadings. @param {number} week */
  const portfolio = (week) => ({
    probabilities: Array.from({ length: 73 }, (_, i) => 0.001 * (50 + week) ** (i / 72)),
    loadings: Array.from({ length: 73 }, (_, i) => 0.6 + 0.05 * (i % 3) + week / 1000),
    gamma: TRUTH.gamma[0],
    nu: TRUTH.nu,
    atLeast: 7,
  });
  let week = 0;
  const ours = await timed(51, () => jointDefaultRisk({ ...portfolio(week++), method: "clln" }));
  const drawn = await timed(3, () => jointDefaultRisk({ ...portfolio(0), method: "simulation", paths: 500_000 }));
  const [approximate, exact] = /** @type {const} */ (["clln", "exact"]).map(
    (method) => jointDefaultRisk({ ...portfolio(0), method }).probability,
  );
  const { probability, standardError } = drawn.result;
  return {
    work: "A week's probability of 7 or more defaults among 73 firms, by the cLLN",
    peer: "our own 500,000 draws",
    ours: ours.seconds,
    theirs: drawn.seconds,
    target: 100,
    agrees: Math.abs(probability - exact) < 3 * standardError && Math.abs(approximate / exact - 1) < 0.3,
    evidence: `exact ${exact.toFixed(5)}, simulated ${probability.toFixed(5)} ± ${standardError.toFixed(5)}, and the cLLN's approximation ${approximate.toFixed(5)}`,
  };
}

/** @type {import("./measure.mjs").Benchmark} */
async function equicorrelation() {
  const runs = [];
  for (const firms of [73, 146, 365, 730]) {
    const names = Array.from({ length: firms }, (_, i) => String(i + 1));
    const rows = simulateEquicorrelation(
      { kind: "equicorrelation", names, blocks: ["all"], blockOf: names.map(() => 0), ...TRUTH },
      WEEKS,
    );
    runs.push({ firms, ...(await timed(firms === 73 ? 3 : 1, () => fitEquicorrelation(rows, QUIET))) });
  }
  const growth = runs[3].seconds / runs[0].seconds;
  const misses = runs.flatMap(({ result }) =>
    Object.entries(TRUTH).map(
      ([name, value]) => Math.abs(result.parameters[name] - Number(value)) / result.standardErrors[name],
    ),
  );
  return {
    work: `The one-block GH skewed t copula with standard errors, ${WEEKS} simulated weeks`,
    measured: `${runs.map(({ firms, seconds }) => `${seconds.toPrecision(2)} s for ${firms} firms`).join(", ")}: ${growth.toFixed(1)} times as long for 10 times the firms`,
    goal: "linear growth, taken as at most 12 times",
    met: growth <= 12,
    agrees: runs.every(({ result }) => result.converged) && Math.max(...misses) < 3.5,
    evidence: `the farthest of ${misses.length} estimates is ${Math.max(...misses).toFixed(1)} standard errors from the truth`,
  };
}

export const benchmarks = { clln, equicorrelation };
