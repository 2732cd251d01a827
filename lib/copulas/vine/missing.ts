/** The density of the variables that are present, with the missing ones integrated out. */
import { normalLogPdf } from "../../distributions/normal.js";
import { logIntegral } from "../../numerics/peak-integral.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { EDGE_SCORE } from "../pair/rotation.js";
import type { EngineEdge, VineEngine } from "./engine.js";
import { membersOf, peel } from "./structure.js";

/** Missing variables that share edges, and so have to be integrated together. */
interface Cluster {
  readonly variables: readonly number[];
  readonly edges: readonly EngineEdge[];
}

/** A missing leaf integrates to one, and so belongs to no cluster. */
function clustersOf(edges: readonly EngineEdge[], missing: readonly number[]): Cluster[] {
  const peeled = new Set(peel(edges, missing).flatMap((leaf) => leaf.edges));
  let clusters: Cluster[] = [];
  for (const edge of edges) {
    const own = peeled.has(edge) ? [] : membersOf(edge).filter((variable) => missing.includes(variable));
    if (own.length === 0) continue;
    const joined = clusters.filter(({ variables }) => own.some((variable) => variables.includes(variable)));
    clusters = [
      ...clusters.filter((cluster) => !joined.includes(cluster)),
      {
        variables: [...new Set([...joined.flatMap(({ variables }) => variables), ...own])],
        edges: [...joined.flatMap((cluster) => cluster.edges), edge],
      },
    ];
  }
  return clusters;
}

export interface MarginalDensity {
  readonly logPdf: number;
  /** The most variables that were integrated out together. */
  readonly dimension: number;
}

/** Of one row of scores. */
export function marginalDensity(engine: VineEngine, row: Float64Array): MarginalDensity {
  const missing = range(0, row.length).filter((j) => !isPresent(row[j]));
  if (row.length - missing.length < 2) return { logPdf: 0, dimension: 0 };
  const clusters = missing.length > 0 ? clustersOf(engine.edges, missing) : [];
  let logPdf = engine.logDensities(Array.from(row, (score) => Float64Array.of(score)))[0];
  for (const { variables, edges } of clusters) {
    const integrand = (points: readonly Float64Array[]): Float64Array => {
      const columns = Array.from(
        row,
        (score, j) => points[variables.indexOf(j)] ?? new Float64Array(points[0].length).fill(score),
      );
      const totals = engine.logDensities(columns, edges);
      for (const scores of points) for (let i = 0; i < totals.length; i++) totals[i] += normalLogPdf(scores[i]);
      return totals;
    };
    logPdf += logIntegral(integrand, variables.length, EDGE_SCORE);
  }
  return { logPdf, dimension: Math.max(0, ...clusters.map(({ variables }) => variables.length)) };
}
