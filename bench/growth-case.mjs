/** One fit of simulated data for growth.bench.mjs. Usage: node bench/growth-case.mjs MODEL FIRMS DATES */
import * as risk from "../dist/index.js";
import { seededRandom } from "../dist/numerics/random.js";
import { QUIET } from "./measure.mjs";
import { modelOf, rowsOf } from "./nested.bench.mjs";

const ALONE = { threads: 1, ...QUIET };
const random = seededRandom(1);

/** @param {number} firms @param {number} dates */
function uniformsOf(firms, dates) {
  const loadings = Array.from({ length: firms }, (_, j) => 0.6 + (0.2 * j) / firms);
  return risk.linearFactorCopula({ family: "double-t", loadings, nu: 5 }).simulate(dates);
}

/** @param {number} dates */
const pairOf = (dates) => risk.pairCopula({ family: "t", parameters: [0.6, 5] }).simulate(dates);

/** @param {number} dates */
function returnsOf(dates) {
  const { quantile } = risk.skewT({ nu: 6, lambda: -0.1 });
  let variance = 1;
  return Array.from({ length: dates }, () => {
    const shock = Math.sqrt(variance) * quantile(random.uniform());
    variance = 0.04 + (shock < 0 ? 0.12 : 0.04) * shock * shock + 0.88 * variance;
    return shock;
  });
}

/** @param {number} dates */
function regimesOf(dates) {
  let [high, deviation] = [false, 0];
  return Array.from({ length: dates }, () => {
    if (random.uniform() < (high ? 0.05 : 0.01)) high = !high;
    deviation = 0.6 * deviation + random.normal();
    return deviation + (high ? 4 : 0);
  });
}

/** @param {number} firms @param {number} dates */
function equicorrelatedOf(firms, dates) {
  const names = Array.from({ length: firms }, (_, j) => String(j + 1));
  const truth = { A: 0.1, B: 0.98, omega: [1], nu: 20, gamma: [-0.4] };
  return risk.simulateEquicorrelation(
    { kind: "equicorrelation", names, blocks: ["all"], blockOf: names.map(() => 0), ...truth },
    dates,
  );
}

/** @param {(series: number[]) => { logLikelihood: number, converged: boolean }} fitOne @returns {(typeof MODELS)[string]} */
const eachSeries = (fitOne) => (firms, dates) => {
  const series = Array.from({ length: firms }, () => returnsOf(dates));
  return async () => {
    const fits = series.map(fitOne);
    return {
      logLikelihood: fits.reduce((total, fit) => total + fit.logLikelihood, 0),
      converged: fits.every((fit) => fit.converged),
    };
  };
};

/**
 * Each model draws its data, and returns the work to time.
 * @type {Record<string, (firms: number, dates: number) => () => Promise<{ logLikelihood: number, converged: boolean }>>}
 */
const MODELS = {
  pair(_, dates) {
    const { u, v } = pairOf(dates);
    return async () => risk.fitPairCopula(u, v);
  },
  rolling(_, dates) {
    const { u, v } = pairOf(dates);
    return async () => {
      const { families, window, rows } = await risk.fitRollingPairCopula(u, v, ALONE);
      const total = families[1].logLikelihood.reduce((a, b) => a + b);
      return { logLikelihood: (total / rows.length / window) * dates, converged: true };
    };
  },
  vine(firms, dates) {
    const rows = uniformsOf(firms, dates);
    return () => risk.fitVineCopula(rows, { truncation: 2, ...ALONE });
  },
  garch: eachSeries((x) => risk.fitGarch(x, { ar: 4, asymmetric: true, innovations: "skew-t" })),
  ghst: eachSeries((x) => risk.fitGhstMargin(x, { leverage: true })),
  gaussian(firms, dates) {
    const rows = uniformsOf(firms, dates);
    return async () => risk.fitGaussianCopula(rows);
  },
  equicorrelation(firms, dates) {
    const rows = equicorrelatedOf(firms, dates);
    return () => risk.fitEquicorrelation(rows, QUIET);
  },
  dcc(firms, dates) {
    const rows = equicorrelatedOf(firms, dates);
    // Unlike the full likelihood, that of two pairs for each firm is proportional to the number of firms.
    return async () => {
      const fit = await risk.fitDcc(rows, { pairs: "neighbours", ...QUIET });
      return { logLikelihood: fit.compositeLogLikelihood, converged: fit.converged };
    };
  },
  variational(firms, dates) {
    const rows = uniformsOf(firms, dates);
    return () => risk.fitFactorCopula(rows, { families: ["t"], ...QUIET });
  },
  nested(firms, dates) {
    const model = modelOf(
      [0, 1].map(() => firms / 2),
      0.05,
    );
    const rows = rowsOf(risk.simulateNestedGhstCopula(model, { rows: dates }).uniforms);
    const groups = model.groupFactors.flatMap(({ name, names }) => names.map(() => name));
    return () => risk.fitNestedGhstCopula(rows, { groups, ...ALONE });
  },
  switching(_, dates) {
    const x = regimesOf(dates);
    return () => risk.fitMarkovSwitching(x, { lags: 4, ...ALONE });
  },
  factor(firms, dates) {
    const rows = uniformsOf(firms + 1, dates);
    return async () => (await risk.fitConditionalCopulas([rows], { factor: "latent", given: ["1"], ...ALONE }))[0][0];
  },
  errors(firms, dates) {
    const rows = uniformsOf(firms, dates);
    return () => risk.fitLinearFactorCopula(rows, ALONE);
  },
};

const [model, firms, dates] = process.argv.slice(2);
for (let run = 0; run < 2; run++) await MODELS[model](Math.min(Number(firms), 8), Math.min(Number(dates), 600))();
const work = MODELS[model](Number(firms), Number(dates));
const before = process.cpuUsage();
const { logLikelihood, converged } = await work();
const { user, system } = process.cpuUsage(before);
const perRow = logLikelihood / Number(firms) / Number(dates);
console.log(
  JSON.stringify({
    seconds: (user + system) / 1e6,
    megabytes: process.resourceUsage().maxRSS / 1024,
    perRow,
    converged,
  }),
);
