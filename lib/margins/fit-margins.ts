import { coverageOf } from "../panel/coverage.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel } from "../panel/panel.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import type { Registered } from "../runtime/kinds.js";
import { resultOf } from "../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../runtime/pool.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { counted } from "../runtime/text.js";
import { requireNoCopies } from "../statistics/screening.js";
import { readRows } from "./arma/regressors.js";
import { diagnose, type MarginDiagnostics } from "./diagnostics.js";
import type { GarchFit } from "./garch/fit.js";
import type { GarchOptions } from "./garch/options.js";
import type { GhstMarginOptions } from "./ghst/estimate.js";
import type { GhstMarginFit } from "./ghst/fit.js";
import { marginJob, marginKinds } from "./kinds.js";
import type { Margin, MarginFit } from "./margin.js";
import type { ProcessFit, ProcessOptions } from "./process/kind.js";

export type { MarginFit };

export interface MarginsOptions extends GarchOptions, PoolOptions {
  readonly model?: "garch";
  /** The lags of the Ljung–Box and ARCH tests. By default 10, or ar + ma + 5 if that is more. */
  readonly testLags?: number;
}

export interface GhstMarginsOptions extends GhstMarginOptions, PoolOptions {
  readonly model: "ghst";
  /** The lags of the Ljung–Box and ARCH tests; 10 by default. */
  readonly testLags?: number;
}

export interface ProcessMarginsOptions extends ProcessOptions, Omit<MarginsOptions, keyof GarchOptions | "model"> {
  /** Or what `registerMargin` returned. */
  readonly model: "egarch" | Registered<"margin">;
}

/** The options of `fitMargins` for a model of any kind. Each kind refuses those that are not its own. */
export interface AnyMarginsOptions extends Omit<MarginsOptions, "model">, GhstMarginOptions {
  readonly model?: "garch" | "ghst" | ProcessMarginsOptions["model"];
}

export interface Margins<F extends Margin = GarchFit> extends Provenance {
  readonly names: readonly string[];
  readonly fits: Readonly<Record<string, F>>;
  /** On the dates of the returns, with NaN where a series has no value or serves only as a lag. */
  readonly uniforms: Panel;
  /** Standardised, on the same dates. */
  readonly residuals: Panel;
  readonly diagnostics: Readonly<Record<string, MarginDiagnostics>>;
  readonly testLags: number;
}

function coverageNotes([name, values]: Column, dates: readonly string[]): string[] {
  const { first, last, holes } = coverageOf(values);
  return [
    ...(first > 0 ? [`"${name}" enters on ${dates[first]}.`] : []),
    ...(holes > 0 ? [`"${name}" has no uniform for ${counted(holes, "missing value")} inside it.`] : []),
    ...(last < dates.length - 1 ? [`"${name}" leaves the panel after ${dates[last]}.`] : []),
  ];
}

/** Joins one margin for each column of the returns, and tests each. */
export function assembleMargins<F extends Margin>(returns: Panel, fits: readonly F[], testLags: number): Margins<F> {
  const { names, dates } = returns;
  const provenance = provenanceOf(returns, ...fits);
  const notes = columnsOf(returns).flatMap((column) => coverageNotes(column, dates));
  const panelOf = (part: "uniforms" | "residuals"): Panel => {
    const parts = fits.map((fit, i): Column => [names[i], Float64Array.from(fit[part])]);
    return buildPanel(dates, parts, returns, provenance, { notes });
  };
  return resultOf("margins", {
    names,
    fits: Object.fromEntries(names.map((name, i) => [name, fits[i]])),
    uniforms: panelOf("uniforms"),
    residuals: panelOf("residuals"),
    diagnostics: Object.fromEntries(names.map((name, i) => [name, diagnose(`"${name}"`, fits[i], testLags)])),
    testLags,
    ...provenanceOf(provenance, { notes }),
  });
}

export async function fitAnyMargins(returns: Panel, options: AnyMarginsOptions = {}): Promise<Margins<MarginFit>> {
  checkPanel("fitMargins", returns);
  const kind = marginKinds.get("model", options?.model ?? "garch");
  requireNoCopies(columnsOf(returns));
  const caller = options?.model ? `fitMargins with model: "${kind.name}"` : "fitMargins";
  checkOptions(caller, options, [...kind.options, ...POOL_OPTIONS, "testLags", "model"]);
  const settings = kind.settingsOf(options);
  const { regressors, threads, signal, onProgress } = options;
  const armaTerms = (options.ar ?? 0) + (options.ma ?? 0);
  const testLags = checkInteger("testLags", options.testLags ?? Math.max(10, armaTerms + 5), armaTerms + 1);
  const series = returns.names.map((name) => readRows(returns.select([name]), regressors));
  const estimates = await runJobs(marginJob, series, {
    label: `${kind.label} margins`,
    shared: { kind: kind.name, settings },
    small: kind.isQuick?.(settings, series.length * returns.dates.length),
    threads,
    signal,
    onProgress,
  });
  const fits = estimates.map((estimate, i) => kind.assemble(series[i], estimate));
  return assembleMargins(returns, fits, testLags);
}

/**
 * Fits a margin to every series of a panel, each on the rows that it has, and tests each fit. `model` is "garch" (the
 * default, with `fitGarch`'s options), "ghst" (with `fitGhstMargin`'s), "egarch", or a name from `registerMargin`.
 *
 * @example
 * const { fits, uniforms } = await fitMargins(returns, { model: "egarch", innovations: "t" });
 */
export function fitMargins(returns: Panel, options: GhstMarginsOptions): Promise<Margins<GhstMarginFit>>;
export function fitMargins(returns: Panel, options: ProcessMarginsOptions): Promise<Margins<ProcessFit>>;
export function fitMargins(returns: Panel, options?: MarginsOptions): Promise<Margins>;
export function fitMargins(returns: Panel, options?: AnyMarginsOptions): Promise<Margins<MarginFit>> {
  return fitAnyMargins(returns, options);
}
