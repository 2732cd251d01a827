/** Ojea Ferreiro (2024), sections 2.1.4 and 4.4. */

import type { Forecast } from "../../forecast/forecast.js";
import { sum } from "../../numerics/vectors.js";
import { checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { measuresOf } from "../entry.js";
import { type Basket, basketsOf, type GroupOptions } from "./baskets.js";
import { type Measured, pooled, ratioOfMeans } from "./law.js";
import { type MeasureResult, type Moment, measureForecast } from "./moment.js";
import type { MeasureOptions } from "./snapshot.js";

export interface NetworkOptions {
  /** The most firms over which one shortfall is split. The default is 10. */
  readonly partners?: number;
  /** The share of a shortfall after which no more partners are added. The default is 1. */
  readonly coverage?: number;
}

/** A firm's expected shortfall, split by the first of its partners that is in distress with it. */
export interface Shortfall {
  readonly name: string;
  /** E[r | distress]. */
  readonly expectedShortfall: Measured;
  /** Those most likely to be in distress with it come first. The network's arrows point to them. */
  readonly partners: readonly string[];
  /** E[r; it and this partner in distress, and no earlier one] / E[r; it in distress]. */
  readonly shares: readonly Measured[];
  /** The sum of the shares, which is its weighted out-degree. */
  readonly coverage: Measured;
  /** The share that falls when no partner is in distress. With the shares, it sums to one. */
  readonly remainder: number;
  /** The sum of its shares in the other firms' shortfalls. */
  readonly inDegree: number;
}

export interface GroupShortfall {
  readonly name: string;
  /** The weighted mean of its firms' coverage. */
  readonly coverage: number;
  /** That coverage split by the partners' group, in the order of the groups: the weighted out-degrees. */
  readonly shares: readonly number[];
}

interface Network {
  readonly firms: readonly Shortfall[];
  readonly groups: readonly GroupShortfall[];
}

export interface ShortfallNetwork extends Network, MeasureResult {}

export function networkRule({ partners = 10, coverage = 1 }: NetworkOptions): Required<NetworkOptions> {
  if (!(typeof coverage === "number" && coverage > 0 && coverage <= 1)) {
    throw new InputError(`coverage must be a share above 0 and up to 1, such as 0.9, not ${String(coverage)}.`);
  }
  return { partners: checkInteger("partners", partners, 1), coverage };
}

/** The other firms with the largest entries in a firm's row, largest first. Ties keep the order of the names. */
function closestTo(firm: number, row: Float64Array, most: number): number[] {
  const closest: number[] = [];
  for (let j = 0; j < row.length; j++) {
    if (j === firm) continue;
    let place = closest.length;
    for (; place > 0 && row[j] > row[closest[place - 1]]; place--)
      if (place < most) closest[place] = closest[place - 1];
    if (place < most) closest[place] = j;
  }
  return closest;
}

const UNKNOWN: Measured = { value: NaN, standardError: NaN };

type Split = Omit<Shortfall, "name" | "partners" | "inDegree"> & { readonly partners: readonly number[] };

function splitOf(moment: Moment, firm: number, row: Float64Array, rule: Required<NetworkOptions>): Split {
  const { names, probabilities, law } = moment;
  if (Math.min(row[firm], probabilities[firm]) < law.resolution) {
    moment.warn(
      `The distress of "${names[firm]}" is too unlikely for its shortfall to be split, and its group's shares leave it out.`,
    );
    return { expectedShortfall: UNKNOWN, partners: [], shares: [], coverage: UNKNOWN, remainder: NaN };
  }
  const closest = closestTo(firm, row, rule.partners);
  const left = law.batches.map((batch) => batch.shortfallWithout(firm, closest));
  const wholes = left.map((batch) => batch[0]);
  const between = (from: number, to: number): Measured =>
    ratioOfMeans(
      left.map((batch) => batch[from] - batch[to]),
      wholes,
    );
  const shares: Measured[] = [];
  for (let covered = 0; shares.length < closest.length && covered < rule.coverage; ) {
    shares.push(between(shares.length, shares.length + 1));
    covered += shares[shares.length - 1].value;
  }
  return {
    expectedShortfall: ratioOfMeans(
      wholes,
      law.batches.map((batch) => batch.oneOf(firm)),
    ),
    partners: closest.slice(0, shares.length),
    shares,
    coverage: between(0, shares.length),
    remainder: sum(left.map((batch) => batch[shares.length])) / sum(wholes),
  };
}

export function networkOf(moment: Moment, baskets: readonly Basket[], rule: Required<NetworkOptions>): Network {
  const { names, law } = moment;
  const pairs = pooled(law.batches.map((batch) => batch.pairs()));
  const splits = names.map((_, i) =>
    splitOf(moment, i, pairs.subarray(i * names.length, (i + 1) * names.length), rule),
  );
  const inDegrees = new Float64Array(names.length);
  for (const { partners, shares } of splits)
    for (let m = 0; m < partners.length; m++) inDegrees[partners[m]] += shares[m].value;
  const groupOf = new Int32Array(names.length);
  for (let g = 0; g < baskets.length; g++) for (const firm of baskets[g].firms) groupOf[firm] = g;

  const groups = baskets.map(({ name, firms, shares: weights }): GroupShortfall => {
    const totals = baskets.map(() => 0);
    let measured = 0;
    firms.forEach((firm, j) => {
      const { partners, shares, coverage } = splits[firm];
      if (coverage !== UNKNOWN) measured += weights[j];
      for (let m = 0; m < partners.length; m++) totals[groupOf[partners[m]]] += weights[j] * shares[m].value;
    });
    return { name, coverage: sum(totals) / measured, shares: totals.map((total) => total / measured) };
  });
  const firms = splits.map(
    ({ expectedShortfall, partners, shares, coverage, remainder }, i): Shortfall => ({
      name: names[i],
      expectedShortfall,
      partners: partners.map((partner) => names[partner]),
      shares,
      coverage,
      remainder,
      inDegree: inDegrees[i],
    }),
  );
  return { firms, groups };
}

/**
 * Splits each firm's expected shortfall, which is its expected return in distress in the next period, by who else is in
 * distress with it (Ojea Ferreiro 2024, Eq. 7). Its partners are taken in the order of their probability of distress
 * given its own. Each gets the part of the shortfall in which that partner is in distress, and no earlier one is.
 *
 * Each of the result's `firms` has its `expectedShortfall`, its `partners` with their `shares`, the sum of those as
 * `coverage`, and the `remainder` that it suffers alone. `groups` has the weighted means by group.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, fitGaussianCopula(margins.uniforms));
 * // The true loadings fall from A to D, and so the partners of A come in that order.
 * const [first] = (await shortfallNetwork(forecast)).firms;
 * console.log(first.name, first.partners, first.coverage.value, first.remainder); // → A B, C, D 0.67 0.33
 */
export function shortfallNetwork(
  forecast: Forecast,
  options: MeasureOptions & GroupOptions & NetworkOptions = {},
): Promise<ShortfallNetwork> {
  const call = {
    caller: "shortfallNetwork",
    label: "Shortfall network",
    own: ["groups", "weights", "partners", "coverage"],
  };
  return measureForecast(call, forecast, options, (names) => {
    const [baskets, rule] = [basketsOf(names, options), networkRule(options)];
    return (moment) => networkOf(moment, baskets, rule);
  });
}

export const NETWORK = measuresOf(shortfallNetwork)("network", "Share of the shortfall covered", ({ firms }) =>
  Object.fromEntries(firms.map(({ name, coverage }) => [name, coverage])),
);
