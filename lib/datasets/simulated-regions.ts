/** A stand-in for firms' weekly returns in several regions: GJR volatility with crises, and a known nested copula. */
import { simulateNestedGhstCopula } from "../copulas/nested-ghst/simulate.js";
import type { NestedGhstModel } from "../copulas/nested-ghst/spec.js";
import { skewT } from "../distributions/skewed-t.js";
import { seededRandom } from "../numerics/random.js";
import { range } from "../numerics/vectors.js";
import { dateOfDay, dayNumber } from "../panel/dates.js";
import { buildPanel, type Column, type Panel } from "../panel/panel.js";
import { simulatedPanel } from "./load.js";

export interface RegionsTruth {
  readonly model: NestedGhstModel;
  /** Each firm's loading and volatility in each week. */
  readonly loadings: Panel;
  readonly volatilities: Panel;
  /** While one lasts, the constant of every variance is multiplied. */
  readonly crises: readonly { readonly from: string; readonly to: string }[];
}

export interface SimulatedRegions {
  /** Weekly log returns. */
  readonly returns: Panel;
  readonly capitalisations: Panel;
  readonly truth: RegionsTruth;
}

/** They fall in years that were calm in fact, so that nobody takes them for history. */
const CRISES = [
  { from: "2013-04-01", to: "2013-10-31" },
  { from: "2021-05-01", to: "2021-09-30" },
];
const CRISIS_VARIANCE = 20;
const [RISE, FALL, PERSISTENCE] = [0.04, 0.14, 0.82];
const INNOVATIONS = { nu: 7, lambda: -0.1 };
const FACTOR = { nu: 8, gamma: -0.2, factorGamma: -0.2, alpha: 0.06, beta: 0.96 };

/** The weeks after `from`, up to `to`. `factors` gives each firm's group. */
export function simulateRegions(
  label: string,
  seed: number,
  factors: Readonly<Record<string, string>>,
  from: string,
  to: string,
): SimulatedRegions {
  const { uniform, normal } = seededRandom(seed);
  const dates = range(1, Math.floor((dayNumber(to) - dayNumber(from)) / 7) + 1).map((week) =>
    dateOfDay(dayNumber(from) + 7 * week),
  );
  const names = Object.keys(factors);
  const groupFactors = [...new Set(Object.values(factors))].map((name) => {
    const members = names.filter((firm) => factors[firm] === name);
    return { name, names: members, ...FACTOR, loadings: members.map(() => 0.6 + 0.28 * uniform()) };
  });
  const model = {
    names,
    groupFactors,
    globalFactor: { ...FACTOR, loadings: groupFactors.map(() => 0.72 + 0.18 * uniform()) },
  };
  // Its own seed, since the parameters above have used the first numbers of this one.
  const drawn = simulateNestedGhstCopula(model, { rows: dates.length, seed: seed + 1000 });
  const { quantile } = skewT(INNOVATIONS);
  const levels = dates.map((date) =>
    CRISES.some((crisis) => date >= crisis.from && date <= crisis.to) ? CRISIS_VARIANCE : 1,
  );

  const firms = names.map((name) => {
    const calm = (0.025 + 0.02 * uniform()) ** 2;
    const [returns, volatilities, sizes] = range(0, 3).map(() => new Float64Array(dates.length));
    let [variance, size] = [calm, 80_000 * Math.exp(0.5 * normal())];
    levels.forEach((level, t) => {
      volatilities[t] = Math.sqrt(variance);
      returns[t] = volatilities[t] * quantile(drawn.uniforms[name][t]);
      size *= Math.exp(returns[t]);
      sizes[t] = size;
      const news = (returns[t] < 0 ? FALL : RISE) * returns[t] ** 2;
      variance = (1 - (RISE + FALL) / 2 - PERSISTENCE) * calm * level + news + PERSISTENCE * variance;
    });
    return { returns, volatilities, sizes, loadings: Float64Array.from(drawn.loadings[name]) };
  });
  const columns = (part: keyof (typeof firms)[number]): Column[] => names.map((name, j) => [name, firms[j][part]]);
  const returns = simulatedPanel(label, seed, dates, columns("returns"));
  const panel = (part: keyof (typeof firms)[number]): Panel => buildPanel(dates, columns(part), returns);
  return {
    returns,
    capitalisations: panel("sizes"),
    truth: {
      model,
      loadings: panel("loadings"),
      volatilities: panel("volatilities"),
      crises: CRISES.filter((crisis) => crisis.to < to),
    },
  };
}
