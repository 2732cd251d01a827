import { isPresent, range, sum } from "../../numerics/vectors.js";
import { checkFlag, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted, quoted } from "../../runtime/text.js";
import { criteriaOf, type Fit, named } from "../../statistics/fit.js";
import { requireRows } from "../../statistics/screening.js";
import { type DatedScores, scoresToFit } from "../dated-scores.js";
import { type FactorGroups, groupLabels } from "../groups.js";
import { withRecipe } from "../recipe.js";
import { sharedRows, type Uniforms } from "../uniform-columns.js";
import { type FactorResult, type FactorTask, factorJob } from "./estimate.js";
import { factorLabel, filterOf, type NestedGhstFilter } from "./filter.js";
import { type Membership, type NestedGhstModel, positionsOf } from "./spec.js";
import { type Design, globalTasks, groupTasks, modelOf, parametersOf } from "./stages.js";
import { LEAST_FIRMS, LEAST_ROWS, troublesOf } from "./troubles.js";

export interface NestedGhstOptions extends PoolOptions {
  /**
   * The groups, each of at least three firms: each firm's group by name, each group's firms, or a label for each
   * column. By default all firms load on one factor.
   */
  readonly groups?: FactorGroups;
  /** Whether the loadings move through time. The default is true. */
  readonly dynamic?: boolean;
}

export interface NestedGhstFit extends Fit, NestedGhstFilter {}

interface Origin {
  readonly design: Design;
  readonly sample: DatedScores;
  readonly results: readonly FactorResult[];
}

/** What each fitted model was made from, which its bootstrap and `regroupedFit` need. */
export const ORIGINS: WeakMap<NestedGhstModel, Origin> = new WeakMap();

const LABEL = "Nested skewed-t copula";

function membershipOf(groups: NestedGhstOptions["groups"], names: readonly string[]): Membership[] {
  if (groups === undefined) return [{ name: "All", names }];
  const labels = groupLabels(groups, names);
  return [...new Set(labels)].map((name) => ({ name, names: names.filter((_, i) => labels[i] === name) }));
}

/** Refuses a member that is seldom seen together with any other. */
function requireOverlap(labels: readonly string[], seen: readonly (readonly boolean[])[], others: string): void {
  const counts = seen[0].map((_, t) => seen.filter((own) => own[t]).length);
  seen.forEach((own, i) => {
    const shared = own.filter((present, t) => present && counts[t] > 1).length;
    requireRows(`The overlap of "${labels[i]}" with ${others}`, shared, LEAST_ROWS, "a factor copula");
  });
}

function checkIdentified({ names, groups }: Design, scores: readonly Float64Array[]): void {
  const seen = scores.map((column) => Array.from(column, isPresent));
  const groupsSeen = positionsOf(groups, names).map((own, g) => {
    if (own.length < LEAST_FIRMS) {
      const [subject, cure] =
        groups.length > 1 ? [`the group "${groups[g].name}" has`, " Merge it with another group."] : ["there is", ""];
      throw new InputError(
        `A latent factor needs at least ${LEAST_FIRMS} firms, but ${subject} only ${quoted(groups[g].names)}.${cure}`,
      );
    }
    requireOverlap(
      groups[g].names,
      own.map((j) => seen[j]),
      "the other firms of its group",
    );
    return seen[0].map((_, t) => own.some((j) => seen[j][t]));
  });
  if (groups.length > 1)
    requireOverlap(
      groups.map(({ name }) => name),
      groupsSeen,
      "the other groups",
    );
}

/** The largest groups start first, so that the threads end together. */
async function estimateAll(tasks: readonly FactorTask[], options: PoolOptions): Promise<FactorResult[]> {
  const order = range(0, tasks.length).sort((a, b) => tasks[b].count - tasks[a].count);
  const sorted = order.map((i) => tasks[i]);
  const results = await runJobs(factorJob, sorted, {
    ...options,
    label: LABEL,
  });
  return tasks.map((_, i) => results[order.indexOf(i)]);
}

function fitOf(design: Design, sample: DatedScores, results: readonly FactorResult[]): NestedGhstFit {
  const model = modelOf(design, results);
  const parameters = parametersOf(model, design.dynamic);
  const remarks = results.flatMap((result, f) => {
    const label = factorLabel(model, f);
    const lacksErrors = result.errors.some((error, i) => Number.isNaN(error) && !result.onBound[i]);
    const lack = `${label}: some parameters have no standard error, being too many for the sample or not identified. bootstrapNestedGhstCopula gives them.`;
    return [troublesOf(label, result, parameters[f]), { notes: lacksErrors ? [lack] : [] }];
  });
  const paths = results.map(({ path }) => path);
  const filter = filterOf(model, { ...sample, ...provenanceOf(sample, ...remarks) }, paths);
  const groups = design.groups.length;
  const structure =
    groups > 1 ? `Nested GH skewed-t factor copula of ${counted(groups, "group")}` : "GH skewed-t one-factor copula";
  const tie = groups === 2 ? ", equal in size for the two groups" : "";
  ORIGINS.set(model, { design, sample, results });
  return frozen({
    description: `${structure}, with ${design.dynamic ? "score-driven" : "constant"} loadings${tie}`,
    ...filter,
    parameters: Object.fromEntries(parameters.flat()),
    standardErrors: named(
      parameters.flat().map(([name]) => name),
      results.flatMap(({ errors }) => errors),
    ),
    ...criteriaOf(filter.logLikelihood, sum(results.map(({ size }) => size)), sharedRows(sample.scores).length),
    converged: results.every(({ converged }) => converged),
  });
}

/** `known` has the result of each group that needs no fit. */
function fitInSteps(
  design: Design,
  sample: DatedScores,
  known: readonly (FactorResult | undefined)[],
  options: PoolOptions,
): Promise<NestedGhstFit> {
  const { threads } = options;
  checkIdentified(design, sample.scores);
  return runTask(LABEL, options, async (task) => {
    const split = design.groups.length > 1 ? 0.6 : 1;
    const tasks = groupTasks(design, sample.scores);
    const open = tasks.filter((_, g) => !known[g]);
    const fitted = await estimateAll(open, { threads, ...task.part(0, split) });
    const groups = tasks.map((one, g) => known[g] ?? fitted[open.indexOf(one)]);
    const global = await estimateAll(globalTasks(design, groups), { threads, ...task.part(split, 1) });
    return fitOf(design, sample, [...groups, ...global]);
  });
}

/**
 * Fits the nested factor copula of Ojea Ferreiro (2024). Firms load on the latent factor of their group, and the
 * groups' factors on a global one, all by generalised hyperbolic (GH) skewed t pair copulas. Each loading ρ = tanh(f/2)
 * follows a generalised autoregressive score (GAS) model, with s the scaled score:
 *
 * fₜ₊₁ = (1 − β)·f̄ + α·sₜ + β·fₜ.
 *
 * The estimation goes in the steps of the paper's section 2.5: each group's constant copula, then its α and β, and then
 * the same for the global factor. The standard errors take the uniforms and all earlier steps as known, and
 * `bootstrapNestedGhstCopula` gives better ones. A firm without a value is left out on that date.
 *
 * Beside the `parameters` and the information criteria, the fit has the `loadings` by date, which `loadingsPanel()`
 * gives as a panel, `copulaAt(date)`, and the `copula` of the period after the last.
 *
 * @example
 * // The true loadings are constant, at 0.9, 0.8, 0.7 and 0.6.
 * const fit = await fitNestedGhstCopula(toyBanks({ days: 250 }).uniforms, { dynamic: false });
 * console.log(fit.forecast.loadings); // → A: 0.87, B: 0.82, C: 0.75, D: 0.64
 */
export async function fitNestedGhstCopula(uniforms: Uniforms, options: NestedGhstOptions = {}): Promise<NestedGhstFit> {
  checkOptions("fitNestedGhstCopula", options, ["groups", "dynamic", ...POOL_OPTIONS]);
  const dynamic = checkFlag("dynamic", options.dynamic ?? true);
  const sample = scoresToFit(uniforms, LEAST_ROWS, "a factor copula");
  const { names } = sample;
  const design = { names, groups: membershipOf(options.groups, names), dynamic, withErrors: true };
  return withRecipe("nested-ghst", options, await fitInSteps(design, sample, [], options));
}

/**
 * What `fitNestedGhstCopula` gives for the fit's data in other groups, but sooner, since a group that keeps its firms
 * keeps its factor. Undefined for a model that it did not make.
 */
export function regroupedFit(
  { model }: NestedGhstFit,
  groups: FactorGroups,
  options: PoolOptions,
): Promise<NestedGhstFit> | undefined {
  const origin = ORIGINS.get(model);
  // A single group is fitted without the posteriors that a global factor needs.
  if (!origin || origin.design.groups.length === 1) return undefined;
  const design = { ...origin.design, groups: membershipOf(groups, origin.design.names) };
  const earlier = origin.design.groups.map(({ names }) => JSON.stringify(names));
  const known = design.groups.map(({ names }) => origin.results[earlier.indexOf(JSON.stringify(names))]);
  return fitInSteps(design, origin.sample, known, options);
}
