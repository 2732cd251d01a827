import { isPresent } from "../numerics/vectors.js";
import { coverageOf } from "../panel/coverage.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel } from "../panel/panel.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../runtime/pool.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { counted } from "../runtime/text.js";
import { diagnose, type MarginDiagnostics } from "./diagnostics.js";
import type { Estimate } from "./garch/estimate.js";
import { assembleFit, type GarchFit, readRows } from "./garch/fit.js";
import { GARCH_OPTIONS, type GarchOptions, settingsOf } from "./garch/options.js";

export interface MarginsOptions extends GarchOptions, PoolOptions {
  /** The lags of the Ljung–Box and ARCH tests. By default 10, or ar + ma + 5 if that is more. */
  readonly testLags?: number;
}

export interface Margins extends Provenance {
  readonly names: readonly string[];
  readonly fits: Readonly<Record<string, GarchFit>>;
  /** On the dates of the returns, with NaN where a series has no value or serves only as a lag. */
  readonly uniforms: Panel;
  /** Standardised, on the same dates. */
  readonly residuals: Panel;
  readonly diagnostics: Readonly<Record<string, MarginDiagnostics>>;
  readonly testLags: number;
}

/** Fewer values than this are fitted sooner than threads can start. */
const VALUES_WORTH_THREADS = 50_000;

function requireNoCopies(columns: readonly Column[]): void {
  columns.forEach(([name, values], i) => {
    const copy = columns.slice(0, i).find(([, other]) => other.every((value, t) => Object.is(value, values[t])));
    if (copy && values.some(isPresent)) {
      throw new InputError(`"${copy[0]}" and "${name}" hold the same values: one duplicates the other. Keep one.`);
    }
  });
}

function coverageNotes([name, values]: Column, dates: readonly string[]): string[] {
  const { first, last, holes } = coverageOf(values);
  return [
    ...(first > 0 ? [`"${name}" enters on ${dates[first]}.`] : []),
    ...(holes > 0 ? [`"${name}" has no uniform on ${counted(holes, "missing row")} inside it.`] : []),
    ...(last < dates.length - 1 ? [`"${name}" leaves the panel after ${dates[last]}.`] : []),
  ];
}

/** Fits `fitGarch`'s model to every series of a panel, each on the rows that it has, and tests each fit. */
export async function fitMargins(returns: Panel, options: MarginsOptions = {}): Promise<Margins> {
  checkPanel("fitMargins", returns);
  checkOptions("fitMargins", options, [...GARCH_OPTIONS, ...POOL_OPTIONS, "testLags"]);
  const settings = settingsOf(options);
  const { ar, ma, regressors } = settings.specification;
  const testLags = checkInteger("testLags", options.testLags ?? Math.max(10, ar + ma + 5), ar + ma + 1);
  const { names, dates } = returns;
  const columns = columnsOf(returns);
  requireNoCopies(columns);

  const series = names.map((name) => readRows(returns.select([name]), options, regressors));
  const small = !settings.select && names.length * dates.length < VALUES_WORTH_THREADS;
  const estimates = await runJobs<unknown, Estimate>("margins/garch/estimate.js", "estimateGarch", series, {
    label: "GARCH margins",
    shared: settings,
    threads: options.threads ?? (small ? 1 : undefined),
    signal: options.signal,
    onProgress: options.onProgress,
  });
  const fits = estimates.map((estimate, i) => assembleFit(series[i], estimate));
  const provenance = provenanceOf(...fits);
  const notes = columns.flatMap((column) => coverageNotes(column, dates));
  const panelOf = (part: "uniforms" | "residuals"): Panel => {
    const parts = fits.map((fit, i): Column => [names[i], Float64Array.from(fit[part])]);
    return buildPanel(dates, parts, returns, provenance, { notes });
  };
  return frozen({
    names,
    fits: Object.fromEntries(names.map((name, i) => [name, fits[i]])),
    uniforms: panelOf("uniforms"),
    residuals: panelOf("residuals"),
    diagnostics: Object.fromEntries(names.map((name, i) => [name, diagnose(series[i].name, fits[i], testLags)])),
    testLags,
    ...provenance,
  });
}
