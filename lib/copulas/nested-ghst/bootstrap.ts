import { normalQuantile } from "../../distributions/normal.js";
import { range } from "../../numerics/vectors.js";
import { buildPanel, type Panel } from "../../panel/panel.js";
import { checkInteger, checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { defineJob } from "../../runtime/job.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../../runtime/pool.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { counted, percent } from "../../runtime/text.js";
import { type Fit, named } from "../../statistics/fit.js";
import { standardDeviation } from "../../statistics/moments.js";
import { requireDates } from "../dated-scores.js";
import { loadingOf, stateOf } from "./dynamics.js";
import { estimateFactor, type FactorResult } from "./estimate.js";
import { byLoading, filterPaths } from "./filter.js";
import { type NestedGhstFit, ORIGINS } from "./fit.js";
import { drawRows, replicationSeeds } from "./simulate.js";
import { factorsOf, type Named, type NestedGhstModel } from "./spec.js";
import { type Design, globalTasks, groupTasks, modelOf, parametersOf } from "./stages.js";

export interface NestedGhstBootstrapOptions extends PoolOptions {
  /**
   * The number of simulated samples, each of which costs most of a fit. The default is 100, and fewer than 50 give a
   * warning.
   */
  readonly replications?: number;
  /** The confidence level of the bands. The default is 0.95. */
  readonly level?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

/** A pointwise band for each row, and for the row after the last. */
export interface LoadingBand {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly forecast: { readonly lower: number; readonly upper: number };
}

/** The fit's summary with the bootstrap's standard errors. */
export interface NestedGhstBootstrap extends Fit {
  readonly replications: number;
  readonly level: number;
  /** Each parameter's estimate in every replication. */
  readonly draws: Readonly<Record<string, readonly number[]>>;
  readonly bands: Readonly<Record<string, LoadingBand>>;
  readonly groupBands: Readonly<Record<string, LoadingBand>>;
  /** The columns "Loading", "Lower" and "Upper" of a firm, or of a group on the global factor. */
  bandPanel(of: string | { readonly group: string }): Panel;
}

interface Shared {
  readonly design: Design;
  readonly model: Named<NestedGhstModel>;
  readonly scores: readonly Float64Array[];
}

interface Replicate {
  readonly values: readonly number[];
  readonly converged: boolean;
  /** For each factor, the states that this replication's parameters give on the real data. */
  readonly states: readonly Float32Array[];
}

function* replicateFit(seed: number, { design, model, scores }: Shared): Generator<void, Replicate> {
  const drawn = drawRows(model, scores[0].length, seed, scores).scores;
  const results: FactorResult[] = [];
  for (const task of groupTasks(design, drawn)) results.push(yield* estimateFactor(task));
  for (const task of globalTasks(design, results)) results.push(yield* estimateFactor(task));
  const refitted = modelOf(design, results);
  return {
    values: parametersOf(refitted, design.dynamic)
      .flat()
      .map(([, value]) => value),
    converged: results.every(({ converged }) => converged),
    states: filterPaths(refitted, scores).map(({ loadings }) => new Float32Array(loadings.map(stateOf))),
  };
}

const replicateJob = defineJob(import.meta.url, replicateFit);

/** With fewer, a standard error is itself uncertain by more than a tenth. */
const ENOUGH_REPLICATIONS = 50;

function bootstrapProvenance(fit: Provenance, replicates: readonly Replicate[]): Provenance {
  const count = replicates.length;
  const failed = replicates.filter(({ converged }) => !converged).length;
  const noise = percent(1 / Math.sqrt(2 * (count - 1)));
  const warnings = [
    ...(count < ENOUGH_REPLICATIONS
      ? [`With ${count} replications, standard errors and the widths of bands are uncertain by about ${noise}.`]
      : []),
    ...(failed > 0
      ? [`The search did not converge in ${failed} of the ${count} replications, which count all the same.`]
      : []),
  ];
  return provenanceOf(fit, { warnings });
}

/**
 * Runs a parametric bootstrap of the result of `fitNestedGhstCopula`, whose own standard errors ignore the earlier
 * steps of its estimation. It simulates the fitted model with the same missing values, and repeats every step of the
 * copula's fit. The margins are taken as known.
 *
 * It returns the fit's summary with new `standardErrors`, and pointwise confidence `bands` for the loadings, which
 * `bandPanel(firm)` gives as a panel. The bands come from running each replication's parameters over the real data, as
 * in Blasques, Koopman, Łasak and Lucas (2016).
 *
 * @example
 * // So few days and replications only show the call.
 * const fit = await fitNestedGhstCopula(toyBanks({ banks: 3, days: 40 }).uniforms, { dynamic: false });
 * const bootstrap = await bootstrapNestedGhstCopula(fit, { replications: 2 });
 * console.log(bootstrap.replications, bootstrap.bandPanel("A").names); // → 2 Loading, Lower, Upper
 */
export async function bootstrapNestedGhstCopula(
  fit: NestedGhstFit,
  options: NestedGhstBootstrapOptions = {},
): Promise<NestedGhstBootstrap> {
  checkOptions("bootstrapNestedGhstCopula", options, ["replications", "level", "seed", ...POOL_OPTIONS]);
  const origin = fit?.parameters && ORIGINS.get(fit.model);
  if (!origin) throw new InputError("bootstrapNestedGhstCopula takes the result of await fitNestedGhstCopula.");
  const { level = 0.95, seed = 1, signal, onProgress, threads } = options;
  const replications = checkInteger("replications", options.replications ?? 100, 2);
  if (!(level > 0 && level < 1)) throw new InputError(`level must be between 0 and 1, such as 0.95, not ${level}.`);
  const { scores, names } = origin.sample;
  const model = { ...fit.model, names };
  const shared = { design: { ...origin.design, withErrors: false, start: model }, model, scores };
  const seeds = replicationSeeds(replications, seed);
  const replicates = await runJobs(replicateJob, seeds, {
    label: "Bootstrap",
    shared,
    signal,
    onProgress,
    threads,
  });

  const keys = Object.keys(fit.parameters);
  const draws = keys.map((_, k) => replicates.map(({ values }) => values[k]));
  const [factors, paths] = [factorsOf(model), filterPaths(model, scores)];
  const [rows, reach] = [scores[0].length, normalQuantile((1 + level) / 2)];
  const states = new Float64Array(replications);
  const { loadings: bands, groupLoadings: groupBands } = byLoading(model, (f, i): LoadingBand => {
    const [lower, upper]: number[][] = [[], []];
    for (const t of range(0, rows + 1)) {
      const at = t * factors[f].loadings.length + i;
      for (let r = 0; r < replications; r++) states[r] = replicates[r].states[f][at];
      const [centre, half] = [stateOf(paths[f].loadings[at]), reach * standardDeviation(states)];
      lower.push(loadingOf(centre - half));
      upper.push(loadingOf(centre + half));
    }
    return {
      lower: lower.slice(0, rows),
      upper: upper.slice(0, rows),
      forecast: { lower: lower[rows], upper: upper[rows] },
    };
  });
  const provenance = bootstrapProvenance(fit, replicates);
  const { parameters, logLikelihood, aic, bic, hq, observations, converged } = fit;
  return frozen({
    description: `${fit.description}; standard errors from ${counted(replications, "bootstrap replication")}`,
    ...{ parameters, logLikelihood, aic, bic, hq, observations, converged, replications, level, bands, groupBands },
    standardErrors: named(
      keys,
      draws.map((values) => standardDeviation(Float64Array.from(values))),
    ),
    draws: Object.fromEntries(keys.map((key, k) => [key, draws[k]])),
    ...provenance,
    bandPanel(of) {
      const [name, all, estimates] =
        typeof of === "string" ? [of, bands, fit.loadings] : [of?.group, groupBands, fit.groupLoadings];
      checkKnown("bandPanel", [name], Object.keys(all));
      const columns = Object.entries({ Loading: estimates[name], Lower: all[name].lower, Upper: all[name].upper });
      return buildPanel(
        requireDates(fit.dates),
        columns.map(([label, values]) => [label, Float64Array.from(values)]),
        provenance,
      );
    },
  });
}
