/** How closely groups of firms move together, in the data and in the copula of some forecasts. */
import { scoreOf } from "../copulas/uniform-columns.js";
import { concatenated, isPresent } from "../numerics/vectors.js";
import type { Panel } from "../panel/panel.js";
import { averagePath } from "../statistics/correlation-paths.js";
import { centred, correlation, standardDeviation } from "../statistics/moments.js";
import type { Forecast } from "./forecast.js";

type Groups = Readonly<Record<string, string>>;

export interface GroupCorrelation {
  readonly groups: readonly [string, string];
  readonly observed: number;
  /** Of the observed correlation. It does not assume normality. */
  readonly standardError: number;
  readonly implied: number;
}

/** Over all the forecasts together. They leave a simulation error of about 0.01 or less in a correlation. */
const DRAWS = 10_000;

/** For each group, its firms' mean score on each row. NaN where it has none. */
function meanScores(names: readonly string[], scores: readonly Float64Array[], groups: Groups): Float64Array[] {
  return [...new Set(Object.values(groups))].map((group) => {
    const own = scores.filter((_, j) => groups[names[j]] === group);
    return own.length > 0 ? Float64Array.from(averagePath(own)) : new Float64Array(scores[0].length).fill(NaN);
  });
}

/** On the rows that both have, with the standard error from the correlation's influence function. */
function correlationOf(first: Float64Array, second: Float64Array): { value: number; standardError: number } {
  const [x, y] = [first, second].map((values) => {
    const shared = centred(values.filter((_, t) => isPresent(first[t] + second[t])));
    const scale = standardDeviation(shared);
    return shared.map((value) => value / scale);
  });
  if (x.length < 3) return { value: NaN, standardError: NaN };
  const value = correlation(x, y);
  const influence = x.map((a, t) => a * y[t] - (value * (a * a + y[t] * y[t])) / 2);
  return { value, standardError: standardDeviation(influence) / Math.sqrt(x.length) };
}

/**
 * For each pair of groups, the correlation of their firms' mean normal scores Φ⁻¹(u): in the margins' uniforms, and
 * in equally many draws from each forecast. It is NaN for two groups that share fewer than three rows.
 */
export function groupCorrelations(
  uniforms: Panel,
  forecasts: readonly Forecast[],
  { groups, seed }: { readonly groups: Groups; readonly seed: number },
): GroupCorrelation[] {
  const names = [...new Set(Object.values(groups))];
  const scores = uniforms.names.map((name) => Float64Array.from(uniforms.column(name), scoreOf));
  const seen = meanScores(uniforms.names, scores, groups);
  const paths = Math.ceil(DRAWS / forecasts.length);
  const byDate = forecasts.map((forecast, t) =>
    meanScores(forecast.names, forecast.scores({ paths, seed: seed * forecasts.length + t }), groups),
  );
  const drawn = names.map((_, g) => concatenated(byDate.map((means) => means[g])));
  return names.flatMap((first, g) =>
    names.slice(g + 1).map((second, k): GroupCorrelation => {
      const h = g + 1 + k;
      const { value: observed, standardError } = correlationOf(seen[g], seen[h]);
      return { groups: [first, second], observed, standardError, implied: correlationOf(drawn[g], drawn[h]).value };
    }),
  );
}
