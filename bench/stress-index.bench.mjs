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
  const { result, seconds } = await timed(3, () => fitRollingPairCopula(x, y, { window: 500, threads: 1, ...QUIET }));
  const sampled = result.rows.flatMap((_, k) => (k % SAMPLED_EVERY === 0 ? [k] : []));
  const best = sampled.map((k) => {
    const fits = result.families.map(({ family, rotation, parameters, logLikelihood }) => ({
      aic: 2 * parameters.length - 2 * logLikelihood[k],
      spec: { family, rotation: rotation[k], parameters: parameters.map((values) => values[k]) },
    }));
    return fits.reduce((a, b) => (b.aic < a.aic ? b : a));
  });
  const input = {
    u: pseudoObservations(x),
    v: pseudoObservations(y),
    window: 500,
    starts: sampled,
    ours: best.map(({ spec }) => spec),
  };
  const peer = /** @type {{ seconds: number, aic: number[], atOurs: number[] }} */ (
    askPeer(python, "rolling_peer.py", input)
  );
  const gaps = best.map(({ aic }, i) => aic - peer.aic[i]);
  const error = Math.max(...best.map(({ aic }, i) => Math.abs(aic - peer.atOurs[i])));
  return {
    work: `Rolling selection among six families, ${result.rows.length} windows of 500, ${kind} data (the peer is timed on ${sampled.length})`,
    peer: "pyvinecopulib",
    ours: seconds,
    theirs: (peer.seconds * result.rows.length) / sampled.length,
    target: 200,
    agrees: Math.max(...gaps) < 0.01 && error < 0.01,
    evidence: `the best AIC is the same to 0.01 in ${gaps.filter((gap) => Math.abs(gap) < 0.01).length} windows, and ours is lower in ${gaps.filter((gap) => gap <= -0.01).length}; at our estimates the peer's AIC is ours to ${error.toExponential(0)}`,
  };
}

/** @type {import("./measure.mjs").Benchmark} */
async function switching(python) {
  const { index, kind } = await study();
  const y = index.column("fssi");
  const { result, seconds } = await timed(3, () =>
    fitMarkovSwitching(y, { lags: 6, switching: ["mean"], threads: 1, ...QUIET }),
  );
  const peer = /** @type {{ seconds: number, logLikelihood: number, atOurs: number }} */ (
    askPeer(python, "switching_peer.py", { y, ours: result.parameters })
  );
  return {
    work: `Switching-mean AR(6) with standard errors, ${y.length} days, ${kind} data (our whole search, against the peer's one start)`,
    peer: "statsmodels",
    ours: seconds,
    theirs: peer.seconds,
    target: 10,
    agrees: result.logLikelihood >= peer.logLikelihood - 1e-6,
    evidence: `log-likelihood ${result.logLikelihood.toFixed(3)} against the peer's ${peer.logLikelihood.toFixed(3)}; the peer gives ${peer.atOurs.toFixed(3)} at our estimate`,
  };
}

export const benchmarks = { rolling, switching };
