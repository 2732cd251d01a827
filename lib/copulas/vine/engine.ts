/** The density and the draws of a vine, on columns of normal scores (Dissmann et al. 2013). */
import { range } from "../../numerics/vectors.js";
import type { ScoreCopula } from "../pair/family.js";
import { onScores, transposed } from "../pair/on-scores.js";
import { conditionalKey, type Joint, peel, type VineEdge, type VineTrees } from "./structure.js";

/** An edge as one of its two variables sees it. A slot holds the scores of one variable given some others. */
interface Side {
  readonly own: number;
  readonly other: number;
  /** The slot of the own variable given the other too. */
  readonly next: number;
  readonly copula: ScoreCopula;
}

export interface EngineEdge extends Joint {
  readonly sides: readonly Side[];
}

export interface VineEngine {
  readonly edges: readonly EngineEdge[];
  /** For each row, the sum over the edges, or over the chosen ones. An edge that involves a NaN drops out. */
  logDensities(scores: readonly Float64Array[], chosen?: readonly EngineEdge[]): Float64Array;
  /** Turns one column of independent standard normals for each variable into draws. */
  scoresFrom(normals: readonly Float64Array[]): Float64Array[];
}

/** Rows are taken in blocks, so that memory does not grow with edges times rows. */
const BLOCK = 1024;

/** f row by row, with NaN where either argument is missing. */
export function overRows(f: (a: number, b: number) => number, a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let t = 0; t < out.length; t++) out[t] = Number.isNaN(a[t] + b[t]) ? NaN : f(a[t], b[t]);
  return out;
}

export function vineEngine(size: number, trees: VineTrees): VineEngine {
  const slots = new Map(range(0, size).map((variable) => [conditionalKey(variable, []), variable]));
  const makers: Side[] = [];
  const sidesOf = ({ first, second, given, copula }: VineEdge): Side[] =>
    [first, second].map((own) => {
      const other = first + second - own;
      const side = {
        own: slots.get(conditionalKey(own, given)) as number,
        other: slots.get(conditionalKey(other, given)) as number,
        next: slots.size,
        copula: onScores(own === first ? copula : transposed(copula)),
      };
      slots.set(conditionalKey(own, [other, ...given]), side.next);
      makers[side.next] = side;
      return side;
    });
  const edges = trees.flat().map((edge): EngineEdge => ({ ...edge, sides: sidesOf(edge) }));
  const order = peel(edges, range(0, size)).reverse();

  const column = (filled: Float64Array[], slot: number): Float64Array => {
    filled[slot] ??= overRows(
      makers[slot].copula.hfunc,
      column(filled, makers[slot].own),
      column(filled, makers[slot].other),
    );
    return filled[slot];
  };

  return {
    edges,
    logDensities(scores, chosen = edges) {
      const totals = new Float64Array(scores[0].length);
      for (let from = 0; from < totals.length; from += BLOCK) {
        const filled = scores.map((values) => values.subarray(from, from + BLOCK));
        for (const { sides } of chosen) {
          const [a, b] = [column(filled, sides[0].own), column(filled, sides[0].other)];
          const { logPdf } = sides[0].copula;
          for (let t = 0; t < a.length; t++) if (!Number.isNaN(a[t] + b[t])) totals[from + t] += logPdf(a[t], b[t]);
        }
      }
      return totals;
    },
    scoresFrom(normals) {
      const draws = range(0, size).map(() => new Float64Array(normals[0].length));
      for (let from = 0; from < normals[0].length; from += BLOCK) {
        const filled: Float64Array[] = [];
        for (const { variable, edges: chain } of order) {
          let values = normals[variable].subarray(from, from + BLOCK);
          for (const { first, sides } of chain.toReversed()) {
            const { next, other, copula } = sides[variable === first ? 0 : 1];
            filled[next] = values;
            values = overRows(copula.hinv, values, column(filled, other));
          }
          filled[variable] = values;
          draws[variable].set(values, from);
        }
      }
      return draws;
    },
  };
}
