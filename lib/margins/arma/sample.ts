/** A series as the recursions see it: standardised, from its first value on, behind a few rows of padding. */
import { isPresent, mean } from "../../numerics/vectors.js";
import { standardDeviation } from "../../statistics/moments.js";
import type { ArmaLayout } from "./layout.js";

export interface SeriesRows {
  readonly values: Float64Array;
  readonly regressors: readonly Float64Array[];
}

export interface Scaling {
  readonly centre: number;
  readonly scale: number;
}

export interface Units extends Scaling {
  readonly regressors: readonly Scaling[];
}

export interface Sample {
  /** NaN for missing. */
  readonly y: Float64Array;
  /** 0, their mean, for missing. */
  readonly regressors: readonly Float64Array[];
  /** The position of the first row that is modelled. */
  readonly first: number;
  /** A position plus this is a row of the input. */
  readonly offset: number;
  /** The number of values from `first` on. */
  readonly count: number;
}

/** The values, with NaN also where a regressor is missing. */
export function usableValues({ values, regressors }: SeriesRows): Float64Array {
  const usable = values.slice();
  for (const x of regressors) for (let t = 0; t < x.length; t++) if (!isPresent(x[t])) usable[t] = NaN;
  return usable;
}

/** The values on the rows where `usable` is present. */
export function onUsableRows(values: Float64Array, usable: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let t = 0; t < values.length; t++) if (isPresent(usable[t])) kept[count++] = values[t];
  return kept.subarray(0, count);
}

export function unitsOf(rows: SeriesRows): Units {
  const usable = usableValues(rows);
  const scalingOf = (values: Float64Array): Scaling => {
    const present = onUsableRows(values, usable);
    return { centre: mean(present), scale: standardDeviation(present) };
  };
  return { ...scalingOf(usable), regressors: rows.regressors.map(scalingOf) };
}

/** Turns the mean's parameters, or a step in them, into the series' own units. The intercept still lacks the centre. */
export function meanInUnits({ at, ar }: ArmaLayout, theta: Float64Array, units: Units): Float64Array {
  const values = theta.slice();
  values[0] *= units.scale;
  for (let i = 0; i < ar; i++) values[0] -= units.centre * theta[at.ar + i];
  units.regressors.forEach(({ centre, scale }, k) => {
    values[at.regressors + k] *= units.scale / scale;
    values[0] -= centre * values[at.regressors + k];
  });
  return values;
}

/** A variance without orders of its own looks back one row. */
type Orders = Readonly<{ ar: number; ma: number; arch?: number; garch?: number }>;

export function longestLag({ ar, ma, arch = 1, garch = 1 }: Orders): number {
  return Math.max(ar, ma, arch, garch);
}

export function sampleOf(rows: SeriesRows, units: Units, orders: Orders, holdBack: number): Sample {
  const usable = usableValues(rows);
  const start = usable.findIndex(isPresent);
  const padding = longestLag(orders);
  const standardised = (values: Float64Array, { centre, scale }: Scaling): Float64Array => {
    const padded = new Float64Array(padding + values.length - start);
    for (let t = start; t < values.length; t++) padded[padding + t - start] = (values[t] - centre) / scale;
    return padded;
  };
  const y = standardised(usable, units);
  const first = padding + holdBack;
  return {
    y,
    regressors: rows.regressors.map((x, k) => standardised(x, units.regressors[k]).map((value) => value || 0)),
    first,
    offset: start - padding,
    count: onUsableRows(y.subarray(first), y.subarray(first)).length,
  };
}
