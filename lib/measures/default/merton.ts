/** Default probabilities from share prices and balance sheets. */

import { normalCdf } from "../../distributions/normal.js";
import { findRoot } from "../../numerics/roots.js";
import { isPresent } from "../../numerics/vectors.js";
import { buildPanel, type Column, checkPanel, isPanel, type Panel, valuesOf } from "../../panel/panel.js";
import { checkKnown, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import { currentOn } from "../history/dated.js";
import { checkVolatilities } from "./equity.js";

export interface MertonOptions<T> {
  /** The default point, such as short-term debt plus half of long-term debt, in the units of the equity. */
  readonly debt: T;
  /** The yearly volatilities of equity as decimals, such as `annualVolatilities` gives. */
  readonly volatilities: T;
  /** The continuously compounded yearly interest rate, as a decimal. The default is 0. */
  readonly rate?: number;
  /** The years until the debt falls due. The default is 1. */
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
 * Computes Merton's (1974) risk-neutral probability that a firm's assets end below its debt, from a panel of the market
 * values of equity. Equity E is a call option on the assets V, struck at the debt D. With σ the volatility of equity, r
 * the rate and T the horizon, the assets and their volatility s solve
 *
 * E = V·Φ(d + s√T) − D·exp(−rT)·Φ(d) and σE = sV·Φ(d + s√T),
 *
 * where d = (ln(V/D) + (r − s²/2)T)/(s√T) is the distance to default. It returns the panel of Φ(−d). The panels of debt
 * and volatility may have other dates, and each date takes the latest value that is still current.
 *
 * @example
 * const panelOf = (value: number) => createPanel({ dates: ["2024-01-02"], columns: { A: [value] } });
 * const [equity, debt, volatilities] = [panelOf(3), panelOf(10), panelOf(0.8)];
 * const probabilities = mertonDefaultProbabilities(equity, { debt, volatilities, rate: 0.05 });
 * console.log(probabilities.column("A")); // → 0.127
 */
export function mertonDefaultProbabilities(equity: Panel, options: MertonOptions<Panel>): Panel;
/**
 * Given lists of the equity, the debt and the volatilities, it returns the list of probabilities.
 *
 * @example
 * const probabilities = mertonDefaultProbabilities([50, 20], { debt: [700, 700], volatilities: [0.3, 0.8] });
 * console.log(probabilities); // → 0.000292, 0.168
 */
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
