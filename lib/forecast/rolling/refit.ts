/** One model at one origin: its copula's fit, and its scores on the rows ahead. */

import type { Copula } from "../../copulas/copula.js";
import type { FittedCopula } from "../../copulas/kind.js";
import { type CopulaFitter, type CopulaModel, fitCopulaModel } from "../../copulas/models.js";
import { type StoredCopula, storedCopula } from "../../copulas/restore.js";
import { quickNormalCdf } from "../../distributions/quick-normal.js";
import { isPresent } from "../../numerics/vectors.js";
import { type PlainPanel, panelFrom } from "../../panel/plain.js";
import { InputError } from "../../runtime/errors.js";
import { defineJob } from "../../runtime/job.js";
import { conditionalLikelihoodScorer, variogramScorer } from "../../statistics/scoring-rules.js";
import type { Tail } from "../../statistics/tails.js";
import { normalsFor } from "../draws.js";

export interface Scoring {
  readonly tail: Tail;
  readonly paths: number;
}

export interface RefitTask {
  readonly label: string;
  readonly origin: string;
  /** The window's rows, then those ahead. */
  readonly uniforms: PlainPanel;
  /** The same for every model of an origin. */
  readonly seed: number;
}

export interface RowScores {
  readonly copula: number;
  readonly conditional: number;
  readonly variogram: number;
}

export interface Refit<C> {
  /** One for a static model. For a dynamic one, also one after each row ahead. */
  readonly copulas: readonly C[];
  readonly scores: readonly RowScores[];
  readonly converged: boolean;
  /** Of the fit's starts, if it had several, in log-likelihood for each row of the window. */
  readonly disagreement?: number;
  readonly warnings: readonly string[];
}

function scorerOf(
  copula: FittedCopula["copula"],
  seed: number,
  { tail, paths }: Scoring,
): (row: number[]) => RowScores {
  const draws = copula.scoresFrom(normalsFor(copula.shocks, paths, seed)).map((scores) => scores.map(quickNormalCdf));
  const [conditional, variogram] = [conditionalLikelihoodScorer(draws, tail), variogramScorer(draws)];
  return (row) => {
    if (!copula.logPdf) throw new InputError("The copula has no logPdf, so its forecasts cannot be scored.");
    const logDensity = row.filter(isPresent).length > 1 ? copula.logPdf(row) : 0;
    if (!Number.isFinite(logDensity))
      throw new InputError(`The copula's log-density of a date out of sample is ${logDensity}.`);
    return { copula: -logDensity, conditional: conditional(row, logDensity), variogram: variogram(row) };
  };
}

/** The fit sees the window alone. A dynamic model then sees each row once it has been scored. */
export async function refit(
  { label, origin, uniforms, seed }: RefitTask,
  fit: CopulaFitter,
  scoring: Scoring,
): Promise<Refit<Copula>> {
  try {
    const all = panelFrom(uniforms);
    const fitted = await fit(all.between(undefined, origin));
    if (!fitted?.copula?.scoresFrom) throw new InputError("A model must give a fit that has a copula.");
    const columns = fitted.copula.names.map((name) => all.column(name));
    const [copulas, scores] = [[fitted.copula], [] as RowScores[]];
    let [latest, score] = [fitted, scorerOf(fitted.copula, seed, scoring)];
    for (let t = all.dates.indexOf(origin) + 1; t < all.dates.length; t++) {
      scores.push(score(columns.map((values) => values[t])));
      if (!latest.extend) continue;
      latest = await latest.extend(all.between(all.dates[t], all.dates[t]));
      copulas.push(latest.copula);
      score = scorerOf(latest.copula, seed, scoring);
    }
    const disagreement = fitted.disagreement && fitted.disagreement / (2 * (all.dates.indexOf(origin) + 1));
    return { copulas, scores, disagreement, converged: fitted.converged ?? true, warnings: fitted.warnings ?? [] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`"${label}", refitted on ${origin}: ${error.message}`) : error;
  }
}

export interface RefitJob extends RefitTask {
  readonly model: CopulaModel;
  readonly start?: StoredCopula;
}

async function refitStored(job: RefitJob, scoring: Scoring): Promise<Refit<StoredCopula>> {
  const needs = { start: job.start, isBare: true };
  const done = await refit(job, (window) => fitCopulaModel(window, job.model, needs), scoring);
  const copulas = done.copulas.map((copula) => {
    const stored = storedCopula(copula);
    if (!stored) throw new Error(`A copula of the kind "${job.model.kind}" cannot be stored.`);
    return stored;
  });
  return { ...done, copulas };
}

export const refitJob = defineJob(import.meta.url, refitStored);
