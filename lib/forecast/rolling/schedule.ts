/** Runs the refits of all models, in an order that does not depend on the number of threads. */

import type { Copula } from "../../copulas/copula.js";
import { type CopulaFitter, type CopulaModel, kindOfModel, restrictedModel } from "../../copulas/models.js";
import type { StoredCopula } from "../../copulas/restore.js";
import { runJobs } from "../../runtime/pool.js";
import type { Task } from "../../runtime/progress.js";
import type { OriginMargins } from "./margins.js";
import { type Refit, type RefitTask, refit, refitJob, type Scoring } from "./refit.js";

export interface Entrant {
  readonly label: string;
  readonly names: readonly string[];
  readonly copula: CopulaModel | CopulaFitter;
  /** For each origin. */
  readonly margins: readonly OriginMargins[];
}

/** Every tenth origin is fitted from scratch, and the nine after it start from that fit. */
const COLD_EVERY = 10;

export async function refitAll(
  entrants: readonly Entrant[],
  { seed, threads, ...scoring }: Scoring & { readonly seed: number; readonly threads?: number },
  task: Task,
): Promise<Refit<Copula | StoredCopula>[][]> {
  const refits = entrants.map((): Refit<Copula | StoredCopula>[] => []);
  const present = (e: number, o: number): string[] =>
    entrants[e].names.filter((name) => Object.hasOwn(entrants[e].margins[o].margins, name));
  const taskOf = (e: number, o: number): RefitTask => {
    const { origin, uniforms } = entrants[e].margins[o];
    const columns = present(e, o).flatMap((name) => uniforms.columns.filter(([own]) => own === name));
    return { label: entrants[e].label, origin, uniforms: { dates: uniforms.dates, columns }, seed: seed * 2 ** 16 + o };
  };
  const slots = entrants.flatMap(({ copula, margins }, e) =>
    margins.map((_, o) => {
      const anchor = o - (o % COLD_EVERY);
      const warm =
        typeof copula !== "function" &&
        kindOfModel(copula).warm &&
        String(present(e, o)) === String(present(e, anchor));
      return { e, o, copula, anchor: warm && anchor < o ? anchor : undefined };
    }),
  );

  let done = 0;
  for (const warm of [false, true]) {
    const wave = slots.flatMap(({ e, o, copula, anchor }) => {
      if (typeof copula === "function" || warm !== (anchor !== undefined)) return [];
      const absent = entrants[e].names.filter((name) => !present(e, o).includes(name));
      const start = anchor === undefined ? undefined : (refits[e][anchor].copulas[0] as StoredCopula);
      return [{ e, o, job: { ...taskOf(e, o), model: restrictedModel(copula, entrants[e].names, absent), start } }];
    });
    const outputs = await runJobs(
      refitJob,
      wave.map(({ job }) => job),
      { shared: scoring, threads, ...task.part(done / slots.length, (done + wave.length) / slots.length) },
    );
    for (const [i, { e, o }] of wave.entries()) refits[e][o] = outputs[i];
    done += wave.length;
  }
  for (const { e, o, copula } of slots) {
    if (typeof copula !== "function") continue;
    refits[e][o] = await refit(taskOf(e, o), copula, scoring);
    await task.advance(++done / slots.length);
  }
  return refits;
}
