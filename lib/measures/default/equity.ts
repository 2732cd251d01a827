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

/** A panel of such probabilities has this in its notes. */
export const EQUITY_FORMULA: string = "Φ(−1/σ)";

/**
 * Turns the result of `fitMargins` into a panel of yearly volatilities, as `mertonDefaultProbabilities` needs them.
 * Each value is the forecast of the next period's volatility at the end of that date, times the square root of the
 * number of periods in a year.
 *
 * @example
 * // The toy banks' long-run volatility is 2% a day, or 0.02·√261 = 0.32 a year.
 * const volatilities = annualVolatilities(await fitMargins(toyBanks().returns));
 * console.log(extremes(volatilities, { column: "A" }).median); // → 0.32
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
  /** A floor under the probabilities, such as 0.0001 for one basis point. The default is 0. */
  readonly least?: number;
}

/**
 * Computes probabilities of default within a year from share prices alone. Each is Φ(−1/σ), where σ is the yearly
 * volatility of equity and 1/σ is the distance to insolvency of Atkeson, Eisfeldt and Weill (2017). They rank firms and
 * dates, but their level is not calibrated to actual defaults.
 *
 * It takes the result of `fitMargins` for returns in decimals, or a panel of yearly volatilities, and returns a panel.
 *
 * @example
 * const volatilities = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { A: [0.5, 1] } });
 * // These are Φ(−2) and Φ(−1).
 * console.log(equityDefaultProbabilities(volatilities).column("A")); // → 0.0228, 0.1587
 */
export function equityDefaultProbabilities(volatilities: FittedMargins | Panel, options?: EquityOptions): Panel;
/**
 * Given a list of yearly volatilities σ, it returns the list of the probabilities Φ(−1/σ).
 *
 * @example
 * console.log(equityDefaultProbabilities([0.2, 0.5], { least: 0.0001 })); // → 0.0001, 0.0228
 */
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
    `Default probabilities for a year are ${EQUITY_FORMULA}, with σ the yearly volatility of equity${least > 0 ? `, and at least ${least}` : ""}.`,
  ];
  return buildPanel(volatilities.dates, columns, volatilities, { notes });
}
