/** Copulas compared in sample, by their information criteria. */

import { argMin } from "../numerics/vectors.js";
import { fromFirstValue } from "../panel/leading.js";
import { checkPanel, columnsOf, type Panel } from "../panel/panel.js";
import { checkChoice, checkKnown, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { results } from "../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions } from "../runtime/pool.js";
import { runTask } from "../runtime/progress.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { CRITERIA, type Criterion, type Fit } from "../statistics/fit.js";
import { undecidedPairs } from "../statistics/undecided.js";
import { fitOnThreads } from "./fit-on-threads.js";
import type { FittedCopula } from "./kind.js";
import { type CopulaFitter, type CopulaModel, kindOfModel } from "./models.js";
import { withRecipe } from "./recipe.js";
import { fitFrom } from "./restore.js";
import { checkUniformColumn } from "./uniforms.js";

export interface ComparedModel {
  readonly copula: CopulaModel | CopulaFitter;
  /** The firms that it covers; all by default. Models are ranked against those of the same firms. */
  readonly names?: readonly string[];
}

export interface FitComparisonOptions extends PoolOptions {
  /**
   * The models under labels of your choice, as in `{ Vine: { kind: "vine" } }`. The `kind` is "gaussian", "vine",
   * "factor", "linear-factor", "equicorrelation", "dcc" or "nested-ghst", and the options of that kind's fitting
   * function stand beside it. For a model of only some firms, write `{ copula, names }`.
   */
  readonly models: Readonly<Record<string, ComparedModel | ComparedModel["copula"]>>;
  /**
   * The information criterion that ranks the models: the Bayesian ("bic"), which is the default, or Akaike's ("aic").
   */
  readonly criterion?: Criterion;
}

type WholeFit = Fit & Omit<FittedCopula, keyof Fit>;

/** A fit as its own function gives it, so `jointForecast` and `jointModel` take it. */
export interface RankedFit extends WholeFit {
  /** The best model of the same firms, and how far this one's criterion lies above that one's. */
  readonly versusBest: { readonly best: string; readonly difference: number };
}

export interface FitComparison extends Provenance {
  readonly criterion: Criterion;
  /** The best model of the firms that the first model covers. */
  readonly best: string;
  readonly models: Readonly<Record<string, RankedFit>>;
  /** Why each model that is not among them could not be fitted. */
  readonly refused: Readonly<Record<string, string>>;
}

/** The models with their labels and firms. `known` are the options that a model may have. */
export function labelledModels<M extends ComparedModel>(
  models: Readonly<Record<string, M | M["copula"]>>,
  firms: readonly string[],
  known: readonly string[],
): (M & { readonly label: string; readonly names: readonly string[] })[] {
  if (typeof models !== "object" || Object.keys(models ?? {}).length === 0) {
    throw new InputError('models must name one or more models, as in { vine: { copula: { kind: "vine" } } }.');
  }
  return Object.entries(models).map(([label, given]) => {
    const model = typeof given === "function" || "kind" in Object(given) ? ({ copula: given } as M) : (given as M);
    checkOptions(`The model "${label}"`, model, known);
    const { copula, names = firms } = model;
    if (typeof copula !== "function") kindOfModel(copula);
    checkKnown(`The model "${label}"`, names, firms);
    return { ...model, label, names: [...names] };
  });
}

export function haveSameFirms(...[first, second]: readonly { readonly names: readonly string[] }[]): boolean {
  return JSON.stringify(first.names.toSorted()) === JSON.stringify(second.names.toSorted());
}

/** The fit with the lowest criterion. Undefined if none has one. */
export function bestFit<F extends Record<C, number>, C extends Criterion>(
  fits: readonly F[],
  criterion: C,
): F | undefined {
  const rivals = fits.filter((fit) => Number.isFinite(fit[criterion]));
  return rivals[argMin(rivals.map((fit) => fit[criterion]))];
}

async function ownFit(fitter: CopulaFitter, uniforms: Panel): Promise<WholeFit | string> {
  try {
    const fit: FittedCopula & Partial<Fit> = await fitter(fromFirstValue(uniforms));
    if (fit?.copula && [fit.logLikelihood, fit.aic, fit.bic].every(Number.isFinite)) return fit as WholeFit;
    return "Its function must give a fit with a copula, logLikelihood, aic and bic, as the fit of registerCopula does.";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/**
 * Fits several copulas to the same uniforms, and ranks them in sample by an information criterion, of which lower is
 * better. The result names the `best`, and has each whole fit under `models`, ready for `jointForecast`. A model that
 * cannot be fitted is left out with a warning. For a comparison out of sample, `compareForecasts` takes the same
 * models.
 *
 * @example
 * // The toy banks have a Gaussian copula, so Clayton's should lose.
 * const comparison = await compareFits(toyBanks().uniforms, {
 *   models: { Gaussian: { kind: "gaussian" }, Clayton: { kind: "vine", families: ["clayton"] } },
 * });
 * console.log(comparison.best); // → Gaussian
 */
export async function compareFits(uniforms: Panel, options: FitComparisonOptions): Promise<FitComparison> {
  checkPanel("compareFits", uniforms);
  checkOptions("compareFits", options, ["models", "criterion", ...POOL_OPTIONS]);
  const criterion = checkChoice("criterion", options.criterion ?? "bic", CRITERIA);
  const models = labelledModels<ComparedModel>(options.models, uniforms.names, ["copula", "names", "margins"]);
  for (const [name, values] of columnsOf(uniforms)) checkUniformColumn(`"${name}"`, values);
  const withMargins = models.find((model) => "margins" in model && model.margins !== undefined);
  if (withMargins) {
    throw new InputError(
      `The model "${withMargins.label}" has margins of its own, but compareFits takes the uniforms as given. Leave them out, or use compareForecasts.`,
    );
  }
  const outcomes = await runTask("Copulas in sample", options, async (task) => {
    const tasks = models.flatMap(({ copula: model, names }) =>
      typeof model === "function"
        ? []
        : { model, uniforms: { dates: uniforms.dates, columns: columnsOf(uniforms.select(names)) } },
    );
    const stored = await fitOnThreads(tasks, {
      threads: options.threads,
      ...task.part(0, tasks.length / models.length),
    });
    const all: (WholeFit | string)[] = [];
    for (const { copula, names } of models) {
      if (typeof copula === "function") all.push(await ownFit(copula, uniforms.select(names)));
      else {
        const [outcome] = stored.splice(0, 1);
        if ("refusal" in outcome) all.push(outcome.refusal);
        else all.push(withRecipe(copula.kind, copula, fitFrom(outcome, uniforms).fit as unknown as WholeFit));
      }
      await task.advance(all.length / models.length);
    }
    return all;
  });

  const refused = models.flatMap(({ label }, m) => (typeof outcomes[m] === "string" ? [[label, outcomes[m]]] : []));
  const refusals = refused.map(([label, reason]) => `The model ${label} was not fitted. ${reason}`);
  const fitted = models.flatMap(({ label, names }, m) => {
    const fit = outcomes[m];
    return typeof fit === "string" ? [] : { label, names, fit, aic: fit.aic, bic: fit.bic };
  });
  if (fitted.length === 0) throw new InputError(refusals.join(" "));
  const rivalsOf = (model: (typeof fitted)[number]): typeof fitted =>
    fitted.filter((other) => haveSameFirms(model, other));
  const ranked = fitted.map((model): [string, RankedFit] => {
    const best = bestFit(rivalsOf(model), criterion) ?? model;
    const versusBest = { best: best.label, difference: model[criterion] - best[criterion] };
    return [model.label, { ...model.fit, ...provenanceOf(uniforms.select(model.names), model.fit), versusBest }];
  });
  const undecided = fitted.flatMap((model) =>
    undecidedPairs(
      rivalsOf(model).map(({ label, fit }) => ({ label, criterion: fit[criterion], disagreement: fit.disagreement })),
      criterion.toUpperCase(),
    ),
  );
  const ofModels = (part: "warnings" | "notes"): string[] =>
    ranked.flatMap(([label, fit]) =>
      fit[part].filter((text) => !uniforms[part].includes(text)).map((text) => `${label}: ${text}`),
    );
  const comparison: FitComparison = {
    criterion,
    best: ranked[0][1].versusBest.best,
    models: Object.freeze(Object.fromEntries(ranked.map(([label, fit]) => [label, Object.freeze(fit)]))),
    refused: Object.fromEntries(refused),
    ...provenanceOf(uniforms, {
      warnings: [...refusals, ...ofModels("warnings"), ...undecided.flatMap(({ leads, text }) => (leads ? text : []))],
      notes: [...ofModels("notes"), ...undecided.flatMap(({ leads, text }) => (leads ? [] : text))],
    }),
  };
  return results.tag("fitComparison", frozen(comparison));
}
