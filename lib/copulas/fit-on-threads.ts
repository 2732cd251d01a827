/** Fits of copula models, each on a thread. */

import { columnsOf, type Panel } from "../panel/panel.js";
import { type PlainPanel, panelFrom } from "../panel/plain.js";
import { InputError, OptionError } from "../runtime/errors.js";
import { defineJob } from "../runtime/job.js";
import { type PoolOptions, runJobs } from "../runtime/pool.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import type { Copula } from "./copula.js";
import { type CopulaModel, fitCopulaModel } from "./models.js";
import { fitFrom, type StoredCopula, type StoredFit, storedFit } from "./restore.js";

export interface FitTask {
  readonly uniforms: PlainPanel;
  readonly model: CopulaModel;
  readonly start?: StoredCopula;
  /** As in `FitNeeds`. */
  readonly isBare?: boolean;
}

/** A model that the data cannot identify gives the reason, so that it does not end the others' fits. */
export type FitOutcome = StoredFit | { readonly refusal: string };

async function fitStored({ uniforms, model, start, isBare }: FitTask, likelihood: boolean): Promise<FitOutcome> {
  try {
    return storedFit(await fitCopulaModel(panelFrom(uniforms), model, { start, likelihood, isBare }));
  } catch (error) {
    if (error instanceof InputError && !(error instanceof OptionError)) return { refusal: error.message };
    throw error;
  }
}

const fitJob = defineJob(import.meta.url, fitStored);

export function fitOnThreads(
  tasks: readonly FitTask[],
  options: PoolOptions,
  likelihood = true,
): Promise<FitOutcome[]> {
  return runJobs(fitJob, tasks, { label: "Copulas", shared: likelihood, ...options });
}

/** Several models of the same uniforms, for forecasts: they may lack their criteria, and none may be refused. */
export async function fitCopulas(
  uniforms: Panel,
  models: readonly CopulaModel[],
  options: PoolOptions,
): Promise<(Provenance & { readonly copula: Copula })[]> {
  const plain = { dates: uniforms.dates, columns: columnsOf(uniforms) };
  const tasks = models.map((model) => ({ uniforms: plain, model }));
  return (await fitOnThreads(tasks, options, false)).map((outcome) => {
    if ("refusal" in outcome) throw new InputError(outcome.refusal);
    const { fit } = fitFrom(outcome, uniforms);
    return { ...fit, ...provenanceOf(uniforms, fit) };
  });
}
