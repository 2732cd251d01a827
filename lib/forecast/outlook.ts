/** One firm's margin, looking ahead from a row. */
import type { Distribution } from "../distributions/distribution.js";
import type { Margin } from "../margins/margin.js";
import { propagationAfter } from "../margins/restore.js";
import { isPresent } from "../numerics/vectors.js";

/** The distribution of a firm's return in the next period: mean + volatility · standardised shock. */
export interface NextReturn {
  readonly mean: number;
  readonly volatility: number;
  readonly innovations: Distribution;
  /** The probability that the return is at or below the value. */
  cdf(value: number): number;
  /** The value below which the return lies with this probability. */
  quantile(probability: number): number;
}

export interface Outlook {
  next(): NextReturn;
  /** Turns innovations into returns in place. A path's step is at path·horizon + step. */
  propagate(draws: Float64Array, horizon: number): void;
}

/** `rows` have been seen. `regressors` hold their values on every row ahead. */
export function outlookOf(
  name: string,
  margin: Margin,
  rows: number,
  regressors: Readonly<Record<string, number>>,
): Outlook {
  let standing: Pick<Margin, "propagate"> | undefined = rows === margin.values.length ? margin : undefined;
  const runAhead = (draws: Float64Array, horizon: number): Float64Array => {
    standing ??= { propagate: propagationAfter(name, margin, rows) };
    const ahead = Object.entries(regressors).map(([key, value]) => [key, new Array<number>(horizon).fill(value)]);
    return standing.propagate(draws, { horizon, regressors: Object.fromEntries(ahead), out: draws });
  };
  // Inside the sample the filter has already looked one row ahead, unless that row's regressors are to be replaced.
  const filtered = isPresent(margin.volatilities[rows] ?? NaN) && !margin.regressorValues?.length;
  let known: NextReturn | undefined;
  const next = (): NextReturn => {
    if (known) return known;
    const [mean, above] = filtered ? [margin.means[rows]] : runAhead(Float64Array.of(0, 1), 1);
    const volatility = filtered ? margin.volatilities[rows] : above - mean;
    const innovations = margin.distribution;
    known = {
      mean,
      volatility,
      innovations,
      cdf: (value) => innovations.cdf((value - mean) / volatility),
      quantile: (probability) => mean + volatility * innovations.quantile(probability),
    };
    return known;
  };
  return {
    next,
    propagate(draws, horizon) {
      if (horizon > 1) return void runAhead(draws, horizon);
      const { mean, volatility } = next();
      for (let i = 0; i < draws.length; i++) draws[i] = mean + volatility * draws[i];
    },
  };
}
