/** Eqs. 30 to 38 of Ojea Ferreiro (2024), as sums over the nodes of the factors. */
import { dot, range, sum } from "../../../numerics/vectors.js";
import { quoted } from "../../../runtime/text.js";
import type { DistressLaw, EventMoments, Expectations } from "../law.js";
import type { Conditionals } from "./conditionals.js";
import { factorSearch } from "./search.js";
import { dotAt, product, productWithout, rowsTimes, times } from "./vectors.js";

/** That some firms of one group all escape distress, given its node and given the global one. */
interface Survival {
  readonly below: Float64Array;
  readonly above: Float64Array;
  /** The same with one more firm. Many shortfalls have the same partners. */
  readonly next: Map<number, Survival>;
}

class FactorExpectations implements Expectations {
  private readonly size: number;
  private readonly ones: Float64Array;
  private readonly emptySurvivals: readonly Survival[];
  private readonly scratch: readonly Float64Array[];
  private jointDistress?: Float64Array;

  constructor(private readonly given: Conditionals) {
    this.size = given.weights.length;
    this.ones = new Float64Array(this.size).fill(1);
    this.emptySurvivals = given.transitions.map(() => ({ below: this.ones, above: this.ones, next: new Map() }));
    this.scratch = range(0, 4).map(() => new Float64Array(this.size));
  }

  /** For each group that has any of the firms: the product of their factors at its nodes. */
  private productsOf(firms: readonly number[], multiply: typeof productWithout): Map<number, Float64Array> {
    const products = new Map<number, Float64Array>();
    for (const firm of firms) {
      const group = this.given.groupOf[firm];
      const known = products.get(group) ?? this.ones.slice();
      products.set(group, multiply(known, this.given.distress, firm * this.size, known));
    }
    return products;
  }

  /** The probability of each node of a group's factor together with the event that the products describe. */
  private massOn(group: number, products: ReadonlyMap<number, Float64Array>): Float64Array {
    const { weights, transitions } = this.given;
    let outside = weights;
    for (const [g, values] of products) if (g !== group) outside = product(outside, times(transitions[g].up, values));
    if (outside !== weights) outside = times(transitions[group].down, outside);
    return product(outside, products.get(group) ?? this.ones);
  }

  allOf(firms: readonly number[], affected: readonly number[]): EventMoments {
    const { given, size } = this;
    const products = this.productsOf(firms, product);
    const masses: Float64Array[] = [];
    const massOf = (firm: number): Float64Array => {
      masses[given.groupOf[firm]] ??= this.massOn(given.groupOf[firm], products);
      return masses[given.groupOf[firm]];
    };
    const probability = Math.max(0, sum(massOf(firms[0])));
    const [distress, returns] = [new Float64Array(affected.length), new Float64Array(affected.length)];
    affected.forEach((firm, j) => {
      const mass = massOf(firm);
      if (firms.includes(firm)) {
        distress[j] = probability;
        for (let k = 0, at = firm * size; k < size; k++, at++) {
          if (given.distress[at] > 0) returns[j] += (mass[k] / given.distress[at]) * given.shortfalls[at];
        }
      } else {
        distress[j] = dotAt(mass, given.distress, firm * size);
        returns[j] = dotAt(mass, given.returns, firm * size);
      }
    });
    return { probability, distress, returns };
  }

  oneOf(firm: number): number {
    return dotAt(this.given.weights, this.given.distress, firm * this.size);
  }

  anyOf(firms: readonly number[]): number {
    return 1 - sum(this.massOn(this.given.groupOf[firms[0]], this.productsOf(firms, productWithout)));
  }

  pairs(): Float64Array {
    if (this.jointDistress) return this.jointDistress;
    const { size } = this;
    const { weights, groupOf, transitions, distress } = this.given;
    const count = groupOf.length;
    const above = new Float64Array(transitions.length > 0 ? distress.length : 0);
    const rowOf = (table: Float64Array, i: number): Float64Array => table.subarray(i * size, (i + 1) * size);
    if (transitions.length > 0) {
      for (let i = 0; i < count; i++)
        rowsTimes(transitions[groupOf[i]].up, 0, size, rowOf(distress, i), above, i * size);
    }
    const pairs = new Float64Array(count * count);
    const [own, global] = this.scratch;
    for (let i = 0; i < count; i++) {
      product(weights, distress, i * size, own);
      if (transitions.length > 0) product(weights, above, i * size, global);
      // Earlier firms, in runs of those inside and outside this firm's group.
      for (let from = 0, to = 0; from < i; from = to) {
        const isInside = groupOf[from] === groupOf[i];
        while (to < i && (groupOf[to] === groupOf[i]) === isInside) to++;
        rowsTimes(
          isInside ? distress : above,
          from * size,
          to - from,
          isInside ? own : global,
          pairs,
          i * count + from,
        );
      }
      for (let j = 0; j < i; j++) pairs[j * count + i] = pairs[i * count + j];
      pairs[i * count + i] = sum(own);
    }
    this.jointDistress = pairs;
    return pairs;
  }

  private survivalWith(before: Survival, firm: number): Survival {
    const known = before.next.get(firm);
    if (known) return known;
    const below = productWithout(before.below, this.given.distress, firm * this.size);
    const after = { below, above: times(this.given.transitions[this.given.groupOf[firm]].up, below), next: new Map() };
    before.next.set(firm, after);
    return after;
  }

  shortfallWithout(firm: number, partners: readonly number[]): number[] {
    const { weights, groupOf, transitions, distress, shortfalls } = this.given;
    const group = groupOf[firm];
    // The firm's own group, and the other groups, each at both levels. A side crosses levels only when it must.
    const [own, ownAbove, others, othersBelow] = this.scratch;
    product(this.ones, shortfalls, firm * this.size, own);
    othersBelow.set(weights);
    let [isOwnAbove, areOthersBelow] = [false, true];
    const survivals = [...this.emptySurvivals];
    const left = [dot(own, weights)];
    for (const partner of partners) {
      const g = groupOf[partner];
      if (g === group) {
        productWithout(own, distress, partner * this.size, own);
        if (!areOthersBelow) times(transitions[group].down, others, othersBelow);
        left.push(dot(own, othersBelow));
      } else {
        survivals[g] = this.survivalWith(survivals[g], partner);
        others.set(weights);
        for (const { above } of survivals) if (above !== this.ones) product(others, above, 0, others);
        if (!isOwnAbove) times(transitions[group].up, own, ownAbove);
        left.push(dot(ownAbove, others));
      }
      areOthersBelow = g === group;
      isOwnAbove = !areOthersBelow;
    }
    return left;
  }
}

const MOST_ERROR = 2e-3;

export function quadratureLaw(conditionals: Conditionals, names: readonly string[]): DistressLaw {
  const missed = names.filter((_, i) => !(conditionals.errors[i] <= MOST_ERROR));
  const warning = `The figures of ${quoted(missed)} may be inexact: so near perfect dependence, the quadrature misses the probability of distress by more than ${100 * MOST_ERROR}%. Check with method: "simulation".`;
  return {
    method: "quadrature",
    batches: [new FactorExpectations(conditionals)],
    resolution: 1e-9,
    warnings: missed.length === 0 ? [] : [warning],
    search: (objective) => factorSearch(conditionals, objective),
  };
}
