/** Given κ and W the firms default independently, so their number is Poisson-binomial. Both are integrated out. */
import { normalLogPdf } from "../../distributions/normal.js";
import { quickNormalCdf } from "../../distributions/quick-normal.js";
import { integrateAll } from "../../numerics/integrate-all.js";
import { overMixing } from "./over-mixing.js";
import { type Portfolio, SLACK } from "./portfolio.js";

const FACTOR_EDGES = [-22, -7, -3, 1, 7, 22];

export function exactly(portfolio: Portfolio, loadings: readonly number[]): number[] {
  const { hurdles, isConditional } = portfolio;
  const n = loadings.length;
  const k = Math.ceil(SLACK * hurdles[0]);
  const width = k + 1;
  const stretches = Float64Array.from(loadings, (rho) => 1 / Math.sqrt(1 - rho * rho));
  const chances = new Float64Array(n);
  // Row i holds P(at least 0, 1, …, k defaults) among the firms from i on. No term is ever subtracted from another.
  const tails = new Float64Array((n + 1) * width).map((_, place) => Number(place % width === 0));
  const before = new Float64Array(width);
  const found = new Float64Array(hurdles.length);

  const givenBoth = (thresholds: Float64Array, kappa: number): Float64Array => {
    for (let i = n - 1; i >= 0; i--) {
      const p = quickNormalCdf((thresholds[i] - loadings[i] * kappa) * stretches[i]);
      chances[i] = p;
      for (let at = i * width + 1; at < (i + 1) * width; at++) {
        tails[at] = p * tails[at + width - 1] + (1 - p) * tails[at + width];
      }
    }
    const density = Math.exp(normalLogPdf(kappa));
    if (!isConditional) return found.fill(density * tails[k]);
    // `before` is the law of the number among the firms before i, with k standing for k or more.
    before.fill(0)[0] = 1;
    for (let i = 0; i < n; i++) {
      const p = chances[i];
      let others = 0;
      for (let j = 0; j <= k; j++) others += before[j] * tails[(i + 1) * width + k - j];
      found[i] = density * p * others;
      before[k] += p * before[k - 1];
      for (let j = k - 1; j > 0; j--) before[j] += p * (before[j - 1] - before[j]);
      before[0] *= 1 - p;
    }
    return found;
  };
  return overMixing(portfolio, (thresholds, out, scales) => {
    out.set(integrateAll((kappa) => givenBoth(thresholds, kappa), FACTOR_EDGES, 2e-4, scales));
  });
}
