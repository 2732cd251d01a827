import { normalCdf } from "../../distributions/normal.js";
import { normalColumns } from "../../numerics/random.js";
import { logistic } from "../../numerics/special.js";
import { range } from "../../numerics/vectors.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import { heldRemark } from "../../statistics/bounds.js";
import { type DatedScores, rowOf, scoresToFilter, withNewRows } from "../dated-scores.js";
import { checkShape } from "../ghst/copula.js";
import { type DynamicCopula, pairOf } from "../ghst/dynamic.js";
import { movingKind } from "../kind.js";
import type { Uniforms } from "../uniform-columns.js";
import { SCORE_SCALINGS } from "./blocks.js";
import { type EquicorrelationCopula, equicorrelationCopula } from "./copula.js";
import { blockSums, type EquicorrelationParameters, EquicorrelationState, STATE_LIMITS } from "./recursion.js";

/** A score-driven block-equicorrelation model, as plain JSON. */
export interface EquicorrelationModel extends EquicorrelationParameters {
  /** It is always "equicorrelation". */
  readonly kind: "equicorrelation";
  /** The names of the firms. */
  readonly names: readonly string[];
  /** The names of the blocks. */
  readonly blocks: readonly string[];
  /** For each firm, the position of its block in `blocks`, counted from 0. */
  readonly blockOf: readonly number[];
}

export interface EquicorrelationFilter extends DynamicCopula<EquicorrelationCopula> {
  readonly model: EquicorrelationModel;
  /** Each block's loading ρ on each date, given the dates before it, and then in the period after the last. */
  readonly loadings: Readonly<Record<string, readonly number[]>>;

  /**
   * Takes in later dates under the same parameters, and returns the result for all the dates. The earlier values do not
   * change.
   */
  extend(uniforms: Uniforms): EquicorrelationFilter;
}

function checkModel(model: EquicorrelationModel): void {
  const { names, blocks, blockOf, A, B, omega, gamma } = model ?? {};
  const isWhole =
    [names, blocks, blockOf, omega, gamma].every(Array.isArray) &&
    omega.length === blocks.length &&
    blockOf.length === names.length &&
    blockOf.every((b) => b in blocks) &&
    blocks.every((_, b) => blockOf.includes(b));
  if (!(isWhole && [A, B, ...omega].every(Number.isFinite) && Math.abs(B) < 1)) {
    throw new InputError(
      "An equicorrelation model needs names, blocks, a blockOf for each name, A, B below 1, nu, and an omega and a gamma for each block.",
    );
  }
  checkShape({ nu: model.nu, gamma, names: blocks }, blocks.length);
  checkChoice("scaling", model.scaling ?? "information", SCORE_SCALINGS);
}

export function byBlock<T>(
  { blocks, blockOf }: Pick<EquicorrelationModel, "blocks" | "blockOf">,
  items: readonly T[],
): T[][] {
  return blocks.map((_, b) => items.filter((_, i) => blockOf[i] === b));
}

function copulaWith(
  { names, blockOf, nu, gamma }: EquicorrelationModel,
  loadings: ArrayLike<number>,
): EquicorrelationCopula {
  return equicorrelationCopula({
    names,
    nu,
    loadings: blockOf.map((b) => loadings[b]),
    gamma: blockOf.map((b) => gamma[b]),
  });
}

/** The recursion over some rows: its state after them, each block's loadings, and the rows' log densities. */
interface Run {
  readonly f: Float64Array;
  readonly paths: readonly (readonly number[])[];
  readonly logDensities: readonly number[];
}

/** Goes on from `earlier`, which covers the first rows. */
function runOver(model: EquicorrelationModel, scores: readonly Float64Array[], earlier?: Run): Run {
  const logDensities = [...(earlier?.logDensities ?? [])];
  const added = scores.map((column) => column.subarray(logDensities.length));
  const sums = byBlock(model, added).map((own, b) => blockSums(own, model.nu, model.gamma[b]));
  const state = new EquicorrelationState(model, earlier?.f);
  const paths = Array.from(state.row.loadings, (rho, b) => (earlier ? [...earlier.paths[b]] : [rho]));
  for (let t = 0; t < added[0].length; t++) {
    logDensities.push(state.step(sums, t));
    for (const [b, path] of paths.entries()) path.push(state.row.loadings[b]);
  }
  return { f: state.f, paths, logDensities };
}

export function filterScores(model: EquicorrelationModel, data: DatedScores, earlier?: Run): EquicorrelationFilter {
  const { names, blocks, blockOf } = model;
  const rows = data.scores[0].length;
  const run = runOver(model, data.scores, earlier);
  const { paths, logDensities } = run;
  const limits = Object.values(STATE_LIMITS).map(logistic);
  const remarks = blocks.map((block, b) => {
    const held = paths[b].filter((rho) => limits.includes(rho)).length;
    const text = `The correlation of the block "${block}" is held at its limit, close to 0 or 1, on ${counted(held, "date")}.`;
    return heldRemark(text, held, rows);
  });
  const copulaAt = (row: string | number): EquicorrelationCopula => {
    const t = rowOf(data, row);
    return copulaWith(
      model,
      paths.map((path) => path[t]),
    );
  };
  const filter: EquicorrelationFilter = {
    model,
    names,
    dates: data.dates,
    rows,
    loadings: Object.fromEntries(blocks.map((block, b) => [block, paths[b]])),
    copula: copulaAt(rows),
    copulaAt,
    logDensities: () => [...logDensities],
    correlation(first, second) {
      const [i, j] = pairOf(names, first, second);
      return range(0, rows).map((t) => (i === j ? 1 : paths[blockOf[i]][t] * paths[blockOf[j]][t]));
    },
    extend: (uniforms) => filterScores(model, withNewRows(data, uniforms), run),
    ...provenanceOf(data, ...remarks),
  };
  return movingKind("equicorrelation", frozen(filter));
}

/**
 * Runs a score-driven equicorrelation model over uniforms, without estimating anything. Give it the `model` of a
 * `fitEquicorrelation`, or one with parameters of your own. Like a fit, the result has each block's `loadings` and
 * `correlation(a, b)` by date, `copulaAt(date)`, and the `copula` of the period after the last.
 *
 * @example
 * const firms = { kind: "equicorrelation", names: ["A", "B"], blocks: ["all"], blockOf: [0, 0] } as const;
 * const model = { ...firms, A: 0.05, B: 0.95, omega: [0], nu: 8, gamma: [0] };
 * // With ω = 0 the loading starts at 1/2, so the correlation starts at 1/4. It rises after both banks fall far.
 * console.log(filterEquicorrelation(model, [[0.01, 0.01], [0.4, 0.6]]).correlation("A", "B")); // → 0.250, 0.404
 */
export function filterEquicorrelation(model: EquicorrelationModel, uniforms: Uniforms): EquicorrelationFilter {
  checkModel(model);
  return filterScores(structuredClone(model), scoresToFilter(uniforms, [...model.names]));
}

/**
 * Simulates a score-driven equicorrelation model, such as the `model` of a `fitEquicorrelation`, for as many periods as
 * the second argument says. It returns a list of the firms' uniforms for each period, drawn from the copula that the
 * earlier periods imply.
 *
 * @example
 * const firms = { kind: "equicorrelation", names: ["A", "B"], blocks: ["all"], blockOf: [0, 0] } as const;
 * const draws = simulateEquicorrelation({ ...firms, A: 0.05, B: 0.95, omega: [1.4], nu: 8, gamma: [0] }, 1000);
 * // The loading moves around 1/(1 + exp(−1.4)) = 0.80, at which Kendall's τ is 0.44.
 * console.log(kendallTau(draws.map(([u]) => u), draws.map(([, v]) => v))); // → 0.46
 */
export function simulateEquicorrelation(
  model: EquicorrelationModel,
  rows: number,
  options: {
    /** The seed of the random numbers. The default is 1. */
    readonly seed?: number;
  } = {},
): number[][] {
  checkModel(model);
  checkOptions("simulateEquicorrelation", options, ["seed"]);
  const normals = normalColumns(model.names.length + 2, checkInteger("rows", rows, 1), options.seed ?? 1);
  const state = new EquicorrelationState(model);
  return range(0, rows).map((t) => {
    const scores = copulaWith(model, state.row.loadings).scoresFrom(normals.map((column) => column.subarray(t, t + 1)));
    state.step(
      byBlock(model, scores).map((own, b) => blockSums(own, model.nu, model.gamma[b])),
      0,
    );
    return scores.map(([z]) => normalCdf(z));
  });
}
