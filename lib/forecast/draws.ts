/** From a seed to normals, and from normal scores to a margin's innovations. */

import type { Distribution } from "../distributions/distribution.js";
import { normalCdf } from "../distributions/normal.js";
import { columnLookup } from "../numerics/interpolation.js";
import { keptColumns, normalColumns } from "../numerics/random.js";

const REACH = 7;
const NODES_PER_UNIT = 8;
const innovationTables = new WeakMap<Distribution, (scores: Float64Array) => void>();

/**
 * Turns normal scores into innovations in place, from a table of the quantile function. One draw in 10¹¹ lies
 * beyond the table, and is moved to its end.
 */
export function toInnovations(scores: Float64Array, distribution: Distribution): void {
  let lookup = innovationTables.get(distribution);
  if (!lookup) {
    const nodes = new Float64Array(2 * REACH * NODES_PER_UNIT + 1);
    const quantiles = nodes.map((_, k) => distribution.quantile(normalCdf(k / NODES_PER_UNIT - REACH)));
    lookup = columnLookup(quantiles, REACH, NODES_PER_UNIT);
    innovationTables.set(distribution, lookup);
  }
  lookup(scores);
}

/** Comparing many models draws the same normals again and again, so up to this many, 80 MB, are kept. */
const NORMALS_KEPT = 1e7;
const keptNormals = new Map<string, Float64Array[]>();

export function normalsFor(columns: number, rows: number, seed: number): readonly Float64Array[] {
  const key = [columns, rows, seed].join();
  const known = keptNormals.get(key);
  if (known) return known;
  const normals = normalColumns(columns, rows, seed);
  const held = [...keptNormals.values()].reduce((total, kept) => total + kept.length * kept[0].length, 0);
  if (held + columns * rows > NORMALS_KEPT) keptNormals.clear();
  if (columns * rows <= NORMALS_KEPT) {
    keptNormals.set(key, normals);
    for (const column of normals) keptColumns.add(column);
  }
  return normals;
}
