import { fitGarch, logReturns, sifiStudy, stressStudy } from "../dist/index.js";
import { askPeer, timed } from "./measure.mjs";

const MODEL = /** @type {const} */ ({ ar: 4, asymmetric: true, innovations: "skew-t" });
const MARKETS = ["banks", "stocks", "currency"];
const BANKS = ["JPM", "HSBC", "BNP", "DB", "MTU"];
const RUNS = 5;

/** A series as both sides take it: in per cent, without holes, and with one starting variance. @param {readonly number[]} returns @param {import("../dist/index.js").GarchOptions} model */
export function caseOf(returns, model) {
  const values = returns.filter(Number.isFinite).map((value) => 100 * value);
  const startingVariance = values.reduce((total, value) => total + value * value, 0) / values.length || 1;
  return { values, options: { ...model, startingVariance } };
}

/** @type {import("./measure.mjs").Benchmark} */
async function garch(python) {
  const { panel } = await stressStudy.loadData(stressStudy.settings());
  const { returns } = await sifiStudy.loadData(sifiStudy.settings());
  const cases = [
    ...MARKETS.map((name) => logReturns(panel.select([name])).column(name)),
    ...BANKS.map((name) => returns.column(name)),
  ].map((series) => caseOf(series, MODEL));
  const kinds = new Set([panel, returns].map(({ sources }) => sources[0].kind));

  const fitAll = () => cases.map(({ values, options }) => fitGarch(values, options));
  const first = await timed(1, fitAll);
  const { result: fits, seconds } = await timed(RUNS, fitAll);
  const peer = /** @type {{ first: number, seconds: number, logLikelihoods: number[] }} */ (
    askPeer(python, "garch_peer.py", { cases, runs: RUNS })
  );
  const gaps = fits.map(({ logLikelihood }, i) => logLikelihood - peer.logLikelihoods[i]);
  return {
    work: `AR(4)-GJR skewed-t with standard errors, ${cases.length} series, ${[...kinds].join(" and ")} data (our whole search, against the peer's one start; a first pass, with compiling, took us ${first.seconds.toPrecision(2)} s and the peer ${peer.first.toPrecision(2)} s)`,
    peer: "arch",
    ours: seconds,
    theirs: peer.seconds,
    target: 10,
    agrees: fits.every(({ converged }) => converged) && Math.min(...gaps) > -1e-4,
    evidence: `our log-likelihood less the peer's is from ${Math.min(...gaps).toPrecision(2)} to ${Math.max(...gaps).toPrecision(2)}`,
  };
}

export const benchmarks = { garch };
