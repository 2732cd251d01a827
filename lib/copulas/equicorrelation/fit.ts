import { logit } from "../../numerics/special.js";
import { dot, isPresent, mean, range } from "../../numerics/vectors.js";
import { checkChoice, checkFlag, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { defineJob } from "../../runtime/job.js";
import { runJobs } from "../../runtime/pool.js";
import { RUN_OPTIONS, type RunOptions } from "../../runtime/progress.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { rememberRecent } from "../../runtime/recent.js";
import { labelled, remark, remarksOf } from "../../runtime/remarks.js";
import { counted, quoted } from "../../runtime/text.js";
import { criteriaOf, type Fit } from "../../statistics/fit.js";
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
import { type FactorGroups, groupLabels } from "../groups.js";
import { withRecipe } from "../recipe.js";
import type { Uniforms } from "../uniform-columns.js";
import { sharedRows } from "../uniform-columns.js";
import { SCORE_SCALINGS, type ScoreScaling } from "./blocks.js";
import { byBlock, type EquicorrelationFilter, type EquicorrelationModel, filterScores } from "./filter.js";
import { blockSums, type EquicorrelationParameters, equicorrelationLikelihood, STATE_LIMITS } from "./recursion.js";

export interface EquicorrelationOptions extends RunOptions {
  /**
   * The blocks: each firm's block by name, each block's firms, or a label for each column. By default there is one
   * block.
   */
  readonly groups?: FactorGroups;
  /** Whether to estimate a skewness γ for each block. The default is true, and false gives Student's t copula. */
  readonly skewed?: boolean;
  /**
   * What the score is divided by, which sets the units of A. "information", the default, is the Fisher information of
   * Student's t. "trace" is the simpler matrix of the paper's Eq. B.2, in whose units its Table 1 appears to be.
   */
  readonly scaling?: ScoreScaling;
}

export interface EquicorrelationFit extends Fit, EquicorrelationFilter {}

type Blocks = Pick<EquicorrelationModel, "blocks" | "blockOf">;

const PURPOSE = "a score-driven equicorrelation copula";
const ROWS_PER_PARAMETER = 10;

function blocksOf(names: readonly string[], groups: EquicorrelationOptions["groups"] = names.map(() => "all")): Blocks {
  const labels = groupLabels(groups, names);
  const blocks = [...new Set(labels)];
  if (names.length === 2 && blocks.length === 2) {
    throw new InputError(
      `The blocks ${quoted(blocks)} have one variable each, and one correlation cannot give two loadings. Join them.`,
    );
  }
  return { blocks, blockOf: labels.map((label) => blocks.indexOf(label)) };
}

/** Each variable's average product of scores with the others, which is near its average correlation. */
function averageCorrelations(scores: readonly Float64Array[]): number[] {
  const [totals, counts] = [new Float64Array(scores[0].length), new Float64Array(scores[0].length)];
  for (const column of scores) {
    column.forEach((z, t) => {
      totals[t] += z || 0;
      counts[t] += Number(isPresent(z));
    });
  }
  return scores.map((column) => {
    const others = column.map((z, t) => (isPresent(z) ? totals[t] - z : 0));
    return (
      dot(
        column.map((z) => z || 0),
        others,
      ) /
      dot(
        column.map((z) => Number(isPresent(z))),
        counts.map((n) => n - 1),
      )
    );
  });
}

/**
 * Roughly how much larger A is than under the information, for the search's range and starts. The trace is about
 * 2(1 + N/ν) times the information on a move of all loadings together, and twice the information on a gap between blocks.
 */
function unitOfA(scaling: ScoreScaling, blocks: number, firms: number): number {
  if (scaling === "information") return 1;
  return blocks === 1 ? 2 * (1 + firms / 20) : 3;
}

function searchedOf({ blocks }: Blocks, skewed: boolean, firms: number, unit: number): Searched[] {
  const each = (parameter: Searched): Searched[] =>
    blocks.map((block) => ({
      ...parameter,
      name: blocks.length === 1 ? parameter.name : `${parameter.name} ${block}`,
    }));
  const errorScale = (firms / 10) ** -0.3;
  return [
    { name: "A", least: 0, most: unit, spread: 0.3 * unit },
    { name: "B", least: 0, most: 0.9999, spread: 15, scale: NEAR_ONE },
    ...each({ name: "omega", least: STATE_LIMITS.least + 1, most: STATE_LIMITS.most - 1, spread: 5 }),
    { ...NU, spread: NU.spread * errorScale },
    ...(skewed ? each({ ...GAMMA, spread: GAMMA.spread * errorScale }) : []),
  ];
}

function parametersOf([A, B, ...rest]: readonly number[], m: number): EquicorrelationParameters {
  return { A, B, omega: rest.slice(0, m), nu: rest[m], gamma: range(0, m).map((b) => rest[m + 1 + b] ?? 0) };
}

interface Task extends Pick<DatedScores, "names" | "scores"> {
  readonly structure: Blocks;
  readonly skewed: boolean;
  readonly scaling: ScoreScaling;
}

type Estimate = Omit<Fit, "sources"> & { readonly model: EquicorrelationModel };

/** The search, as a job. */
function* estimateEquicorrelation({ names, scores, structure, skewed, scaling }: Task): Generator<void, Estimate> {
  const unit = unitOfA(scaling, structure.blocks.length, names.length);
  // A stored model names its scaling only where that is not the default.
  const scaled = scaling === "information" ? {} : { scaling };
  const m = structure.blocks.length;
  const rows = sharedRows(scores).length;
  const size = searchedOf(structure, skewed, names.length, unit).length;
  requireRows("The overlap of the variables", rows, ROWS_PER_PARAMETER * size, `${PURPOSE} with ${size} parameters`);
  const correlations = averageCorrelations(scores);
  const alone = names.filter((_, i) => !isPresent(correlations[i]));
  if (alone.length > 0) throw new InputError(`${quoted(alone)} shares no date with another variable. Leave it out.`);

  const sums = byBlock(structure, scores).map((own) =>
    rememberRecent(16, (nu: number, gamma: number) => blockSums(own, nu, gamma)),
  );
  const problemOf = (withSkew: boolean): Problem => ({
    parameters: searchedOf(structure, withSkew, names.length, unit),
    rows,
    logLikelihood(values) {
      const parameters = { ...parametersOf(values, m), ...scaled };
      return equicorrelationLikelihood(
        parameters,
        sums.map((of, b) => of(parameters.nu, parameters.gamma[b])),
      );
    },
  });
  const overall = Math.sqrt(Math.max(0.02, mean(correlations)));
  const omega = byBlock(structure, correlations).map((own) =>
    logit(Math.min(0.995, Math.max(0.15, mean(own) / overall))),
  );
  const dynamics = [
    [0.002, 0.5],
    [0.05, 0.7],
    [0.01, 0.97],
    [0.03, 0.98],
    [0.1, 0.97],
  ];
  const starts = [6, 20].flatMap((nu) => dynamics.map(([A, B]) => [unit * A, B, ...omega, nu]));

  // The skewed model starts from the peak of the symmetric one, and so never fits worse.
  const [symmetric, problem] = [problemOf(false), problemOf(skewed)];
  let peak = yield* climb(symmetric, bestStart(symmetric, starts));
  if (skewed) peak = yield* climb(problem, [...peak.values, ...omega.map(() => 0)]);
  const { troubles, ...estimates } = estimatesAt(problem, peak);

  const description = `Score-driven ${skewed ? "GH skewed t" : "Student t"} equicorrelation copula with ${counted(m, "block")}`;
  const contrary = names.filter((_, i) => correlations[i] < -2 / Math.sqrt(rows));
  const opposed = `${quoted(contrary)} moves against the others, but the model has only positive correlations.`;
  const remarks = labelled(description, remarksOf(troubles, contrary.length > 0 && remark(opposed, true)));
  const model: EquicorrelationModel = {
    kind: "equicorrelation",
    names,
    ...structure,
    ...parametersOf(peak.values, m),
    ...scaled,
  };
  return {
    description,
    ...estimates,
    ...criteriaOf(peak.logLikelihood, size, rows),
    model,
    ...remarks,
  };
}

const equicorrelationJob = defineJob(import.meta.url, estimateEquicorrelation);

/**
 * Fits the dynamic block-equicorrelation copula of Lucas, Schwaab and Zhang (2017), by maximum likelihood. It is a
 * generalised hyperbolic (GH) skewed t copula in which the firms of a block share one loading ρ on a common factor, and
 * so have the correlation ρ². The loading ρ = 1/(1 + exp(−f)) follows a generalised autoregressive score (GAS) model,
 * with s the scaled score:
 *
 * fₜ₊₁ = (1 − B)·ω + A·sₜ + B·fₜ.
 *
 * The cost grows only in proportion to the number of firms. A firm without a value is left out on that date, and the
 * standard errors take the uniforms as known. Beside the `parameters` and the information criteria, the fit has each
 * block's `loadings` and `correlation(a, b)` by date, `copulaAt(date)`, and the `copula` of the period after the last.
 *
 * @example
 * // The true correlation is constant, at 0.8 × 0.8 = 0.64.
 * const draws = equicorrelationCopula({ loadings: [0.8, 0.8, 0.8], nu: 8, gamma: 0 }).simulate(500);
 * const fit = await fitEquicorrelation(draws, { skewed: false });
 * console.log(fit.copula.loadings[0] ** 2); // → 0.63
 */
export async function fitEquicorrelation(
  uniforms: Uniforms,
  options: EquicorrelationOptions = {},
): Promise<EquicorrelationFit> {
  checkOptions("fitEquicorrelation", options, ["groups", "skewed", "scaling", ...RUN_OPTIONS]);
  const data = scoresToFit(uniforms, LEAST_VALUES, PURPOSE);
  const task: Task = {
    names: data.names,
    scores: data.scores,
    structure: blocksOf(data.names, options.groups),
    skewed: checkFlag("skewed", options.skewed ?? true),
    scaling: checkChoice("scaling", options.scaling ?? "information", SCORE_SCALINGS),
  };
  const { signal, onProgress } = options;
  const [{ model, warnings, notes, ...estimate }] = await runJobs(equicorrelationJob, [task], {
    label: "Equicorrelation copula",
    signal,
    onProgress,
  });
  const fit = frozen({ ...estimate, ...filterScores(model, { ...data, ...provenanceOf(data, { warnings, notes }) }) });
  return withRecipe("equicorrelation", options, fit);
}
