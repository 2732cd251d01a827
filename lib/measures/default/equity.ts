/** Default probabilities from share prices alone. */
import { median } from "simple-statistics";
import { normalCdf } from "../../distributions/normal.js";
import type { FittedMargins } from "../../forecast/forecast.js";
import { outlookOf } from "../../forecast/outlook.js";
import { isPresent } from "../../numerics/vectors.js";
import { dayNumber, typicalSpacing } from "../../panel/dates.js";
import { buildPanel, type Column, columnsOf, isPanel, type Panel } from "../../panel/panel.js";
import { checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";

/** A yearly volatility above this, 1,000%, as a series' median is taken for a mistake of units. */
const WILDEST = 10;

/**
 * Each firm's forecast of the next row's volatility at the end of each date, times the root of the rows in a year.
 *
 * @example
 * const volatilities = annualVolatilities(await fitMargins(returns));
 */
export function annualVolatilities(margins: FittedMargins): Panel {
  if (!margins?.fits) throw new InputError("annualVolatilities takes the result of await fitMargins.");
  const { dates } = margins.uniforms;
  const spacing = typicalSpacing(dates);
  const years = (dayNumber(dates[dates.length - 1]) - dayNumber(dates[0])) / 365.25;
  const rowsPerYear = spacing === 7 ? 52 : (dates.length - 1) / years;
  const columns = margins.names.map((name): Column => {
    const fit = margins.fits[name];
    const ahead = (t: number): number => outlookOf(name, fit, t + 1, {}).next().volatility;
    const regressed = (t: number): number => fit.volatilities[t + 1] ?? NaN;
    const next = fit.regressorValues?.length ? regressed : ahead;
    return [
      name,
      Float64Array.from(fit.volatilities, (now, t) => (isPresent(now) ? Math.sqrt(rowsPerYear) * next(t) : NaN)),
    ];
  });
  return buildPanel(dates, columns, margins);
}

export function checkVolatilities(name: string, values: Float64Array): Float64Array {
  const present = values.filter(isPresent).sort();
  if (present[0] <= 0) throw new InputError(`${name}: ${present[0]} is not a volatility, which must be above 0.`);
  const typical = present.length > 0 ? median([...present]) : 0;
  if (typical <= WILDEST) return values;
  throw new InputError(
    `${name} has a typical yearly volatility of ${typical.toPrecision(3)}. Use decimals, such as 0.3 for 30%, also for the returns.`,
  );
}

export interface EquityOptions {
  /** A floor, such as 1e-4 for one basis point; 0 by default. */
  readonly least?: number;
}

/**
 * Φ(−1/σ), with σ the yearly volatility of equity. 1/σ is the distance to insolvency of Atkeson, Eisfeldt and Weill
 * (2017). It ranks firms and dates, but its level is not calibrated to defaults. Takes fitted margins of decimal
 * returns, or the volatilities.
 */
export function equityDefaultProbabilities(volatilities: FittedMargins | Panel, options?: EquityOptions): Panel;
export function equityDefaultProbabilities(volatilities: Numbers, options?: EquityOptions): number[];
export function equityDefaultProbabilities(
  given: FittedMargins | Panel | Numbers,
  options: EquityOptions = {},
): Panel | number[] {
  checkOptions("equityDefaultProbabilities", options, ["least"]);
  const { least = 0 } = options;
  if (!(least >= 0 && least < 0.5))
    throw new InputError(`least must be a probability from 0 to below 0.5, not ${least}.`);
  const convert = (name: string, values: Float64Array): Float64Array =>
    checkVolatilities(name, values).map((sigma) => (isPresent(sigma) ? Math.max(least, normalCdf(-1 / sigma)) : NaN));
  const volatilities =
    typeof given === "object" && given !== null && "fits" in given ? annualVolatilities(given) : given;
  if (!isPanel(volatilities)) return Array.from(convert("The series", checkNumbers("The volatilities", volatilities)));
  const columns = columnsOf(volatilities).map(([name, values]): Column => [name, convert(`"${name}"`, values)]);
  const notes = [
    `Default probabilities for a year are Φ(−1/σ), with σ the yearly volatility of equity${least > 0 ? `, and at least ${least}` : ""}.`,
  ];
  return buildPanel(volatilities.dates, columns, volatilities, { notes });
}
