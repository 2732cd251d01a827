import { ghstDensities, ghstQuantiles } from "../../distributions/ghst.js";
import { ghstKernel } from "../../distributions/ghst-kernel.js";
import type { Rows } from "../../numerics/linear-algebra.js";
import { isPresent, range, sum } from "../../numerics/vectors.js";
import { checkChoice, checkFlag, checkOptions } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { defineJob } from "../../runtime/job.js";
import { runJobs } from "../../runtime/pool.js";
import { RUN_OPTIONS, type RunOptions } from "../../runtime/progress.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { rememberRecent } from "../../runtime/recent.js";
import { labelled, remark, remarksOf } from "../../runtime/remarks.js";
import { type Criteria, criteriaOf, type Fit } from "../../statistics/fit.js";
import {
  bestStart,
  climb,
  estimatesAt,
  NEAR_ONE,
  type Problem,
  type Searched,
} from "../../statistics/maximum-likelihood.js";
import { requireRows } from "../../statistics/screening.js";
import { type DatedScores, scoresToFit } from "../dated-scores.js";
import { GAMMA, LEAST_VALUES, NU } from "../ghst/dynamic.js";
import { withRecipe } from "../recipe.js";
import type { Uniforms } from "../uniform-columns.js";
import { type DccFilter, type DccModel, filterScores } from "./filter.js";
import { entryPath, normalised, productsOf, targetOf } from "./recursion.js";

export interface DccOptions extends RunOptions {
  /** Whether to estimate one skewness γ. The default is true, and false gives Student's t copula. */
  readonly skewed?: boolean;
  /**
   * The pairs in the composite likelihood. The default is "all" for up to 12 firms. Above that it is "neighbours",
   * which pairs each column with the next two, so that the cost grows only in proportion to their number.
   */
  readonly pairs?: "all" | "neighbours";
}

/** `logLikelihood` is that of all variables together, and the criteria count each targeted correlation. */
export interface DccFit extends Fit, DccFilter {
  /** The sum over the pairs, which the estimates maximise. */
  readonly compositeLogLikelihood: number;
}

type Pair = readonly [number, number];

const PURPOSE = "a DCC copula";
const [LEAST_ROWS, LEAST_OVERLAP] = [40, 20];
/** B is searched as a share of 1 − A, which keeps A + B below 1. */
const DYNAMICS: readonly Searched[] = [
  { name: "A", least: 0, most: 0.5, spread: 0.1 },
  { name: "B", least: 0, most: 0.9999, spread: 10, scale: NEAR_ONE },
];

function pairsOf(count: number, which: DccOptions["pairs"]): Pair[] {
  const all = range(0, count).flatMap((i) => range(0, i).map((j): Pair => [i, j]));
  return which === "all" ? all : all.filter(([i, j]) => Math.min(i - j, count - i + j) <= 2);
}

/** The average over the pairs of their bivariate log copula densities. Engle, Shephard and Sheppard (2008). */
function compositeLikelihood(
  scores: readonly Float64Array[],
  target: Rows,
  pairs: readonly Pair[],
): Problem["logLikelihood"] {
  const products = productsOf(scores, target);
  const [squares, crosses] = [scores.map((_, i) => products(i, i)), pairs.map(([i, j]) => products(i, j))];
  const shaped = rememberRecent(6, (nu: number, gamma: number) => {
    const x = scores.map((column) => column.map(ghstQuantiles(nu, gamma)));
    const { logPdf } = ghstDensities(nu, gamma);
    return {
      kernel: ghstKernel(nu, 2),
      x,
      own: x.map((column) => column.map((value) => (isPresent(value) ? logPdf(value) : NaN))),
    };
  });
  return ([A, share, nu, gamma = 0], byRow) => {
    const B = share * (1 - A);
    const { kernel, x, own } = shaped(nu, gamma);
    const diagonal = squares.map((square) => entryPath(A, B, 1, square));
    let total = 0;
    for (const [k, [i, j]] of pairs.entries()) {
      const path = normalised(entryPath(A, B, target[i][j], crosses[k]), diagonal[i], diagonal[j]);
      const [first, second, ownFirst, ownSecond] = [x[i], x[j], own[i], own[j]];
      for (let t = 0; t < first.length; t++) {
        const both = first[t] + second[t];
        if (Number.isNaN(both)) continue;
        const r = path[t];
        const apart = first[t] - second[t];
        const along = 1 / (1 + r);
        const xx = 0.5 * (both * both * along + (apart * apart) / (1 - r));
        const joint = kernel.logPdf(xx, gamma * both * along, 2 * gamma * gamma * along) - 0.5 * Math.log(1 - r * r);
        const term = (joint - ownFirst[t] - ownSecond[t]) / pairs.length;
        total += term;
        if (byRow) byRow[t] += term;
      }
    }
    return total;
  };
}

interface Task extends Pick<DatedScores, "names" | "scores"> {
  readonly skewed: boolean;
  readonly which: DccOptions["pairs"];
}

interface Estimate extends Omit<Fit, "sources" | keyof Criteria>, Pick<DccFit, "compositeLogLikelihood"> {
  readonly model: DccModel;
  /** The number of parameters, with each targeted correlation. */
  readonly size: number;
}

function requireOverlap({ names, scores }: Pick<Task, "names" | "scores">): void {
  const rows = scores[0].length;
  requireRows(
    "The panel",
    rows,
    Math.max(LEAST_ROWS, names.length + 1),
    `a full correlation matrix of ${names.length} variables`,
  );
  for (const [i, j] of pairsOf(names.length, "all")) {
    const shared = scores[i].reduce((count, z, t) => count + Number(isPresent(z + scores[j][t])), 0);
    requireRows(`The pair of "${names[j]}" and "${names[i]}"`, shared, LEAST_OVERLAP, PURPOSE);
  }
}

/** The search, as a job. */
function* estimateDcc({ names, scores, skewed, which }: Task): Generator<void, Estimate> {
  requireOverlap({ names, scores });
  const { target, repaired } = targetOf(scores);
  const pairs = pairsOf(names.length, which);
  const rows = scores[0].length;
  const logLikelihood = compositeLikelihood(scores, target, pairs);
  const symmetric: Problem = { parameters: [...DYNAMICS, { ...NU, spread: 8 }], rows, logLikelihood };
  const problem = skewed ? { ...symmetric, parameters: [...symmetric.parameters, { ...GAMMA, spread: 4 }] } : symmetric;
  const starts = [
    [0.003, 0.5],
    [0.05, 0.85],
    [0.02, 0.985],
  ].map((dynamics) => [...dynamics, 10]);
  let peak = yield* climb(symmetric, bestStart(symmetric, starts));
  if (skewed) peak = yield* climb(problem, [...peak.values, 0]);

  const reported = ([A, share, ...shape]: readonly number[]): number[] => [A, share * (1 - A), ...shape];
  const { troubles, ...estimates } = estimatesAt(problem, peak, { sandwich: true, reported });
  const description = `DCC ${skewed ? "GH skewed t" : "Student t"} copula, by composite likelihood`;
  const conflict = "the pairs' average correlations conflict, and were adjusted to make a positive definite target.";
  const [A, B, nu, gamma = 0] = reported(peak.values);
  return {
    description,
    ...estimates,
    compositeLogLikelihood: pairs.length * peak.logLikelihood,
    model: { kind: "dcc", names, A, B, target, nu, gamma },
    size: problem.parameters.length + pairsOf(names.length, "all").length,
    ...labelled(description, remarksOf(troubles, repaired && remark(conflict, true))),
  };
}

const dccJob = defineJob(import.meta.url, estimateDcc);

/**
 * Fits a generalised hyperbolic (GH) skewed t copula whose correlation matrix follows Engle's (2002) dynamic
 * conditional correlation (DCC). With z the normal scores of the uniforms and Ω their sample correlations, the matrix
 * is
 *
 * Qₜ₊₁ = (1 − A − B)·Ω + A·zₜzₜ′ + B·Qₜ,
 *
 * scaled to ones on its diagonal. The estimates maximise the composite likelihood, which is the sum over pairs of
 * firms. Their sandwich standard errors take the uniforms and Ω as known.
 *
 * Beside the `parameters` and the information criteria, the fit has `correlation(a, b)` by date, `copulaAt(date)`, and
 * the `copula` of the period after the last.
 *
 * @example
 * // The true correlation of A and B is constant, at 0.72.
 * const fit = await fitDcc(toyBanks().uniforms.select(["A", "B"]), { skewed: false });
 * console.log(fit.correlation("A", "B").at(-1)); // → 0.73
 */
export async function fitDcc(uniforms: Uniforms, options: DccOptions = {}): Promise<DccFit> {
  checkOptions("fitDcc", options, ["skewed", "pairs", ...RUN_OPTIONS]);
  const data = scoresToFit(uniforms, LEAST_VALUES, PURPOSE);
  const { names, scores } = data;
  const task: Task = {
    names,
    scores,
    which: checkChoice("pairs", options.pairs ?? (names.length > 12 ? "neighbours" : "all"), [
      "all",
      "neighbours",
    ] as const),
    skewed: checkFlag("skewed", options.skewed ?? true),
  };
  const { signal, onProgress } = options;
  const [{ model, size, warnings, notes, ...estimate }] = await runJobs(dccJob, [task], {
    label: "DCC copula",
    signal,
    onProgress,
  });
  const filter = filterScores(model, { ...data, ...provenanceOf(data, { warnings, notes }) });
  const fit = frozen({ ...estimate, ...criteriaOf(sum(filter.logDensities()), size, scores[0].length), ...filter });
  return withRecipe("dcc", options, fit);
}
