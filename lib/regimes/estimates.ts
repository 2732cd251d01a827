/** From the optimiser's vector to ordered, named estimates in the user's units. */
import { hessianFromGradient } from "../numerics/derivatives.js";
import { range, sum } from "../numerics/vectors.js";
import { deltaStandardErrors, FLAT_LIKELIHOOD, named } from "../statistics/fit.js";
import { RegimeFilter, usableRows } from "./filter.js";
import { boundsOf, type Layout, type RegimeParameters, type Regimes, type Slots, unpack } from "./model.js";
import { objectiveOf, type Search } from "./search.js";

/** The search works on (y − centre)/scale, so that the user's units cannot change the fit. */
export interface Units {
  readonly centre: number;
  readonly scale: number;
}

const flatSlots = ({ level, ar, sigma, stay }: Slots): number[] => [level, ...ar, sigma, stay];

/**
 * Puts the low regime first: by its mean in Hamilton's form, by its variance if nothing else switches, and
 * otherwise by the series' average while in it, since c/(1 − Σφ) is no mean for an explosive regime.
 */
export function ordered(layout: Layout, x: Float64Array, { sample }: Search): Float64Array {
  const regimes = unpack(layout, x);
  const averageGap = (): number => {
    const filter = new RegimeFilter(layout, sample);
    const second = new Float64Array(sample.y.length);
    filter.forward(regimes);
    filter.backward(regimes, new Float64Array(layout.size), second);
    const rows = usableRows(sample);
    const share = sum(rows.map((t) => second[t])) / rows.length;
    return sum(rows.map((t) => (second[t] - share) * sample.y[t]));
  };
  const gap = layout.meanForm
    ? regimes[1].level - regimes[0].level
    : layout.switching.join() === "variance"
      ? regimes[1].sigma - regimes[0].sigma
      : averageGap();
  if (gap >= 0) return x;
  const [first, second] = layout.slots.map(flatSlots);
  const swapped = x.slice();
  first.forEach((slot, i) => {
    [swapped[slot], swapped[second[i]]] = [x[second[i]], x[slot]];
  });
  return swapped;
}

export function inUnits(layout: Layout, x: Float64Array, { centre, scale }: Units): Regimes {
  const convert = ({ level, ar, sigma, stay }: RegimeParameters): RegimeParameters => ({
    level: scale * level + centre * (layout.meanForm ? 1 : 1 - sum(ar)),
    ar,
    sigma: scale * sigma,
    stay,
  });
  const [low, high] = unpack(layout, x);
  return [convert(low), convert(high)];
}

export interface Estimates {
  readonly parameters: Record<string, number>;
  readonly standardErrors: Record<string, number>;
  readonly warnings: string[];
}

/** Standard errors come from the observed information among the parameters that are off their bounds. */
export function estimatesOf(layout: Layout, x: Float64Array, search: Search, units: Units): Estimates {
  const [low, high] = layout.slots.map(flatSlots);
  const names = new Array<string>(layout.size);
  [
    layout.meanForm ? "mean" : "intercept",
    ...range(1, layout.lags + 1).map((i) => `ar${i}`),
    "variance",
    "stay",
  ].forEach((name, i) => {
    names[low[i]] = `${name}Low`;
    names[high[i]] = low[i] === high[i] ? name : `${name}High`;
  });
  const reported = (at: Float64Array): Float64Array => {
    const values = new Float64Array(layout.size);
    inUnits(layout, at, units).forEach(({ level, ar, sigma, stay }, s) => {
      for (const [i, value] of [level, ...ar, sigma ** 2, stay].entries()) values[[low, high][s][i]] = value;
    });
    return values;
  };

  const { lower, upper } = boundsOf(layout, search.leastSigma);
  const isFree = (i: number): boolean => x[i] > lower[i] + 1e-6 && x[i] < upper[i] - 1e-6;
  const free = range(0, layout.size).filter(isFree);
  const rows = usableRows(search.sample).length;
  const information = hessianFromGradient(objectiveOf(layout, search.sample), x, free).map((row) =>
    row.map((h) => h * rows),
  );
  const slopes = free.map((j) => {
    const below = reported(x.with(j, x[j] - 1e-6));
    return reported(x.with(j, x[j] + 1e-6)).map((above, i) => (above - below[i]) / 2e-6);
  });
  const errors = deltaStandardErrors(
    information,
    names.map((_, i) => slopes.map((slope) => slope[i])),
  );

  const warnings = names.flatMap((name, i) => {
    if (isFree(i)) return [];
    const meaning = name.startsWith("variance")
      ? "the regime fits its observations almost exactly, as with stale values or a lone outlier"
      : `the regime ${x[i] > 0 ? "is never left" : "never lasts beyond one period"}`;
    return [`The estimate of ${name} is on its bound (${meaning}), and has no standard error.`];
  });
  return {
    parameters: named(names, reported(x)),
    standardErrors: named(names, errors ?? names.map(() => NaN)),
    warnings: errors ? warnings : [...warnings, FLAT_LIKELIHOOD],
  };
}
