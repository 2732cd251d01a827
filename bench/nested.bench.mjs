import { normalCdf } from "../dist/distributions/normal.js";
import { fitNestedGhstCopula, latentFactorTest, simulateNestedGhstCopula } from "../dist/index.js";
import { QUIET } from "./measure.mjs";

const PAPER = { sizes: [158, 53, 24, 21, 18], weeks: 956 };
const [ALPHA, BETA] = [0.05, 0.96];

/** @param {readonly number[]} sizes @param {number} alpha @returns {import("../dist/index.js").NestedGhstModel} */
export function modelOf(sizes, alpha) {
  const shared = { nu: 6, gamma: -0.25, factorGamma: -0.15, alpha, beta: BETA };
  const groupFactors = sizes.map((length, g) => ({
    name: `Group ${g}`,
    names: Array.from({ length }, (_, i) => `Firm ${g}.${i}`),
    loadings: Array.from({ length }, (_, i) => 0.9 - 0.4 * ((0.618 * i) % 1)),
    ...shared,
  }));
  const globalFactor = { ...shared, loadings: sizes.map((_, g) => 0.92 - 0.05 * g) };
  return sizes.length > 1 ? { groupFactors, globalFactor } : { groupFactors };
}

/** @param {Readonly<Record<string, readonly number[]>>} uniforms */
export function rowsOf(uniforms) {
  const columns = Object.values(uniforms);
  return columns[0].map((_, t) => columns.map((column) => column[t]));
}

/** Fits simulated data, and counts the processor time of all threads. @param {readonly number[]} sizes @param {number} rows */
async function timedFit(sizes, rows) {
  const model = modelOf(sizes, ALPHA);
  const truth = simulateNestedGhstCopula(model, { rows });
  const groups = model.groupFactors.flatMap(({ name, names }) => names.map(() => name));
  const before = process.cpuUsage();
  const fit = await fitNestedGhstCopula(rowsOf(truth.uniforms), { groups, ...QUIET });
  const seconds = process.cpuUsage(before).user / 1e6;
  const gaps = Object.values(truth.loadings).flatMap((path, j) =>
    path.map((rho, t) => Math.abs(rho - fit.loadings[j + 1][t])),
  );
  return { fit, seconds, gap: gaps.reduce((total, gap) => total + gap) / gaps.length };
}

/** @param {readonly number[]} sizes @param {number} weeks @param {number} most @returns {import("./measure.mjs").Benchmark} */
const fitWithin = (sizes, weeks, most) => async () => {
  const { fit, seconds, gap } = await timedFit(sizes, weeks);
  const mean = (/** @type {"alpha" | "beta"} */ key) =>
    (fit.model.groupFactors.reduce((total, factor) => total + factor[key], 0) / sizes.length).toFixed(3);
  return {
    work: `Dynamic nested skewed-t copula, ${sizes.reduce((a, b) => a + b)} simulated firms × ${weeks} weeks`,
    measured: `${seconds.toFixed(1)} s of CPU`,
    goal: `${most} s`,
    met: seconds <= most,
    agrees: fit.converged && gap < 0.03,
    evidence: `loadings within ${gap.toFixed(3)} of their true paths on average; mean α ${mean("alpha")} for ${ALPHA}, β ${mean("beta")} for ${BETA}`,
  };
};

/** @type {import("./measure.mjs").Benchmark} */
async function size() {
  // A test of size 5% rejects more than 7 of 60 true hypotheses with probability 0.01.
  const [samples, most] = [60, 7];
  /** @type {import("../dist/index.js").LatentFactorTest[]} */
  const tests = [];
  for (let seed = 1; seed <= samples; seed++) {
    const { uniforms, factors } = simulateNestedGhstCopula(modelOf([6], 0), { rows: 200, seed });
    tests.push(
      await latentFactorTest(rowsOf(uniforms), factors["Group 0"].map(normalCdf), { replications: 19, seed, ...QUIET }),
    );
  }
  const rejections = (/** @type {number} */ level) =>
    [tests, tests.map(({ centred }) => centred)].map((all) => all.filter(({ pValue }) => pValue <= level).length);
  const [plain, centred] = rejections(0.05);
  return {
    work: `Test of a latent factor at 5%, on ${samples} simulated samples whose index is the factor`,
    measured: `${plain} rejections, and ${centred} when centred`,
    goal: `at most ${most}`,
    met: Math.max(plain, centred) <= most,
    agrees: rejections(0.5).every((count) => Math.abs(count - samples / 2) <= 1.5 * Math.sqrt(samples)),
    evidence: [10, 25, 50].map((level) => `${rejections(level / 100).join(" and ")} at ${level}%`).join("; "),
  };
}

export const benchmarks = {
  nested: fitWithin([100, 35, 15, 12, 8], 520, 25),
  "nested-paper": fitWithin(PAPER.sizes, PAPER.weeks, 120),
  "nested-test-size": size,
};
