/** What the refits of one model add up to. */
import type { Copula } from "../../copulas/copula.js";
import { copulaFrom, type StoredCopula } from "../../copulas/restore.js";
import { marginFrom } from "../../margins/restore.js";
import { isPresent, sum } from "../../numerics/vectors.js";
import { buildPanel, type Column, type Panel } from "../../panel/panel.js";
import { entryOf } from "../../runtime/by-name.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import { mean } from "../../statistics/summaries.js";
import { type Forecast, jointForecast } from "../forecast.js";
import type { Refit } from "./refit.js";
import type { Entrant } from "./schedule.js";

/**
 * Losses, so lower is better. "log" is minus the log-density of the returns, and "copula" is its copula part.
 * "conditional" is that part in the orthant of distress alone, and "variogram" compares the gaps between uniforms.
 */
export type Score = "log" | "copula" | "conditional" | "variogram";
export const SCORES: readonly Score[] = ["log", "copula", "conditional", "variogram"];

export interface RefitRecord {
  readonly origin: string;
  readonly converged: boolean;
  /** Of the margins and of the copula. */
  readonly warnings: readonly string[];
}

export interface ModelRecord extends Provenance {
  readonly names: readonly string[];
  /** A column for each score, and a row for each date that was held out. */
  readonly scores: Panel;
  readonly totals: Readonly<Record<Score, number>>;
  readonly refits: readonly RefitRecord[];
  /** If refits had several starts: the mean gap in log-likelihood between their best two, over as many rows as are scored. */
  readonly disagreement?: number;
}

export interface RankedModel extends ModelRecord {
  /**
   * For each score, the best model of the same firms, and the Diebold–Mariano p-value against it, NaN for itself.
   * All scores but "log" are on uniforms, and so rank only models with the same margins.
   */
  readonly versusBest: Readonly<Record<Score, { readonly best: string; readonly pValue: number }>>;
}

type Refits = readonly Refit<Copula | StoredCopula>[];

function warningsAt({ names, margins }: Entrant, refits: Refits, o: number): string[] {
  const { remarks, warnings } = margins[o];
  return [...new Set([...refits[o].warnings, ...names.flatMap((name) => entryOf(warnings, name) ?? []), ...remarks])];
}

export function recordOf(entrant: Entrant, refits: Refits, dates: readonly string[], data: Provenance): ModelRecord {
  const { label, names, margins } = entrant;
  const rows = refits.flatMap(({ scores }, o) =>
    scores.map((row, t) => ({
      ...row,
      log: row.copula - sum(names.map((name) => margins[o].logDensities[name]?.[t] ?? NaN).filter(isPresent)),
    })),
  );
  const records = refits.map(({ converged }, o) => ({
    origin: margins[o].origin,
    converged,
    warnings: warningsAt(entrant, refits, o),
  }));
  const troubled = records.filter(({ warnings }) => warnings.length > 0);
  const failed = records.filter(({ converged }) => !converged);
  const of = `of ${counted(records.length, "refit")} of "${label}"`;
  const provenance = provenanceOf(data, {
    warnings: [
      ...(failed.length > 0 ? [`${failed.length} ${of} did not converge.`] : []),
      ...troubled
        .slice(0, 1)
        .map(({ origin, warnings }) => `${troubled.length} ${of} had warnings, first on ${origin}: ${warnings[0]}`),
    ],
  });
  const gaps = refits.flatMap(({ disagreement }) => disagreement ?? []);
  const columns = SCORES.map((score): Column => [score, Float64Array.from(rows, (row) => row[score])]);
  return {
    names,
    scores: buildPanel(dates, columns, provenance),
    totals: Object.fromEntries(columns.map(([score, values]) => [score, sum(values)])) as Record<Score, number>,
    refits: records,
    ...(gaps.length > 0 && { disagreement: mean(gaps) * rows.length }),
    ...provenance,
  };
}

/** From the last refit on or before the date, run forward to it. */
export function forecastOn(entrant: Entrant, refits: Refits, date: string, data: Provenance): Forecast {
  const o = entrant.margins.findLastIndex(({ origin }) => origin <= date);
  const { origin, margins, uniforms } = entrant.margins[o];
  const { copulas } = refits[o];
  const held =
    copulas[Math.min(copulas.length - 1, uniforms.dates.filter((own) => own > origin && own <= date).length)];
  const copula = "scoresFrom" in held ? held : copulaFrom(held);
  const fits = Object.fromEntries(copula.names.map((name) => [name, marginFrom(name, margins[name])]));
  const provenance = provenanceOf(data, { warnings: warningsAt(entrant, refits, o) });
  return jointForecast({ names: copula.names, fits, uniforms, ...provenance }, copula, { date });
}
