/** The margins of one origin: fitted to the rows up to it, then run over the rows ahead. */
import { type AnyMarginsOptions, fitAnyMargins } from "../../margins/fit-margins.js";
import { type StoredMargin, storedMargin } from "../../margins/restore.js";
import { isPresent } from "../../numerics/vectors.js";
import { imputeGaps } from "../../panel/impute.js";
import { joinPanels } from "../../panel/join.js";
import type { Column, Panel } from "../../panel/panel.js";
import { type PlainPanel, panelFrom } from "../../panel/plain.js";
import { logReturns } from "../../panel/returns.js";
import { InputError } from "../../runtime/errors.js";
import { defineJob } from "../../runtime/job.js";
import { quoted } from "../../runtime/text.js";

export interface MarginsTask {
  readonly names: readonly string[];
  readonly options: AnyMarginsOptions;
  /** The window's first date, its last, and the last date that is scored. */
  readonly from: string;
  readonly origin: string;
  readonly to: string;
}

export interface Source {
  readonly data: PlainPanel;
  readonly input: "returns" | "levels";
  readonly impute: boolean;
}

export interface OriginMargins {
  readonly origin: string;
  /** Over the window and the rows ahead, as are the margins. */
  readonly uniforms: PlainPanel;
  readonly margins: Readonly<Record<string, StoredMargin>>;
  /** Of each return on the rows ahead. */
  readonly logDensities: Readonly<Record<string, readonly number[]>>;
  readonly warnings: Readonly<Record<string, readonly string[]>>;
  /** About the window as a whole. */
  readonly remarks: readonly string[];
}

/** A firm with fewer returns in a window waits for a later origin. */
export const LEAST_WINDOW = 100;

/** Holes are filled from the rows up to the origin alone. Those ahead stay holes. */
function returnsOf({ data, input, impute }: Source, { from, origin, to }: MarginsTask): Panel {
  const all = panelFrom(data).between(undefined, to);
  if (input === "returns") return all.between(from);
  return logReturns(impute ? joinPanels([imputeGaps(all.between(undefined, origin)), all]) : all).between(from);
}

async function marginsAt(task: MarginsTask, source: Source): Promise<OriginMargins> {
  const { origin } = task;
  const returns = returnsOf(source, task);
  const past = returns.between(undefined, origin);
  const names = task.names.filter((name) => past.column(name).filter(isPresent).length >= LEAST_WINDOW);
  if (names.length < 2)
    throw new InputError(`Fewer than 2 firms have ${LEAST_WINDOW} returns in the window up to ${origin}.`);
  const { fits } = await fitAnyMargins(past.select(names), { ...task.options, threads: 1, onProgress() {} });
  const seen = past.dates.length;
  const extended = names.map((name) => fits[name].extend(returns.column(name).slice(seen)));
  const byName = <T>(of: (j: number) => T): Record<string, T> =>
    Object.fromEntries(names.map((name, j) => [name, of(j)]));
  const waiting = task.names.filter((name) => !names.includes(name));
  return {
    origin,
    uniforms: {
      dates: returns.dates,
      columns: names.map((name, j): Column => [name, Float64Array.from(extended[j].uniforms)]),
    },
    margins: byName((j) => storedMargin(extended[j])),
    logDensities: byName((j) => {
      const { residuals, volatilities, distribution } = extended[j];
      return residuals
        .slice(seen)
        .map((z, t) => (isPresent(z) ? distribution.logPdf(z) - Math.log(volatilities[seen + t]) : NaN));
    }),
    warnings: byName((j) => fits[names[j]].warnings.filter((warning) => !past.warnings.includes(warning))),
    remarks: [
      ...past.warnings,
      ...(waiting.length > 0
        ? [`Left out ${quoted(waiting)}, for fewer than ${LEAST_WINDOW} returns in the window.`]
        : []),
    ],
  };
}

export const marginsJob = defineJob(import.meta.url, marginsAt);
