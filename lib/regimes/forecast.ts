import { Matrix } from "../numerics/ml-matrix.js";
import { range } from "../numerics/vectors.js";
import { type Regimes, transitionMatrix } from "./model.js";

/** Each list has one value for each period ahead. Uncertainty about the parameters is not included. */
export interface RegimeForecast {
  readonly mean: readonly number[];
  readonly standardDeviation: readonly number[];
  /** The probability of the high regime. */
  readonly high: readonly number[];
}

/**
 * Exact forecasts. The state x = (1, zₜ, …, zₜ₋ₚ₊₁), with z the series less its regime's mean in Hamilton's
 * form and the series itself otherwise, is linear given the regime. So E[x·x′; regime s] has a recursion,
 * and holds the regime's probability and both moments.
 *
 * @param recent The last values, newest first.
 * @param histories The probability of each history of regimes on the last row.
 */
export function forecastRegimes(
  regimes: Regimes,
  meanForm: boolean,
  recent: readonly number[],
  histories: Float64Array,
  horizon: number,
): RegimeForecast {
  const size = 1 + Math.max(1, recent.length);
  const offset = (s: number): number => (meanForm ? regimes[s].level : 0);
  const steps = regimes.map(({ level, ar }) => {
    const step = Matrix.zeros(size, size)
      .set(0, 0, 1)
      .set(1, 0, meanForm ? 0 : level);
    for (let i = 0; i < ar.length; i++) step.set(1, i + 1, ar[i]);
    for (let i = 2; i < size; i++) step.set(i, i - 1, 1);
    return step;
  });
  let moments = regimes.map(() => Matrix.zeros(size, size));
  histories.forEach((probability, h) => {
    const state = Matrix.columnVector([1, ...range(0, size - 1).map((i) => (recent[i] ?? 0) - offset((h >> i) & 1))]);
    moments[h & 1].add(state.mmul(state.transpose()).mul(probability));
  });

  const moves = transitionMatrix(regimes);
  const forecast = { mean: [] as number[], standardDeviation: [] as number[], high: [] as number[] };
  for (let ahead = 0; ahead < horizon; ahead++) {
    const [fromLow, fromHigh] = moments;
    moments = regimes.map(({ sigma }, s) => {
      const entering = Matrix.mul(fromLow, moves[0][s]).add(Matrix.mul(fromHigh, moves[1][s]));
      const next = steps[s].mmul(entering).mmul(steps[s].transpose());
      return next.set(1, 1, next.get(1, 1) + sigma ** 2 * next.get(0, 0));
    });
    const mean = moments.reduce((total, m, s) => total + m.get(0, 1) + offset(s) * m.get(0, 0), 0);
    const variance = moments.reduce((total, m, s) => {
      const gap = offset(s) - mean;
      return total + m.get(1, 1) + 2 * gap * m.get(0, 1) + gap * gap * m.get(0, 0);
    }, 0);
    forecast.mean.push(mean);
    forecast.standardDeviation.push(Math.sqrt(variance));
    forecast.high.push(moments[1].get(0, 0));
  }
  return forecast;
}
