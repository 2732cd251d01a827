/** Starting values that come from the data alone, so that a fit is the same every time. */
import { nestedRegressions } from "../numerics/linear-algebra.js";
import { dot, mean, range, sum } from "../numerics/vectors.js";
import { centred } from "../statistics/moments.js";
import { rankShares } from "../statistics/ranks.js";
import { type Sample, usableRows } from "./filter.js";
import type { Layout, RegimeParameters, Regimes } from "./model.js";

/** The least-squares autoregression with one regime, on the usable rows. */
export interface Autoregression {
  readonly ar: readonly number[];
  readonly intercept: number;
  readonly sigma: number;
  readonly values: Float64Array;
  readonly residuals: Float64Array;
}

export function autoregression(sample: Sample, lags: number): Autoregression | undefined {
  const rows = usableRows(sample);
  const [values, ...lagged] = range(0, lags + 1).map((i) => Float64Array.from(rows, (t) => sample.y[t - i]));
  const ar = nestedRegressions(centred(values), lagged.map(centred))(lags)?.coefficients;
  if (!ar) return undefined;
  const unexplained = values.map((value, t) => ar.reduce((rest, phi, i) => rest - phi * lagged[i][t], value));
  const residuals = centred(unexplained);
  return {
    ar,
    intercept: mean(unexplained),
    sigma: Math.sqrt(dot(residuals, residuals) / rows.length),
    values,
    residuals,
  };
}

/** Both regimes equal to the one-regime model, so that no fit is worse than that. */
export function singleRegime({ meanForm }: Layout, { ar, intercept, sigma }: Autoregression): Regimes {
  const regime = { level: meanForm ? intercept / (1 - sum(ar)) : intercept, ar, sigma, stay: 0.5 };
  return [regime, regime];
}

/** One start for each way to split the rows in two: by level, by the residual, and by the residual's size. */
export function splitStarts({ meanForm, switching }: Layout, base: Autoregression): Regimes[] {
  const { values, residuals, ar } = base;
  const cuts = (by: Float64Array, shares: readonly number[]): { inSecond: boolean[]; byLevel: boolean }[] => {
    const ranks = rankShares(by);
    return shares.map((share) => ({ inSecond: Array.from(ranks, (rank) => rank > share), byLevel: by === values }));
  };
  const splits = [
    ...cuts(values, [0.05, 0.25, 0.5, 0.75, 0.95]),
    ...cuts(residuals, [0.01, 0.1, 0.9, 0.99, 1 - 1.5 / (values.length + 1)]),
    ...(switching.includes("variance") || switching.includes("ar") ? cuts(residuals.map(Math.abs), [0.5, 0.9]) : []),
  ].filter(({ inSecond }) => inSecond.includes(true) && inSecond.includes(false));

  return splits.map(({ inSecond, byLevel }) => {
    const regime = (second: boolean): RegimeParameters => {
      const own = (series: Float64Array): Float64Array => series.filter((_, t) => inSecond[t] === second);
      const errors = own(residuals);
      const stays = inSecond.filter((is, t) => is === second && inSecond[t + 1] === second).length;
      const shift = meanForm || switching.includes("intercept") ? mean(errors) : 0;
      const level = meanForm ? (byLevel ? mean(own(values)) : mean(values) + shift) : base.intercept + shift;
      const spread = Math.max(Math.sqrt(dot(errors, errors) / errors.length), 0.05 * base.sigma);
      return {
        level,
        ar: switching.includes("ar") && second ? ar.map((phi) => 0.8 * phi) : ar,
        sigma: switching.includes("variance") ? spread : base.sigma,
        stay: (stays + 1) / (errors.length + 2),
      };
    };
    return [regime(false), regime(true)];
  });
}

/**
 * Starts that move weight onto or off one lag, and keep the sum of the AR terms. In Hamilton's form a spike
 * echoes through the lags, so each pattern of them has a peak of its own.
 */
export function lagStarts({ lags, meanForm }: Layout, [first, second]: Regimes): Regimes[] {
  if (!meanForm || lags < 2) return [];
  return range(0, lags).flatMap((lag) =>
    [-0.8, 0.8].map((shift): Regimes => {
      const moved = (regime: RegimeParameters): RegimeParameters => ({
        ...regime,
        ar: range(0, lags).map((i) => (regime.ar[i] ?? 0) + (i === lag ? shift : -shift / (lags - 1))),
      });
      return [moved(first), moved(second)];
    }),
  );
}
