import { frozen } from "../../runtime/freeze.js";
import { runTask, type Task } from "../../runtime/progress.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { capitalised, counted } from "../../runtime/text.js";
import { type Criteria, criteriaOf, type Fit } from "../../statistics/fit.js";
import { requireRows } from "../../statistics/screening.js";
import type { AnyFamilyName, LinkFamilyName, SelectableFamily } from "../pair/family.js";
import { withRecipe } from "../recipe.js";
import { prepareUniforms, type ScoreColumns, sharedRows, type Uniforms } from "../uniform-columns.js";
import { type FactorCopula, factorCopula } from "./copula.js";
import { estimateModel } from "./estimation/estimate.js";
import { evaluatorOf } from "./model.js";
import { type FactorCopulaOptions, type Plan, planOf } from "./options.js";
import { isUnconfirmed, remarksOn } from "./remarks.js";
import { type FactorCopulaSpec, modelOf, specOf } from "./spec.js";
import {
  byParameter,
  type FactorMethod,
  type FactorSummary,
  factorSummaries,
  type LinkSummary,
  linkSummaries,
  type Reading,
} from "./summary.js";

/** Under variational Bayes, `parameters` and `standardErrors` are posterior means or modes, and standard deviations. */
export interface FactorEstimate<Family extends string = LinkFamilyName> extends Omit<Fit, keyof Criteria> {
  readonly copula: FactorCopula<Family>;
  readonly method: FactorMethod;
  readonly links: readonly LinkSummary<Family>[];
  readonly factors: readonly FactorSummary[];
  /** The evidence lower bound after each sweep of the ascent, through all rounds of selection. */
  readonly elbo: readonly number[];
  /** After a search from several starts: their number, and how far the second best ended above the best in BIC. */
  readonly starts?: number;
  readonly disagreement?: number;
  /** Whether the search ended at a maximum and, if it had several starts, a second came within 10 of it in BIC. */
  readonly converged: boolean;
}

/** Its likelihood and criteria have the factors integrated out, so they compare with those of any other copula. */
export interface FactorCopulaFit<Family extends string = LinkFamilyName> extends FactorEstimate<Family>, Fit {}

const LEAST_ROWS = 20;
const READINGS: Readonly<Record<Reading, string>> = {
  means: "by variational Bayes (its standard errors are too small)",
  mode: "at its posterior mode, with variational standard errors (which are too small)",
  maximum: "by maximum likelihood",
};

/** What a start supplied in place of the options is part of the model. */
function remembered<F extends FactorEstimate<string>>(options: FactorCopulaOptions<string>, fit: F): F {
  const { structure, groups, trees } = fit.copula.spec;
  const supplied = options.start && { structure, groups, truncation: trees?.length || undefined };
  return withRecipe("factor", { ...options, ...supplied }, fit);
}

async function estimate<Family extends AnyFamilyName>(
  data: ScoreColumns,
  plan: Plan,
  task: Task,
  share: number,
): Promise<FactorEstimate<Family>> {
  const { layout, method } = plan;
  requireRows("The overlap of the variables", sharedRows(data.scores).length, LEAST_ROWS, "a factor copula");
  // The number of steps is not known beforehand, so the progress nears its end ever more slowly.
  let steps = 0;
  const reached = (): number =>
    (share * steps) / (steps + (plan.search === "likelihood" ? 800 : 300) + 3 * data.names.length);
  const found = await estimateModel(plan, {
    scores: data.scores,
    pause() {
      steps++;
      return task.advance(reached());
    },
    inner: () => task.part(reached(), reached()),
  });
  const { state, reading, elbo, starts, disagreement } = found;
  const links = linkSummaries(state, reading) as LinkSummary<Family>[];
  return {
    description: `${capitalised(layout.structure)} copula ${READINGS[reading]}`,
    copula: factorCopula(
      specOf({ layout: state.layout, links: links.map(({ copula }) => copula) }) as FactorCopulaSpec,
    ) as FactorCopula<Family>,
    method,
    parameters: byParameter(links, "mean"),
    standardErrors: byParameter(links, "sd"),
    links,
    factors: factorSummaries(state),
    elbo,
    converged: found.settled && !isUnconfirmed(found),
    ...(disagreement !== undefined && { starts, disagreement }),
    ...provenanceOf(data, remarksOn(found, links, data.scores)),
  };
}

/**
 * Estimates a structured factor copula as `fitFactorCopula` does, but returns no likelihood and no information
 * criteria. Use it to refit a moving window from `start`, where the integrals of the likelihood can cost more than the
 * estimation.
 *
 * @example
 * // The true loadings are 0.9, 0.8, 0.7 and 0.6.
 * const { uniforms } = toyBanks();
 * const earlier = await estimateFactorCopula(uniforms.head(400), { families: ["gaussian"] });
 * const later = await estimateFactorCopula(uniforms.tail(400), { families: ["gaussian"], start: earlier });
 * console.log(later.copula.links.map((link) => link.parameters[0])); // → 0.87, 0.83, 0.72, 0.60
 */
export async function estimateFactorCopula<Family extends AnyFamilyName = SelectableFamily>(
  uniforms: Uniforms,
  options: FactorCopulaOptions<Family> = {},
): Promise<FactorEstimate<LinkFamilyName | Family>> {
  return estimateWith(uniforms, options, false);
}

const ESTIMATION_SHARE = 0.8;

/**
 * Fits a structured factor copula, in which pair copulas, called links, tie the firms to latent factors. It chooses
 * each link's family by the Bayesian information criterion (BIC), and by default estimates by variational Bayes, after
 * Nguyen, Virbickaitė, Ausín and Galeano (2024).
 *
 * It returns a fit with the `copula`, the `parameters` and their `standardErrors`, the `logLikelihood`, and the
 * information criteria `aic` and `bic`. Its `links` have each link's family and Kendall's τ, and its `factors` have the
 * estimated factors by date. A firm without a value is left out on that date. The uniforms are taken as known, and the
 * dates as independent. Variational standard errors are too small, so use `method: "likelihood"` for inference.
 *
 * @example
 * // The true links are Gaussian, with the loadings 0.9, 0.8, 0.7 and 0.6.
 * const { copula } = await fitFactorCopula(toyBanks().uniforms, { families: ["gaussian", "clayton"] });
 * console.log(copula.links.map((link) => link.family)); // → gaussian, gaussian, gaussian, gaussian
 * console.log(copula.links.map((link) => link.parameters[0])); // → 0.87, 0.83, 0.72, 0.61
 */
export async function fitFactorCopula<Family extends AnyFamilyName = SelectableFamily>(
  uniforms: Uniforms,
  options: FactorCopulaOptions<Family> = {},
): Promise<FactorCopulaFit<LinkFamilyName | Family>> {
  return fitWith(uniforms, options, false);
}

export async function estimateWith<Family extends AnyFamilyName>(
  uniforms: Uniforms,
  options: FactorCopulaOptions<Family>,
  isBare: boolean,
): Promise<FactorEstimate<LinkFamilyName | Family>> {
  const data = prepareUniforms(uniforms, LEAST_ROWS, "a factor copula");
  const plan = { ...planOf("estimateFactorCopula", options, data.names), isBare };
  return runTask("Factor copula", options, async (task) =>
    remembered(options, frozen(await estimate<Family>(data, plan, task, 1))),
  );
}

export async function fitWith<Family extends AnyFamilyName>(
  uniforms: Uniforms,
  options: FactorCopulaOptions<Family>,
  isBare: boolean,
): Promise<FactorCopulaFit<LinkFamilyName | Family>> {
  const data = prepareUniforms(uniforms, LEAST_ROWS, "a factor copula");
  const plan = { ...planOf("fitFactorCopula", options, data.names), isBare };
  return runTask("Factor copula", options, async (task) => {
    const found = await estimate<Family>(data, plan, task, ESTIMATION_SHARE);
    const { logDensity } = evaluatorOf(modelOf(found.copula.spec));
    const rows = sharedRows(data.scores);
    let [logLikelihood, rough] = [0, 0];
    for (const [k, t] of rows.entries()) {
      const { value, accurate } = logDensity(Float64Array.from(data.scores, (column) => column[t]));
      logLikelihood += value;
      if (!accurate) rough++;
      await task.advance(ESTIMATION_SHARE + ((1 - ESTIMATION_SHARE) * k) / rows.length);
    }
    const warnings =
      rough > 0
        ? [`The integral over the factors fell short of its tolerance on ${counted(rough, "observation")}.`]
        : [];
    return frozen({
      ...remembered(options, found),
      ...criteriaOf(logLikelihood, Object.keys(found.parameters).length, rows.length),
      ...provenanceOf(found, { warnings }),
    });
  });
}
