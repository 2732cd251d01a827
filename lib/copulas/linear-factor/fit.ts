import { isPresent } from "../../numerics/vectors.js";
import { checkChoice, checkChoices, checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../../runtime/pool.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { labelled } from "../../runtime/remarks.js";
import { counted, quoted } from "../../runtime/text.js";
import { boundRemark, searchRemarks } from "../../statistics/bounds.js";
import { criteriaOf, type Fit, named } from "../../statistics/fit.js";
import { missingRemark, requireRows } from "../../statistics/screening.js";
import { withRecipe } from "../recipe.js";
import { prepareUniforms, type ScoreColumns, sharedRows, type Uniforms } from "../uniform-columns.js";
import {
  LINEAR_FACTOR_FAMILIES,
  type LinearFactorCopula,
  type LinearFactorFamily,
  linearFactorCopula,
} from "./copula.js";
import type { Estimate, EstimationTask } from "./estimate.js";
import { LIMITS, linearFactorJob } from "./estimate.js";

/** "latent" integrates the factor out. "observed" takes one of the variables as the factor. */
export type FactorKind = "latent" | "observed";
export const FACTOR_KINDS: readonly FactorKind[] = ["latent", "observed"];

export interface LinearFactorOptions extends PoolOptions {
  /** The distributions of the factor and the errors, as in `linearFactorCopula`. The default is "double-t". */
  readonly family?: LinearFactorFamily;
  /**
   * "latent", the default, integrates an unobserved factor out. "observed" takes the variable that is `given` as the
   * factor.
   */
  readonly factor?: FactorKind;
  /**
   * The conditioning variable, which is the observed factor, or is left out of a latent fit. By default there is none.
   */
  readonly given?: string;
  /**
   * The degrees of freedom of the t families: "estimated", the default, or a fixed number from 2.2 to 100. A fixed
   * number is not among the fit's `parameters`, and does not count in its information criteria.
   */
  readonly nu?: number | "estimated";
}

export interface LinearFactorFit extends Fit {
  readonly copula: LinearFactorCopula;
  readonly factor: FactorKind;
  readonly given: string | undefined;
}

const LEAST_ROWS = 20;
const LABELS = { gaussian: "Gaussian", "double-t": "Double-t", "skewed-t-t": "Skewed-t–t" };

export function familyLabel(family: LinearFactorFamily): string {
  return LABELS[family];
}

/** The number at which ν is fixed, or undefined if it is estimated. */
export function fixedNu(nu: LinearFactorOptions["nu"], families: readonly LinearFactorFamily[]): number | undefined {
  if (nu === undefined || nu === "estimated") return undefined;
  const [least, most] = LIMITS.nu;
  if (!(typeof nu === "number" && nu >= least && nu <= most)) {
    const given = typeof nu === "string" ? `"${nu}"` : nu;
    throw new InputError(`nu must be "estimated" or a number from ${least} to ${most}, not ${given}.`);
  }
  if (families.every((family) => family === "gaussian"))
    throw new InputError('The Gaussian copula has no degrees of freedom. Leave nu out, or choose "double-t".');
  return nu;
}

const prepare = (uniforms: Uniforms): ScoreColumns => prepareUniforms(uniforms, LEAST_ROWS, "a factor copula");

/** One estimation, and the way from its plain result to a fit. */
interface Plan {
  readonly task: EstimationTask;
  finish(estimate: Estimate): LinearFactorFit;
}

function plan(
  data: ScoreColumns,
  factor: FactorKind,
  given: string | undefined,
  asked: Pick<EstimationTask, "families" | "standardErrors" | "nu">,
): Plan {
  if (given !== undefined) checkKnown("given", [given], data.names);
  if (factor === "observed" && given === undefined)
    throw new InputError('An observed factor needs the name of its variable, as given: "…".');
  const others = data.names.filter((name) => name !== given);
  const least = factor === "latent" ? 3 : 1;
  if (others.length < least) {
    throw new InputError(
      `A ${factor} factor needs at least ${counted(least, "variable")} to load on it, but there ${others.length === 0 ? "are none" : `are only ${quoted(others)}`}.`,
    );
  }
  const scoresOf = (name: string): Float64Array => data.scores[data.names.indexOf(name)];
  const variables = others.map(scoresOf);
  const own = factor === "observed" ? scoresOf(given as string) : variables[0].map(() => NaN);
  const rows = sharedRows([own, ...variables]).length;
  requireRows("The overlap of the variables", rows, LEAST_ROWS, "a factor copula");
  const unobserved = factor === "observed" ? own.length - own.filter(isPresent).length : 0;

  const finish = ({ family, values, onBound, errors, logLikelihood, converged }: Estimate): LinearFactorFit => {
    const keys = [...others.map((name) => `loading ${name}`), "nu", "lambda"].slice(0, values.length);
    const [nu, lambda] = values.slice(others.length);
    const names = factor === "observed" ? data.names : others;
    const loadings = names.map((name) => (name === given ? 1 : values[others.indexOf(name)]));
    const kind =
      given === undefined
        ? "a latent factor"
        : factor === "latent"
          ? `a latent factor, without "${given}"`
          : `"${given}" as the factor`;
    const isFixed = asked.nu !== undefined && family !== "gaussian";
    const description = `${LABELS[family]} factor copula with ${kind}${isFixed ? `, and ν fixed at ${nu}` : ""}`;
    const isEstimated = (i: number): boolean => !(isFixed && i === others.length);
    const estimated = <T>(all: readonly T[]): T[] => all.filter((_, i) => isEstimated(i));
    const bounds = keys.flatMap((key, i) => (onBound[i] && isEstimated(i) ? [boundRemark(key, values[i])] : []));
    const troubles = searchRemarks(bounds, converged, !errors && asked.standardErrors);
    const gaps = `"${given}" is missing on ${counted(unobserved, "date")}, where the factor is integrated out.`;
    return frozen({
      description,
      copula: linearFactorCopula({ family, loadings, names, ...named(keys.slice(others.length), [nu, lambda]) }),
      factor,
      given,
      parameters: named(estimated(keys), estimated(values)),
      standardErrors: named(estimated(keys), estimated(errors ?? keys.map(() => NaN))),
      ...criteriaOf(logLikelihood, estimated(values).length, rows),
      converged,
      ...provenanceOf(data, missingRemark(gaps, unobserved, own.length), labelled(description, troubles)),
    });
  };
  return { task: { variables, factor: own, ...asked }, finish };
}

async function carryOut(
  plans: readonly Plan[],
  { signal, onProgress, threads }: PoolOptions,
): Promise<LinearFactorFit[][]> {
  const tasks = plans.map(({ task }) => task);
  const options = { label: "Factor copulas", signal, onProgress, threads };
  const estimates = await runJobs(linearFactorJob, tasks, options);
  return plans.map(({ finish }, i) => estimates[i].map(finish));
}

/**
 * Fits the linear factor copula of Chen and Nasekin (2017), by maximum likelihood. It is the copula of Zⱼ = θⱼ·W + √(1
 * − θⱼ²)·εⱼ, in which each firm has a constant loading θⱼ on one common factor W. There may be more firms than dates. A
 * firm without a value is left out on that date, and the standard errors take the uniforms as known.
 *
 * It returns a fit with the `copula`, the `parameters` and their `standardErrors`, the `logLikelihood`, and the
 * information criteria `aic` and `bic`.
 *
 * @example
 * // The true loadings are 0.9, 0.8, 0.7 and 0.6.
 * const fit = await fitLinearFactorCopula(toyBanks({ days: 2000 }).uniforms, { family: "gaussian" });
 * console.log(fit.copula.loadings); // → 0.90, 0.80, 0.70, 0.64
 */
export async function fitLinearFactorCopula(
  uniforms: Uniforms,
  options: LinearFactorOptions = {},
): Promise<LinearFactorFit> {
  checkOptions("fitLinearFactorCopula", options, ["family", "factor", "given", "nu", ...POOL_OPTIONS]);
  const families = [checkChoice("family", options.family ?? "double-t", LINEAR_FACTOR_FAMILIES)];
  const factor = checkChoice("factor", options.factor ?? "latent", FACTOR_KINDS);
  const asked = { families, standardErrors: true, nu: fixedNu(options.nu, families) };
  const [[fit]] = await carryOut([plan(prepare(uniforms), factor, options.given, asked)], options);
  return withRecipe("linear-factor", options, fit);
}

export interface ConditionalFitsOptions extends PoolOptions {
  /** The families to fit, as in `linearFactorCopula`. The default is "double-t" alone. */
  readonly families?: readonly LinearFactorFamily[];
  /**
   * "observed", the default, takes each given variable as the factor. "latent" leaves it out, and integrates an
   * unobserved factor out.
   */
  readonly factor?: FactorKind;
  /** The conditioning variables, which by default are all of them. A sample that lacks one is fitted without it. */
  readonly given?: readonly string[];
  /** The degrees of freedom of the t families: "estimated", the default, or a fixed number from 2.2 to 100. */
  readonly nu?: number | "estimated";
}

/**
 * Fits a linear factor copula given each firm in turn, which shows the firm that best serves as the factor of the
 * others. It takes a list of samples of uniforms, such as one for each year. For each sample it returns a list of fits,
 * one for each given firm and family, like those of `fitLinearFactorCopula` but without standard errors.
 *
 * @example
 * // A has the highest true loading, so it explains the others best.
 * const [fits] = await fitConditionalCopulas([toyBanks().uniforms], { families: ["gaussian"] });
 * console.log(fits.map((fit) => [fit.given, Math.round(fit.logLikelihood)])); // → A, 418, B, 393, C, 308, D, 234
 */
export async function fitConditionalCopulas(
  samples: readonly Uniforms[],
  options: ConditionalFitsOptions = {},
): Promise<LinearFactorFit[][]> {
  checkOptions("fitConditionalCopulas", options, ["families", "factor", "given", "nu", ...POOL_OPTIONS]);
  const families = checkChoices("families", options.families ?? ["double-t"], LINEAR_FACTOR_FAMILIES);
  const factor = checkChoice("factor", options.factor ?? "observed", FACTOR_KINDS);
  const nu = fixedNu(options.nu, families);
  if (!Array.isArray(samples))
    throw new InputError("fitConditionalCopulas takes a list of panels. For one, write [uniforms].");
  const prepared = samples.map(prepare);
  const known = [...new Set(prepared.flatMap(({ names }) => names))];
  checkKnown("given", options.given ?? [], known);
  const plans = prepared.map((data) =>
    data.names
      .filter((name) => options.given?.includes(name) ?? true)
      .map((name) => plan(data, factor, name, { families, standardErrors: false, nu })),
  );
  const fits = await carryOut(plans.flat(), options);
  return plans.map((own) => fits.splice(0, own.length).flat());
}
