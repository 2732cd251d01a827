import { type ArmaFilter, filterArma, type StoredArma, type VarianceFilter } from "../arma/filter.js";
import type { VarianceAt } from "../arma/forward.js";
import type { MarginSeries } from "../margin.js";
import { layoutOf, type Specification } from "./model.js";
import { runVariance, varianceAt } from "./recursion.js";

export interface StoredGarch extends StoredArma {
  readonly kind: "garch";
  readonly specification: Specification;
}

export interface GarchFilter extends ArmaFilter<StoredGarch> {}

export function filterGarch(model: StoredGarch, series: MarginSeries): GarchFilter {
  const layout = layoutOf(model.specification);
  const filterVariance: VarianceFilter = (theta, sample, trace) => {
    runVariance(layout, theta, sample, trace, model.start);
    const next: VarianceAt = (ahead, t) => varianceAt(layout, theta, ahead, t);
    return { drawn: next, expected: next };
  };
  return filterArma(model, layout, filterVariance, series);
}
