/** Fitted margins and a fitted copula as one object, which takes new rows without a refit. */
import type { Rerun } from "../copulas/kind.js";
import { rerunCopula, storedCopula, storedDynamics } from "../copulas/restore.js";
import { assembleMargins, type MarginFit, type Margins } from "../margins/fit-margins.js";
import type { AheadOptions } from "../margins/paths.js";
import { isPresent } from "../numerics/vectors.js";
import { dayNumber, typicalSpacing } from "../panel/dates.js";
import { buildPanel, type Column, checkPanel, type Panel, valuesOf } from "../panel/panel.js";
import { checkOptions } from "../runtime/checks.js";
import { InputError, suggestName } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { counted, quoted } from "../runtime/text.js";
import type { Fit } from "../statistics/fit.js";
import { median } from "../statistics/summaries.js";
import {
  asFit,
  type CopulaFit,
  type Dependence,
  type Forecast,
  type ForecastOptions,
  jointForecast,
} from "./forecast.js";

export interface JointModel extends Provenance {
  readonly margins: Margins<MarginFit>;
  /** The copula's fit. Its estimates and criteria stay those of the dates that it was fitted to. */
  readonly dependence: CopulaFit & Partial<Fit>;
  /** The last date that the parameters have seen, and the last that the model has. */
  readonly fittedThrough: string;
  readonly date: string;
  /** Returns the forecast from the model's last date, as `jointForecast` does. */
  forecast(options?: ForecastOptions): Forecast;
  /**
   * Returns the model after the returns that follow its `date`, under the same parameters. The panel may hold earlier
   * dates too, which are only compared with the returns that the model holds.
   */
  extend(returns: Panel, options?: AheadOptions): JointModel;
}

/** A revision smaller than this many volatilities is rounding, as when adjusted prices are rescaled. */
const ROUNDING = 0.02;

function revisionWarnings({ names, fits, uniforms }: Margins<MarginFit>, returns: Panel): string[] {
  const rowOf = new Map(uniforms.dates.map((date, t) => [date, t]));
  const revised = names.filter(
    (name) =>
      returns.names.includes(name) &&
      returns.column(name).some((value, t) => {
        const row = rowOf.get(returns.dates[t]) ?? -1;
        return Math.abs(value - fits[name].values[row]) > ROUNDING * fits[name].volatilities[row];
      }),
  );
  if (revised.length === 0) return [];
  return [
    `Earlier returns of ${quoted(revised)} differ from those in the model, which keeps its own. Refit to use them.`,
  ];
}

/** Refuses rows of another frequency or in other units, and rows that do not follow on. */
function requireSequel({ names, fits, uniforms: { dates } }: Margins<MarginFit>, returns: Panel, added: Panel): void {
  const [last, spacing] = [dates[dates.length - 1], typicalSpacing(dates)];
  const gap = dayNumber(added.dates[0]) - dayNumber(last);
  if (returns.dates[0] > last && gap > 1.5 * spacing + 5) {
    throw new InputError(
      `The model ends on ${last}, but the new data begin on ${added.dates[0]}. Give the dates between too.`,
    );
  }
  const ratio = typicalSpacing(returns.dates) / spacing;
  if (returns.dates.length > 3 && (ratio > 3.5 || ratio < 0.4)) {
    throw new InputError(
      `The model has an observation every ${counted(spacing, "day")}, but the new data every ${counted(ratio * spacing, "day")}.`,
    );
  }
  const sizes = names
    .filter((name) => added.names.includes(name))
    .flatMap((name) =>
      added.column(name).map((value) => Math.abs(value) / (fits[name].volatilities.findLast(isPresent) ?? NaN)),
    )
    .filter((size) => size > 0);
  const typical = median(sizes);
  if (sizes.length >= 5 && (typical > 20 || typical < 0.02)) {
    throw new InputError(
      `The new values are typically ${typical.toPrecision(2)} times the model's volatility. Give returns, not prices, in the units that it was fitted to.`,
    );
  }
}

function extendedMargins(margins: Margins<MarginFit>, returns: Panel, options: AheadOptions): Margins<MarginFit> {
  const { names, fits, uniforms } = margins;
  const first = returns.dates.find((date) => date > uniforms.dates[uniforms.dates.length - 1]);
  const added = first === undefined ? undefined : returns.between(first);
  const warnings = revisionWarnings(margins, returns);
  if (!added) return { ...margins, ...provenanceOf(margins, { warnings }) };
  requireSequel(margins, returns, added);
  const strangers = returns.names.filter((name) => !names.includes(name));
  if (strangers.length > 0) warnings.push(`The model has no ${quoted(strangers)}. Refit to take in new firms.`);

  const extended = names.map((name) => {
    const values = added.names.includes(name) ? valuesOf(added, name) : new Float64Array(added.dates.length).fill(NaN);
    if (!added.names.includes(name) && isPresent(fits[name].values.at(-1) ?? NaN)) {
      throw new InputError(
        `The new data lack "${name}". If the firm has left, give it an empty column. ${suggestName(name, added.names)}`,
      );
    }
    return {
      ...fits[name],
      ...fits[name].extend(buildPanel(added.dates, [[name, values]], { sources: added.sources }), options),
    };
  });
  const columns = extended.map((fit, j): Column => [names[j], Float64Array.from(fit.values)]);
  const all = buildPanel([...uniforms.dates, ...added.dates], columns, margins, added, { warnings });
  return assembleMargins(all, extended, margins.testLags);
}

/** For a dynamic copula, `rerun` is its model over the margins' uniforms, from which new rows go on. */
export function assembleModel(
  margins: Margins<MarginFit>,
  dependence: JointModel["dependence"],
  fittedThrough: string,
  rerun?: Rerun,
): JointModel {
  const { dates } = margins.uniforms;
  return Object.freeze({
    margins,
    dependence,
    fittedThrough,
    date: dates[dates.length - 1],
    ...frozen(provenanceOf(margins, dependence)),
    forecast: (options) => jointForecast(margins, dependence, options),
    extend(returns, options = {}) {
      checkPanel("extend", returns);
      checkOptions("extend", options, ["regressors"]);
      const longer = extendedMargins(margins, returns, options);
      const first = longer.uniforms.dates[dates.length];
      if (!rerun || !first) return assembleModel(longer, dependence, fittedThrough, rerun);
      const moved = rerun.extend(longer.uniforms.select(rerun.copula.names).between(first));
      const { logLikelihood } = dependence;
      const fit = { ...dependence, ...moved, logLikelihood, ...provenanceOf(dependence, moved) };
      return assembleModel(longer, fit, fittedThrough, moved);
    },
  } satisfies JointModel);
}

/** Whether two pieces of JSON agree to six decimals. */
function isSame(first: unknown, second: unknown): boolean {
  if (typeof first === "number" && typeof second === "number") return Math.abs(first - second) < 1e-6;
  if (!(first instanceof Object && second instanceof Object)) return first === second;
  const others = Object.values(second);
  return Object.values(first).every((value, i) => isSame(value, others[i]));
}

/**
 * Joins the result of `fitMargins` and a copula, or its fit to their uniforms, into one model that can be saved and
 * kept up to date. Its `extend(returns)` takes in later returns under the same parameters, and its `forecast()` looks
 * ahead from its last `date`. `fittedThrough` is the last date that the parameters have seen.
 *
 * @example
 * const { returns } = toyBanks();
 * const margins = await fitMargins(returns.between(undefined, "2022-06-30"));
 * const model = jointModel(margins, fitGaussianCopula(margins.uniforms)).extend(returns);
 * console.log(model.fittedThrough, model.forecast().date); // → 2022-06-30 2022-12-02
 */
export function jointModel(margins: Margins<MarginFit>, dependence: Dependence): JointModel {
  const { date } = jointForecast(margins, dependence);
  const fit = asFit(dependence);
  const dynamic = storedDynamics(fit);
  // A saved model runs a dynamic copula over the margins' uniforms, so that must lead to the fit's own copula.
  const rerun = dynamic && rerunCopula(dynamic, margins.uniforms);
  if (rerun && !isSame(storedCopula(rerun.copula), storedCopula(fit.copula))) {
    throw new InputError(`A dynamic copula must be fitted to margins.uniforms, up to their last date, ${date}.`);
  }
  return assembleModel(margins, fit, date, rerun);
}
