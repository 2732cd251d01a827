import { ghstDensities, ghstQuantiles } from "../../distributions/ghst.js";
import { denseLogPdf } from "../../distributions/multivariate-ghst.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { type DatedScores, rowOf, scoresToFilter, withNewRows } from "../dated-scores.js";
import { checkShape, correlationRoot, type GhstCopula, ghstCopula } from "../ghst/copula.js";
import { type DynamicCopula, pairOf } from "../ghst/dynamic.js";
import { movingKind } from "../kind.js";
import type { Uniforms } from "../uniform-columns.js";
import { type DccDynamics, entryPath, normalised, productsOf } from "./recursion.js";

/** A GH skewed t copula with dynamic conditional correlations, as plain JSON. */
export interface DccModel extends DccDynamics {
  /** It is always "dcc". */
  readonly kind: "dcc";
  /** The names of the firms, in the order of `target`. */
  readonly names: readonly string[];
  /** The degrees of freedom ν. */
  readonly nu: number;
  /** The skewness γ. With 0, the copula is Student's t. */
  readonly gamma: number;
}

export interface DccFilter extends DynamicCopula<GhstCopula> {
  readonly model: DccModel;
  /**
   * Takes in later dates under the same parameters, and returns the result for all the dates. The earlier values do not
   * change.
   */
  extend(uniforms: Uniforms): DccFilter;
}

/** Matrices are made for this many rows at a time, which bounds the memory. */
const STRETCH = 128;

export function filterScores(model: DccModel, data: DatedScores): DccFilter {
  const { names, A, B, target, nu, gamma } = model;
  const rows = data.scores[0].length;
  const products = productsOf(data.scores, target);
  const diagonal = names.map((_, i) => entryPath(A, B, 1, products(i, i)));
  const pathOf = (i: number, j: number): Float64Array =>
    normalised(entryPath(A, B, target[i][j], products(i, j)), diagonal[i], diagonal[j]);

  let held = { start: -1, paths: [] as Float64Array[][] };
  const correlationsAt = (t: number): number[][] => {
    const start = t - (t % STRETCH);
    if (held.start !== start) {
      held = { start, paths: names.map((_, i) => range(0, i).map((j) => pathOf(i, j).slice(start, start + STRETCH))) };
    }
    return names.map((_, i) =>
      names.map((_, j) => (i === j ? 1 : held.paths[Math.max(i, j)][Math.min(i, j)][t - start])),
    );
  };
  const copulaAt = (row: string | number): GhstCopula =>
    ghstCopula({ names, nu, gamma, correlations: correlationsAt(rowOf(data, row)) });
  const filter: DccFilter = {
    model,
    names,
    dates: data.dates,
    rows,
    copula: copulaAt(rows),
    copulaAt,
    logDensities() {
      const [quantile, density] = [ghstQuantiles(nu, gamma), ghstDensities(nu, gamma)];
      return range(0, rows).map((t) => {
        const x = data.scores.map((column) => quantile(column[t]));
        const joint = denseLogPdf(
          x,
          names.map(() => gamma),
          correlationsAt(t),
          nu,
        );
        return x.filter(isPresent).reduce((total, value) => total - density.logPdf(value), joint);
      });
    },
    correlation: (first, second) => Array.from(pathOf(...pairOf(names, first, second)).subarray(0, rows)),
    extend: (uniforms) => filterScores(model, withNewRows(data, uniforms)),
    ...provenanceOf(data),
  };
  return movingKind("ghst", frozen(filter));
}

/**
 * Runs a model of dynamic conditional correlation (DCC) over uniforms, without estimating anything. Give it the `model`
 * of a `fitDcc`, or one with parameters of your own. Like a fit, the result has `correlation(a, b)` by date,
 * `copulaAt(date)`, and the `copula` of the period after the last.
 *
 * @example
 * const target = [[1, 0.5], [0.5, 1]];
 * const model = { kind: "dcc", names: ["A", "B"], A: 0.1, B: 0.8, target, nu: 8, gamma: 0 } as const;
 * // The correlation starts at its target, and rises after a day on which both banks fall far.
 * console.log(filterDcc(model, [[0.01, 0.01], [0.4, 0.6]]).correlation("A", "B")); // → 0.500, 0.688
 */
export function filterDcc(model: DccModel, uniforms: Uniforms): DccFilter {
  const { A, B, target } = model ?? {};
  if (!(A >= 0 && B >= 0 && A + B < 1))
    throw new InputError("A DCC model needs A and B of 0 or more, with a sum below 1.");
  const { names } = checkShape(model, correlationRoot(target).length);
  return filterScores({ ...structuredClone(model), names }, scoresToFilter(uniforms, names));
}
