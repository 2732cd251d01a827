/** Default probabilities from share prices and balance sheets, and a user's own put on other dates. */
import { normalCdf } from "../../distributions/normal.js";
import type { FittedMargins } from "../../forecast/forecast.js";
import { outlookOf } from "../../forecast/outlook.js";
import { findRoot } from "../../numerics/roots.js";
import { isPresent } from "../../numerics/vectors.js";
import { dayNumber, typicalSpacing } from "../../panel/dates.js";
import { buildPanel, type Column, checkPanel, columnsOf, isPanel, type Panel, valuesOf } from "../../panel/panel.js";
import { checkKnown, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";

/** On each date, the latest value that is no older than the series' usual spacing and a half, or than six days. */
function currentOn(panel: Panel, dates: readonly string[]): Column[] {
  const [own, wanted] = [panel.dates.map(dayNumber), dates.map(dayNumber)];
  return columnsOf(panel).map(([name, values]) => {
    const life = Math.max(6, 1.5 * typicalSpacing(panel.dates.filter((_, t) => isPresent(values[t]))));
    let [row, latest] = [0, -1];
    const current = Float64Array.from(wanted, (day) => {
      for (; own[row] <= day; row++) if (isPresent(values[row])) latest = row;
      return day - own[latest] <= life ? values[latest] : NaN;
    });
    return [name, current];
  });
}

function requireAll(panel: Panel, isValid: (value: number) => boolean, wanted: string): void {
  for (const [name, values] of columnsOf(panel)) {
    const t = values.findIndex((value) => isPresent(value) && !isValid(value));
    if (t >= 0) throw new InputError(`"${name}": ${values[t]} on ${panel.dates[t]} is not ${wanted}`);
  }
}

/** Checks a panel of default probabilities, and gives each date the latest that is still current. Nothing looks ahead. */
export function probabilitiesOn(probabilities: Panel, dates: readonly string[]): Panel {
  requireAll(
    probabilities,
    (p) => p >= 0 && p <= 1,
    "a probability from 0 to 1. If the values are in per cent, divide them by 100.",
  );
  return buildPanel(dates, currentOn(probabilities, dates), probabilities);
}

/** A yearly volatility above this, 1,000%, as a series' median is taken for a mistake of units. */
const WILDEST = 10;

/** Each firm's forecast of the next row's volatility at the end of each date, times the root of the rows in a year. */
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

function checkVolatilities(name: string, values: Float64Array): Float64Array {
  const present = values.filter(isPresent).sort();
  if (present[0] <= 0) throw new InputError(`${name}: ${present[0]} is not a volatility, which must be above 0.`);
  if (!(present[present.length >> 1] > WILDEST)) return values;
  throw new InputError(
    `${name} has a typical yearly volatility of ${present[present.length >> 1].toPrecision(3)}. Use decimals, such as 0.3 for 30%, also for the returns.`,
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

export interface MertonOptions<T> {
  /** The default point, such as short-term debt plus half the long-term, in the units of the equity. */
  readonly debt: T;
  /** Of equity, yearly and decimal, such as `annualVolatilities` gives. */
  readonly volatilities: T;
  /** The continuously compounded yearly rate; 0 by default. */
  readonly rate?: number;
  /** In years; 1 by default. */
  readonly horizon?: number;
}

/**
 * Solves e = v·Φ(d + s) − Φ(d) and σ·e = s·v·Φ(d + s) for the distance to default d, with equity e and assets v as
 * multiples of discounted debt, and σ and s their volatilities over the horizon. Given d, s and v have closed forms.
 */
function distanceToDefault(equity: number, sigma: number): number {
  const excess = (d: number): number => {
    const claim = equity + normalCdf(d);
    const s = (sigma * equity) / claim;
    return Math.log(claim / normalCdf(d + s)) - s * (d + s / 2);
  };
  let upper = 1;
  while (excess(upper) > 0) upper *= 2;
  return findRoot(excess, -30, upper);
}

/**
 * Merton's (1974) risk-neutral probability that assets end below the debt, from the market value of equity and its
 * volatility. Panels of debt and volatility may have other dates: each date takes the latest that is still current.
 */
export function mertonDefaultProbabilities(equity: Panel, options: MertonOptions<Panel>): Panel;
export function mertonDefaultProbabilities(equity: Numbers, options: MertonOptions<Numbers>): number[];
export function mertonDefaultProbabilities(
  equity: Panel | Numbers,
  options: MertonOptions<Panel | Numbers>,
): Panel | number[] {
  checkOptions("mertonDefaultProbabilities", options, ["debt", "volatilities", "rate", "horizon"]);
  const { rate = 0, horizon = 1 } = options;
  if (!(typeof rate === "number" && Math.abs(rate) <= 0.5))
    throw new InputError(`rate must be a decimal from −0.5 to 0.5, not ${rate}.`);
  if (!(Number.isFinite(horizon) && horizon > 0))
    throw new InputError(`horizon must be a number of years above 0, not ${horizon}.`);
  const convert = (name: string, [values, debt, volatilities]: readonly Float64Array[]): Float64Array => {
    if (debt.length !== values.length || volatilities.length !== values.length) {
      throw new InputError("The equity, debt and volatilities must be equally long.");
    }
    checkVolatilities(name, volatilities);
    return values.map((value, t) => {
      if (value <= 0 || debt[t] <= 0)
        throw new InputError(`${name}, row ${t + 1}: equity and debt must be above 0, not ${value} and ${debt[t]}.`);
      if (!isPresent(value + debt[t] + volatilities[t])) return NaN;
      return normalCdf(
        -distanceToDefault((value / debt[t]) * Math.exp(rate * horizon), volatilities[t] * Math.sqrt(horizon)),
      );
    });
  };
  if (!isPanel(equity)) {
    const lists = Object.entries({ equity, debt: options.debt, volatilities: options.volatilities });
    return Array.from(
      convert(
        "The series",
        lists.map(([name, values]) => checkNumbers(name, values as Numbers)),
      ),
    );
  }
  const others = (["debt", "volatilities"] as const).map((key) => {
    const panel = options[key] as Panel;
    checkPanel(`With a panel of equity, ${key}`, panel);
    checkKnown(`For ${key}, the equity`, equity.names, panel.names);
    return buildPanel(equity.dates, currentOn(panel, equity.dates), panel);
  });
  const columns = equity.names.map(
    (name): Column => [
      name,
      convert(
        `"${name}"`,
        [equity, ...others].map((panel) => valuesOf(panel, name)),
      ),
    ],
  );
  const gaps = columns.filter(([name, p]) =>
    equity.column(name).some((value, t) => isPresent(value) && !isPresent(p[t])),
  );
  const warnings =
    gaps.length > 0
      ? [
          `${quoted(gaps.map(([name]) => name))}: some dates have no current debt or volatility, and so no default probability.`,
        ]
      : [];
  const notes = [
    `Risk-neutral default probabilities from Merton's model, with a horizon of ${horizon} in years and a rate of ${rate}.`,
  ];
  return buildPanel(equity.dates, columns, equity, ...others, { notes, warnings });
}
