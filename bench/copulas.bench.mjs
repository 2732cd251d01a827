import { fitPairCopula, fitVineCopula, linearFactorCopula, pairCopulaFromTau } from "../dist/index.js";
import { askPeer, QUIET, timed } from "./measure.mjs";

const RUNS = 3;

/** @type {import("../dist/index.js").TauSpec[]} */
const TRUTHS = [
  { family: "gaussian", tau: 0.4 },
  { family: "t", tau: 0.5, nu: 4 },
  { family: "frank", tau: -0.3 },
  { family: "clayton", tau: 0.2 },
  { family: "gumbel", tau: 0.6, rotation: 180 },
  { family: "joe", tau: -0.4 },
];

/** @type {import("./measure.mjs").Benchmark} */
async function pairs(python) {
  const samples = TRUTHS.map((truth, seed) => pairCopulaFromTau(truth).simulate(5000, { seed }));
  const fitAll = () => samples.map(({ u, v }) => fitPairCopula(u, v));
  const first = await timed(1, fitAll);
  const { result, seconds } = await timed(RUNS, fitAll);
  const peer = /** @type {{ seconds: number, aic: number[] }} */ (
    askPeer(python, "copulas_peer.py", { samples, runs: RUNS })
  );
  const gap = Math.max(...result.map(({ aic }, i) => Math.abs(aic - peer.aic[i])));
  return {
    work: `Pair-copula selection among six families, ${samples.length} simulated samples of 5,000 rows (we fit all 15 candidates with standard errors, and the peer those that it preselects; a first pass, with compiling, took us ${first.seconds.toPrecision(2)} s)`,
    peer: "pyvinecopulib",
    ours: seconds,
    theirs: peer.seconds,
    target: 5,
    agrees: gap < 0.01,
    evidence: `the best AICs differ by at most ${gap.toExponential(0)}`,
  };
}

/** @type {import("./measure.mjs").Benchmark} */
async function vine(python) {
  const loadings = Array.from({ length: 30 }, (_, j) => 0.5 + (0.4 * j) / 29);
  const rows = linearFactorCopula({ family: "skewed-t-t", loadings, nu: 4, lambda: -0.3 }).simulate(2000);
  const fit = () => fitVineCopula(rows, { truncation: 3, criterion: "bic", threads: 1, ...QUIET });
  const first = await timed(1, fit);
  const { result, seconds } = await timed(RUNS, fit);
  const peer = /** @type {{ seconds: number, bic: number, fullBic: number, edges: string[] }} */ (
    askPeer(python, "copulas_peer.py", { rows, truncation: 3, runs: RUNS })
  );
  /** @param {readonly string[]} names */
  const sorted = (names) => names.map(Number).sort((a, b) => a - b);
  const edges = result.copula.trees.flat().map(({ pair, given }) => `${sorted(pair)}|${sorted(given)}`);
  const shared = edges.filter((edge) => peer.edges.includes(edge)).length;
  return {
    work: `Vine of 30 variables truncated after 3 trees, 2,000 simulated rows, by BIC (the peer is timed with its preselection of families; a first pass, with compiling, took us ${first.seconds.toPrecision(2)} s)`,
    peer: "pyvinecopulib",
    ours: seconds,
    theirs: peer.seconds,
    target: 5,
    agrees: shared === edges.length && Math.abs(result.bic - peer.fullBic) < 0.5,
    evidence: `trying every family, the peer finds ${shared} of our ${edges.length} edges, and a BIC of ${peer.fullBic.toFixed(2)} against our ${result.bic.toFixed(2)} (${peer.bic.toFixed(2)} with preselection)`,
  };
}

export const benchmarks = { pairs, vine };
