import { coverageOf } from "../panel/coverage.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel } from "../panel/panel.js";
import { readSeries } from "../panel/series.js";
import { checkChoice, checkInteger, checkOptions } from "../runtime/checks.js";
import { resultOf } from "../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../runtime/pool.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { counted } from "../runtime/text.js";
import type { Fit } from "../statistics/fit.js";
import { requireNoCopies } from "../statistics/screening.js";
import { diagnose, type MarginDiagnostics } from "./diagnostics.js";
import { garchJob } from "./garch/estimate.js";
import { assembleFit, type GarchFit, readRows } from "./garch/fit.js";
import { GARCH_OPTIONS, type GarchOptions, settingsOf } from "./garch/options.js";
import type { GhstMarginOptions } from "./ghst/estimate.js";
import { ghstMarginJob } from "./ghst/estimate.js";
import { assembleGhstMargin, type GhstMarginFit, ghstMarginSettings } from "./ghst/fit.js";
import type { Margin } from "./margin.js";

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

/** What the fit of one series has, whatever its model. */
export interface MarginFit extends Fit, Margin {
  readonly persistence: number;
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

const SHARED_OPTIONS = [...POOL_OPTIONS, "testLags", "model"];

/** Fewer values than this are fitted sooner than threads can start. */
const VALUES_WORTH_THREADS = 50_000;

function coverageNotes([name, values]: Column, dates: readonly string[]): string[] {
  const { first, last, holes } = coverageOf(values);
  return [
    ...(first > 0 ? [`"${name}" enters on ${dates[first]}.`] : []),
    ...(holes > 0 ? [`"${name}" has no uniform on ${counted(holes, "missing row")} inside it.`] : []),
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

async function garchMargins(returns: Panel, options: MarginsOptions): Promise<Margins> {
  checkOptions("fitMargins", options, [...GARCH_OPTIONS, ...SHARED_OPTIONS]);
  const settings = settingsOf(options);
  const { ar, ma, regressors } = settings.specification;
  const testLags = checkInteger("testLags", options.testLags ?? Math.max(10, ar + ma + 5), ar + ma + 1);
  const { names, dates } = returns;
  const series = names.map((name) => readRows(returns.select([name]), options, regressors));
  const small = !settings.select && names.length * dates.length < VALUES_WORTH_THREADS;
  const estimates = await runJobs(garchJob, series, {
    label: "GARCH margins",
    shared: settings,
    threads: options.threads,
    small,
    signal: options.signal,
    onProgress: options.onProgress,
  });
  return assembleMargins(
    returns,
    estimates.map((estimate, i) => assembleFit(series[i], estimate)),
    testLags,
  );
}

async function ghstMargins(returns: Panel, options: GhstMarginsOptions): Promise<Margins<GhstMarginFit>> {
  checkOptions('fitMargins with model: "ghst"', options, ["leverage", ...SHARED_OPTIONS]);
  const { threads, signal, onProgress } = options;
  const testLags = checkInteger("testLags", options.testLags ?? 10, 1);
  const series = returns.names.map((name) => readSeries(returns.select([name])));
  const estimates = await runJobs(ghstMarginJob, series, {
    label: "GH skewed t margins",
    shared: ghstMarginSettings(options),
    threads,
    signal,
    onProgress,
  });
  return assembleMargins(
    returns,
    estimates.map((estimate, i) => assembleGhstMargin(series[i], estimate)),
    testLags,
  );
}

/**
 * Fits `fitGarch`'s model to every series of a panel, each on the rows that it has, and tests each fit.
 * With model: "ghst", it fits `fitGhstMargin`'s.
 */
export function fitMargins(returns: Panel, options: GhstMarginsOptions): Promise<Margins<GhstMarginFit>>;
export function fitMargins(returns: Panel, options?: MarginsOptions): Promise<Margins>;
export async function fitMargins(
  returns: Panel,
  options: MarginsOptions | GhstMarginsOptions = {},
): Promise<Margins<MarginFit>> {
  checkPanel("fitMargins", returns);
  checkChoice("model", options?.model ?? "garch", ["garch", "ghst"]);
  requireNoCopies(columnsOf(returns));
  return options?.model === "ghst" ? ghstMargins(returns, options) : garchMargins(returns, options);
}
