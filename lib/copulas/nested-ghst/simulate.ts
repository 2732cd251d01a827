import { normalCdf } from "../../distributions/normal.js";
import { type Random, seededRandom } from "../../numerics/random.js";
import { range } from "../../numerics/vectors.js";
import { checkInteger, checkOptions } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { membersGiven } from "./draws.js";
import { LoadingFilter } from "./dynamics.js";
import { firmEvidence, groupEvidence } from "./evidence.js";
import { type ByLoading, byLoading } from "./filter.js";
import {
  checkModel,
  factorsOf,
  type LinkShape,
  MOST_LOADING,
  type Named,
  type NestedGhstModel,
  positionsOf,
} from "./spec.js";

/** A simulated sample, with the true loadings of each period. */
export interface NestedGhstSimulation extends ByLoading<readonly number[]> {
  /** By name, as the `columns` of `createPanel`. */
  readonly uniforms: Readonly<Record<string, readonly number[]>>;
  /** The normal scores of each group's factor. */
  readonly factors: Readonly<Record<string, readonly number[]>>;
}

/** One row of the members' scores, given the factor's. */
export function drawMembers(shape: LinkShape, loadings: ArrayLike<number>, factor: number, random: Random): number[] {
  const draw = membersGiven(shape, Float64Array.of(factor));
  const [noise, mixing] = [new Float64Array(1), new Float64Array(1)];
  return Array.from(loadings, (loading) => {
    noise[0] = random.normal();
    mixing[0] = random.normal();
    return draw(loading, noise, mixing)[0];
  });
}

interface Drawn {
  /** A column for each name. */
  readonly scores: Float64Array[];
  /** For each row, the score of each group's factor, and the loadings on each of `factorsOf`. */
  readonly factors: number[][];
  readonly loadings: Float64Array[][];
}

/** Draws row after row, and moves the loadings as the filter does. Where `pattern` has NaN, the firm is absent. */
export function drawRows(
  model: Named<NestedGhstModel>,
  rows: number,
  seed: number,
  pattern?: readonly Float64Array[],
): Drawn {
  const { names, groupFactors, globalFactor } = model;
  const random = seededRandom(seed);
  const positions = positionsOf(groupFactors, names);
  const filters = factorsOf(model).map(
    (factor, f) => new LoadingFilter(factor, f < groupFactors.length ? MOST_LOADING.firm : MOST_LOADING.group),
  );
  const global = filters[groupFactors.length];
  const drawn: Drawn = { scores: names.map(() => new Float64Array(rows)), factors: [], loadings: [] };
  for (let t = 0; t < rows; t++) {
    drawn.loadings.push(filters.map(({ loadings }) => loadings.slice()));
    const top = random.normal();
    const factors = globalFactor ? drawMembers(globalFactor, global.loadings, top, random) : [top];
    drawn.factors.push(factors);
    positions.forEach((own, g) => {
      const row = drawMembers(groupFactors[g], filters[g].loadings, factors[g], random);
      own.forEach((j, i) => {
        if (Number.isNaN(pattern?.[j][t])) row[i] = NaN;
        drawn.scores[j][t] = row[i];
      });
      if (groupFactors[g].alpha > 0 || globalFactor?.alpha) filters[g].step(firmEvidence(row));
    });
    if (globalFactor?.alpha) global.step(groupEvidence(groupFactors.map((_, g) => filters[g].posterior())));
  }
  return drawn;
}

/**
 * Simulates a nested factor copula with moving loadings, such as the `model` of a `fitNestedGhstCopula`. The loadings
 * start at their long-run values. It returns the `uniforms` by firm, with the true `loadings` and the groups' `factors`
 * in each period.
 *
 * @example
 * const shape = { nu: 6, gamma: -0.2, factorGamma: -0.2, alpha: 0.05, beta: 0.95 };
 * const model = { groupFactors: [{ name: "All", names: ["A", "B", "C"], loadings: [0.9, 0.8, 0.7], ...shape }] };
 * const { uniforms, loadings } = simulateNestedGhstCopula(model, { rows: 100 });
 * console.log(uniforms.A.length, loadings.A[0], loadings.A[99]); // → 100 0.90 0.89
 */
export function simulateNestedGhstCopula(
  model: NestedGhstModel,
  options: {
    /** The number of periods to simulate. */
    readonly rows: number;
    /** The seed of the random numbers. The default is 1. */
    readonly seed?: number;
  },
): NestedGhstSimulation {
  const checked = checkModel("simulateNestedGhstCopula", model);
  checkOptions("simulateNestedGhstCopula", options, ["rows", "seed"]);
  const rows = checkInteger("rows", options.rows, 1);
  const { scores, factors, loadings } = drawRows(checked, rows, options.seed ?? 1);
  return frozen({
    uniforms: Object.fromEntries(checked.names.map((name, j) => [name, Array.from(scores[j], normalCdf)])),
    factors: Object.fromEntries(checked.groupFactors.map(({ name }, g) => [name, factors.map((row) => row[g])])),
    ...byLoading(checked, (f, i) => range(0, rows).map((t) => loadings[t][f][i])),
  });
}

/** A seed for each replication, so that none depends on the thread that runs it. */
export function replicationSeeds(replications: number, seed: number): number[] {
  const random = seededRandom(seed);
  return range(0, replications).map(() => Math.floor(random.uniform() * 2 ** 52));
}
