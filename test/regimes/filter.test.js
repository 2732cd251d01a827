import { test } from "vitest";
import { seededRandom } from "../../lib/numerics/random.js";
import { sampleOf } from "../../lib/regimes/filter.js";
import { inferRegimes } from "../../lib/regimes/inference.js";
import { layoutOf, unpack } from "../../lib/regimes/model.js";
import { objectiveOf } from "../../lib/regimes/search.js";
import { expectClose, normals } from "../helpers.js";

const SETS = [
  ["mean"],
  ["mean", "ar", "variance"],
  ["intercept"],
  ["ar"],
  ["variance"],
  ["intercept", "ar", "variance"],
];

function model(switching) {
  const layout = layoutOf({ lags: 2, switching });
  const x = Float64Array.from(normals(layout.size, 5), (value) => 0.4 * value);
  return { layout, x, regimes: unpack(layout, x) };
}

/** The conditional mean of y[t], from the definition of the model. */
function expectation({ meanForm }, regimes, y, states, t) {
  const { level, ar } = regimes[states[t]];
  return ar.reduce(
    (total, phi, i) => total + phi * (y[t - 1 - i] - (meanForm ? regimes[states[t - 1 - i]].level : 0)),
    level,
  );
}

/** Every path of regimes, with its probability given the data. */
function enumerate(layout, regimes, y) {
  const leave = regimes.map(({ stay }) => 1 - stay);
  const paths = Array.from({ length: 2 ** y.length }, (_, bits) => {
    const states = y.map((_, t) => (bits >> t) & 1);
    let log = Math.log(leave[1 - states[0]] / (leave[0] + leave[1]));
    for (let t = 1; t < y.length; t++) {
      log += Math.log(states[t] === states[t - 1] ? 1 - leave[states[t - 1]] : leave[states[t - 1]]);
      const { sigma } = regimes[states[t]];
      const z = t < 2 ? NaN : (y[t] - expectation(layout, regimes, y, states, t)) / sigma;
      if (!Number.isNaN(z)) log -= 0.5 * z * z + Math.log(sigma * Math.sqrt(2 * Math.PI));
    }
    return { states, log };
  });
  const top = Math.max(...paths.map(({ log }) => log));
  const total = paths.reduce((sum, { log }) => sum + Math.exp(log - top), 0);
  return {
    logLikelihood: top + Math.log(total),
    paths: paths.map(({ states, log }) => ({ states, p: Math.exp(log - top) / total })),
  };
}

const plain = normals(11, 6);
const CASES = SETS.flatMap((switching) =>
  [plain, plain.with(5, 2000).with(10, -50), plain.with(4, NaN)].map((y) => ({ switching, y })),
);

test.each(CASES)(
  "likelihood and probabilities equal a sum over all paths, switching $switching, case %#",
  ({ switching, y }) => {
    const { layout, regimes } = model(switching);
    const found = inferRegimes(layout, regimes, Float64Array.from(y), 2);
    const high = ({ paths }, t) => paths.reduce((sum, { states, p }) => sum + p * states[t], 0);
    const all = enumerate(layout, regimes, y);
    expectClose(found.logLikelihood, all.logLikelihood, 1e-11);
    for (let t = 2; t < y.length; t++) {
      expectClose(
        [found.smoothed[t], found.filtered[t]],
        [high(all, t), high(enumerate(layout, regimes, y.slice(0, t + 1)), t)],
        0,
        1e-8,
      );
    }
  },
);

test.each(SETS.map((switching) => ({ switching })))(
  "the gradient is the likelihood's slope, switching $switching",
  ({ switching }) => {
    const { layout, x } = model(switching);
    const f = objectiveOf(layout, sampleOf(Float64Array.from(normals(80, 7).with(30, NaN)), 2));
    const [gradient, spare] = [x.slice(), x.slice()];
    f(x, gradient);
    expectClose(
      gradient,
      x.map((value, i) => (f(x.with(i, value + 1e-5), spare) - f(x.with(i, value - 1e-5), spare)) / 2e-5),
      1e-6,
      1e-8,
    );
  },
);

test.each(SETS.map((switching) => ({ switching })))(
  "forecasts agree with simulation, switching $switching",
  ({ switching }) => {
    const { layout, regimes } = model(switching);
    const start = plain.slice(0, 6);
    const { paths } = enumerate(layout, regimes, start);
    const random = seededRandom(8);
    const draws = Array.from({ length: 40_000 }, () => {
      let left = random.uniform();
      const drawn = paths.find(({ p }) => {
        left -= p;
        return left < 0;
      });
      const [y, states] = [[...start], [...drawn.states]];
      for (let t = 6; t < 9; t++) {
        states.push(random.uniform() < regimes[states[t - 1]].stay ? states[t - 1] : 1 - states[t - 1]);
        y.push(expectation(layout, regimes, y, states, t) + regimes[states[t]].sigma * random.normal());
      }
      return [y[8], y[8] ** 2, states[8]];
    });
    const [mean, square, high] = [0, 1, 2].map((i) => draws.reduce((sum, draw) => sum + draw[i], 0) / draws.length);
    const forecast = inferRegimes(layout, regimes, Float64Array.from(start), 2).forecast(3);
    expectClose(forecast.mean[2], mean, 0, (4 * forecast.standardDeviation[2]) / 200);
    expectClose(forecast.standardDeviation[2], Math.sqrt(square - mean ** 2), 0.02);
    expectClose(forecast.high[2], high, 0, 0.01);
  },
);
