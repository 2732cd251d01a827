import { MOST_ON_A_GRID } from "../../numerics/peak-integral.js";
import { isPresent, sum } from "../../numerics/vectors.js";
import { checkChoice, checkChoices, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { POOL_OPTIONS, type PoolOptions } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { labelled } from "../../runtime/remarks.js";
import { counted } from "../../runtime/text.js";
import { CRITERIA, type Criterion, criteriaOf, type Fit, named } from "../../statistics/fit.js";
import { requireRows } from "../../statistics/screening.js";
import type { AnyFamilyName, LinkFamilyName, SelectableFamily } from "../pair/family.js";
import { copulaLabel } from "../pair/pair-copula.js";
import { DEFAULT_FAMILIES, familyNamed, selectableNames } from "../pair/registry.js";
import { withRecipe } from "../recipe.js";
import { prepareUniforms, sharedRows, type Uniforms } from "../uniform-columns.js";
import { type VineCopula, type VineSpec, vineCopula } from "./copula.js";
import { vineEngine } from "./engine.js";
import { marginalDensity } from "./missing.js";
import { selectVine } from "./select.js";
import { jointLabel, treesToSpec, type VineTrees } from "./structure.js";

export interface VineOptions<Family extends string = SelectableFamily> extends PoolOptions {
  /**
   * The number of trees, after which the edges are taken as independent. The default is all of them, which is one less
   * than the number of variables.
   */
  readonly truncation?: number;
  /**
   * The families among which each edge is chosen, in all their rotations. The default is "gaussian", "t", "clayton",
   * "gumbel", "frank", "joe" and "independence".
   */
  readonly families?: readonly Family[];
  /**
   * The information criterion that chooses each edge's family: Akaike's ("aic"), which is the default, or the Bayesian
   * ("bic"), which leaves more edges independent.
   */
  readonly criterion?: Criterion;
}

export interface VineFit<Family extends string = LinkFamilyName> extends Fit {
  readonly copula: VineCopula<Family>;
  readonly truncation: number;
  readonly criterion: Criterion;
}

const LEAST_ROWS = 20;
const EDGE_FAMILIES = ["independence", ...DEFAULT_FAMILIES];

/** The log-likelihood of data with gaps, where it is not the sum of what the edges found on their own rows. */
async function likelihoodWithGaps(
  scores: readonly Float64Array[],
  trees: VineTrees,
  advance: (share: number) => Promise<void>,
): Promise<{ logLikelihood: number; notes: string[] }> {
  const engine = vineEngine(scores.length, trees);
  const densities = engine.logDensities(scores);
  let [gaps, rough] = [0, 0];
  for (let t = 0; t < densities.length; t++) {
    const row = Float64Array.from(scores, (column) => column[t]);
    if (row.every(isPresent)) continue;
    const { logPdf, dimension } = marginalDensity(engine, row);
    densities[t] = logPdf;
    gaps++;
    if (dimension > MOST_ON_A_GRID) rough++;
    await advance(t / densities.length);
  }
  const notes = [
    `Values are missing on ${counted(gaps, "date")}. Each edge is fitted on the dates on which all its variables are present, and the likelihood integrates the missing values out.`,
    `On ${counted(rough, "date")}, more than ${MOST_ON_A_GRID} neighbours in the vine are missing together. The log-likelihood of each such date is approximate, typically to 0.01.`,
  ];
  return { logLikelihood: sum(densities), notes: notes.slice(0, rough > 0 ? 2 : 1) };
}

/**
 * Selects and fits a regular vine copula by Dissmann's method, one tree at a time. Each tree is the spanning tree with
 * the largest sum of absolute Kendall's τ, and each of its edges gets the pair copula with the lowest information
 * criterion.
 *
 * It returns a fit with the `copula`, the `parameters` and their `standardErrors`, the `logLikelihood`, and the
 * information criteria `aic` and `bic`. The standard errors take each edge's uniforms as known, and so are too small in
 * later trees.
 *
 * @example
 * // A has the highest true loading, so the first tree ties each other bank to it.
 * const fit = await fitVineCopula(toyBanks().uniforms, { truncation: 1, families: ["gaussian", "clayton"] });
 * console.log(fit.copula.trees[0].map(({ pair }) => pair.join(" and "))); // → A and B, A and C, A and D
 */
export async function fitVineCopula<Family extends AnyFamilyName = SelectableFamily>(
  uniforms: Uniforms,
  options: VineOptions<Family> = {},
): Promise<VineFit<LinkFamilyName | Family>> {
  checkOptions("fitVineCopula", options, ["truncation", "families", "criterion", ...POOL_OPTIONS]);
  const families = checkChoices("families", options.families ?? EDGE_FAMILIES, selectableNames());
  const criterion = checkChoice("criterion", options.criterion ?? "aic", CRITERIA);
  const threads = options.threads === undefined ? undefined : checkInteger("threads", options.threads, 1);
  const data = prepareUniforms(uniforms, LEAST_ROWS, "a vine");
  const { names, scores } = data;
  if (names.length < 2) throw new InputError("A vine needs at least two variables.");
  const truncation = Math.min(checkInteger("truncation", options.truncation ?? names.length, 1), names.length - 1);
  const rows = sharedRows(scores);
  requireRows("The overlap of the variables", rows.length, LEAST_ROWS, "a vine");
  if (rows.length < truncation + 2) {
    throw new InputError(
      `A vine of ${truncation} trees needs at least ${truncation + 2} observations, but there are ${rows.length}. Set a lower truncation, or use a factor copula.`,
    );
  }

  const complete = scores.every((column) => column.every(isPresent));
  const { trees, logLikelihood, notes } = await runTask("Vine copula", options, async (task) => {
    const selection = { truncation, families, criterion };
    const trees = await selectVine(scores, selection, { ...task.part(0, complete ? 1 : 0.5), threads });
    if (complete) return { trees, logLikelihood: sum(trees.flat().map((edge) => edge.logLikelihood)), notes: [] };
    return { trees, ...(await likelihoodWithGaps(scores, trees, (share) => task.advance((1 + share) / 2))) };
  });

  const edges = trees.flat();
  const keys = edges.flatMap((edge) =>
    familyNamed(edge.copula.family).parameters.map(
      ({ name }) => `${jointLabel(names, edge)}: ${copulaLabel(edge.copula)} ${name}`,
    ),
  );
  const troubles = edges.map((edge) => labelled(`Edge ${jointLabel(names, edge)}`, edge));
  const cut = truncation < names.length - 1 ? `, truncated after ${counted(truncation, "tree")}` : "";
  const fit = frozen({
    description: `Regular vine of ${names.length} variables${cut}`,
    copula: vineCopula({ names, trees: treesToSpec(names, trees) } as VineSpec) as VineCopula<Family>,
    truncation,
    criterion,
    parameters: named(
      keys,
      edges.flatMap((edge) => edge.copula.parameters),
    ),
    standardErrors: named(
      keys,
      edges.flatMap((edge) => edge.standardErrors),
    ),
    ...criteriaOf(logLikelihood, keys.length, rows.length),
    converged: true,
    ...provenanceOf(data, { notes }, ...troubles),
  });
  return withRecipe("vine", options, fit);
}
