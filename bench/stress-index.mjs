import { fitMarkovSwitching, fitRollingPairCopula, pseudoObservations, stressStudy } from "../dist/index.js";
import { askPeer, QUIET, timed } from "./measure.mjs";

const SAMPLED_EVERY = 47;

async function study() {
  const settings = stressStudy.settings();
  const built = await stressStudy.buildIndex(await stressStudy.loadData(settings), settings, QUIET);
  return { ...built, kind: built.index.sources[0].kind };
}

/** @type {import("./measure.mjs").Benchmark} */
async function rolling(python) {
  const { subindices, kind } = await study();
  const [x, y] = ["securities", "forex"].map((market) => subindices.column(market));
  const { result, seconds } = await timed(3, () => fitRollingPairCopula(x, y, { window: 500, ...QUIET }));
  const sampled = result.rows.flatMap((_, k) => (k % SAMPLED_EVERY === 0 ? [k] : []));
  const input = { u: pseudoObservations(x), v: pseudoObservations(y), window: 500, starts: sampled };
  const peer = /** @type {{ seconds: number, aic: number[] }} */ (askPeer(python, "rolling_peer.py", input));
  const gaps = sampled.map(
    (k, i) => Math.min(...result.families.map((f) => 2 * f.parameters.length - 2 * f.logLikelihood[k])) - peer.aic[i],
  );
  return {
    work: `Rolling selection among six families, ${result.rows.length} windows of 500, ${kind} data (the peer is timed on ${sampled.length})`,
    peer: "pyvinecopulib",
    ours: seconds,
    theirs: (peer.seconds * result.rows.length) / sampled.length,
    target: 50,
    agrees: Math.max(...gaps) < 0.01,
    evidence: `the best AIC is the same to 0.01 in ${gaps.filter((gap) => Math.abs(gap) < 0.01).length} windows, and ours is lower in ${gaps.filter((gap) => gap <= -0.01).length}`,
  };
}

/** @type {import("./measure.mjs").Benchmark} */
async function switching(python) {
  const { index, kind } = await study();
  const y = index.column("fssi");
  const { result, seconds } = await timed(3, () => fitMarkovSwitching(y, { lags: 6, switching: ["mean"], ...QUIET }));
  const peer = /** @type {{ seconds: number, logLikelihood: number, atOurs: number }} */ (
    askPeer(python, "switching_peer.py", { y, ours: result.parameters })
  );
  return {
    work: `Switching-mean AR(6) with standard errors, ${y.length} days, ${kind} data (our whole search, against the peer's one start)`,
    peer: "statsmodels",
    ours: seconds,
    theirs: peer.seconds,
    target: 5,
    agrees: result.logLikelihood >= peer.logLikelihood - 1e-6,
    evidence: `log-likelihood ${result.logLikelihood.toFixed(3)} against the peer's ${peer.logLikelihood.toFixed(3)}; the peer gives ${peer.atOurs.toFixed(3)} at our estimate`,
  };
}

export const stressIndexBenchmarks = { rolling, switching };
