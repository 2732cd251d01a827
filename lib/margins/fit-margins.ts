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
  /** The model of the volatility. The default is "garch". */
  readonly model?: "garch";
  /**
   * The number of lags in the tests of the residuals for autocorrelation and volatility clusters. The default is 10, or
   * `ar` + `ma` + 5 if that is more.
   */
  readonly testLags?: number;
}

export interface GhstMarginsOptions extends GhstMarginOptions, PoolOptions {
  /** "ghst" is the score-driven model of `fitGhstMargin`. */
  readonly model: "ghst";
  /**
   * The number of lags in the tests of the residuals for autocorrelation and volatility clusters. The default is 10, or
   * `ar` + `ma` + 5 if that is more.
   */
  readonly testLags?: number;
}

export interface ProcessMarginsOptions extends ProcessOptions, Omit<MarginsOptions, keyof GarchOptions | "model"> {
  /** "egarch" is the exponential GARCH model. For a model of your own, give what `registerMargin` returned. */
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
 * With `model: "ghst"`, it fits the score-driven volatility model of `fitGhstMargin` to every series of a panel.
 *
 * @example
 * const { fits } = await fitMargins(toyBanks().returns.select(["A"]), { model: "ghst", leverage: false });
 * console.log(fits.A.persistence); // → 0.96
 */
export function fitMargins(returns: Panel, options: GhstMarginsOptions): Promise<Margins<GhstMarginFit>>;
/**
 * With `model: "egarch"`, it fits Nelson's (1991) exponential GARCH to every series of a panel: ln σₜ² = ω + α(|zₜ₋₁| −
 * √(2/π)) + γzₜ₋₁ + β ln σₜ₋₁². A model from `registerMargin` is fitted in the same way.
 *
 * @example
 * const { fits } = await fitMargins(toyBanks().returns.select(["A"]), { model: "egarch" });
 * console.log(fits.A.parameters.beta); // → 0.97
 */
export function fitMargins(returns: Panel, options: ProcessMarginsOptions): Promise<Margins<ProcessFit>>;
/**
 * Fits a model of the mean and the volatility, called a margin, to every series in a panel of returns. This is the
 * first step of a copula model. Each series is fitted by maximum likelihood on the dates that it has. The default model
 * is that of `fitGarch`: generalised autoregressive conditional heteroskedasticity, GARCH(1,1), with a constant mean
 * and normal shocks.
 *
 * The result has each firm's fit under `fits`, the standardised `residuals`, tests of them under `diagnostics`, and the
 * `uniforms` to which a copula is fitted. Those are the residuals after the probability integral transform.
 *
 * @example
 * // The true α is 0.1, and the true β is 0.85.
 * const margins = await fitMargins(toyBanks({ days: 2000 }).returns);
 * console.log(margins.fits.A.parameters.alpha, margins.fits.A.parameters.beta); // → 0.11 0.84
 * console.log(margins.uniforms.names); // → A, B, C, D
 */
export function fitMargins(returns: Panel, options?: MarginsOptions): Promise<Margins>;
export function fitMargins(returns: Panel, options?: AnyMarginsOptions): Promise<Margins<MarginFit>> {
  return fitAnyMargins(returns, options);
}
