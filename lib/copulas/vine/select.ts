/** The selection of Dissmann, Brechmann, Czado and Kurowicka (2013), tree by tree. */

import { normalCdf } from "../../distributions/normal.js";
import { isPresent } from "../../numerics/vectors.js";
import { defineJob } from "../../runtime/job.js";
import { type PoolOptions, runJobs } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { counted } from "../../runtime/text.js";
import { type Ranked, ranked, tauOfRanked } from "../../statistics/kendall.js";
import { LEAST_ROWS } from "../pair/fit.js";
import { onScores, transposed } from "../pair/on-scores.js";
import { INDEPENDENT_PAIR, type PairChoice, type PairSelection, selectPair } from "../pair/select.js";
import { overRows } from "./engine.js";
import { forest, type Joint, setKey } from "./structure.js";

export interface VineSelection extends PairSelection {
  /** The number of trees. A vine of d variables has at most d − 1. */
  readonly truncation: number;
}

export type SelectedEdge = Joint & PairChoice;

/** The scores of a variable given some others. */
interface Conditional {
  readonly variable: number;
  readonly given: readonly number[];
  readonly scores: Float64Array;
}

type Pair = readonly [Float64Array, Float64Array];

/** Below this many rows times edges in a tree, starting threads costs more than it saves. */
const WORTH_THREADS = 2e5;

function bothPresent([a, b]: Pair): Pair {
  const keep = (_: number, t: number): boolean => isPresent(a[t] + b[t]);
  return [a.filter(keep), b.filter(keep)];
}

/** |τ|. With missing rows it is shrunk by the root of the share present, so that thin evidence counts for less. */
function strength(pair: Pair, complete: readonly (Ranked | undefined)[]): number {
  if (complete[0] && complete[1]) return Math.abs(tauOfRanked(complete[0], complete[1])) || 0;
  const [a, b] = bothPresent(pair);
  if (a.length < LEAST_ROWS) return -1;
  return Math.abs(tauOfRanked(ranked(a), ranked(b))) * Math.sqrt(a.length / pair[0].length) || 0;
}

interface Link extends Joint {
  readonly pair: Pair;
}

/** The spanning tree with the largest sum of strengths, by Kruskal's method. Only equal given sets may be joined. */
async function strongestTree(conditionals: readonly Conditional[], pause: () => Promise<void>): Promise<Link[]> {
  const groups = new Map<string, (Conditional & { readonly ranks: Ranked | undefined })[]>();
  const links: (Link & { readonly strength: number })[] = [];
  const keys = conditionals.map(({ given }) => setKey(given));
  for (const [i, own] of conditionals.entries()) {
    if (keys.indexOf(keys[i]) === keys.lastIndexOf(keys[i])) continue;
    const ranks = own.scores.every(isPresent) ? ranked(own.scores) : undefined;
    const group = groups.get(keys[i]) ?? [];
    for (const other of group) {
      const pair = [other.scores, own.scores] as const;
      const joint = { first: other.variable, second: own.variable, given: own.given.toSorted((a, b) => a - b) };
      links.push({ ...joint, pair, strength: strength(pair, [other.ranks, ranks]) });
    }
    groups.set(keys[i], [...group, { ...own, ranks }]);
    await pause();
  }
  return links.sort((a, b) => b.strength - a.strength).filter(forest());
}

/** The job of one edge. */
function selectEdge(pair: Pair, selection: PairSelection): PairChoice {
  const [a, b] = bothPresent(pair);
  if (a.length >= LEAST_ROWS) return selectPair(a.map(normalCdf), b.map(normalCdf), selection);
  const warning = `taken as independent, because its variables share only ${counted(a.length, "observation")}.`;
  return { ...INDEPENDENT_PAIR, warnings: [warning] };
}

const edgeJob = defineJob(import.meta.url, selectEdge);

function conditionalsOf({ first, second, given, pair: [a, b] }: Link, { copula }: PairChoice): Conditional[] {
  return [
    { variable: first, given: [second, ...given], scores: overRows(onScores(copula).hfunc, a, b) },
    { variable: second, given: [first, ...given], scores: overRows(onScores(transposed(copula)).hfunc, b, a) },
  ];
}

/** Takes columns of normal scores. Each edge is chosen and fitted on the rows where all its variables are present. */
export function selectVine(
  columns: readonly Float64Array[],
  { truncation, families, criterion }: VineSelection,
  options: PoolOptions = {},
): Promise<SelectedEdge[][]> {
  const depth = Math.min(truncation, columns.length - 1);
  const edgesBefore = (k: number): number => k * (columns.length - (k + 1) / 2);
  const shareBefore = (k: number): number => edgesBefore(k) / edgesBefore(depth);
  return runTask("Vine copula", options, async (task) => {
    const trees: SelectedEdge[][] = [];
    let conditionals = columns.map((scores, variable): Conditional => ({ variable, given: [], scores }));
    for (let k = 0; k < depth; k++) {
      const links = await strongestTree(conditionals, () => task.advance(shareBefore(k)));
      const choices = await runJobs(
        edgeJob,
        links.map(({ pair }) => pair),
        {
          ...task.part(shareBefore(k), shareBefore(k + 1)),
          shared: { families, criterion },
          threads: options.threads,
          small: links.length * columns[0].length < WORTH_THREADS,
        },
      );
      trees.push(links.map(({ first, second, given }, i) => ({ first, second, given, ...choices[i] })));
      conditionals = [];
      for (let i = 0; i < links.length && k + 1 < depth; i++) {
        conditionals.push(...conditionalsOf(links[i], choices[i]));
        await task.advance(shareBefore(k + 1));
      }
    }
    return trees;
  });
}
