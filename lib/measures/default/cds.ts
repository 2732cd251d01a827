/** Risk-neutral default probabilities from the spreads of credit default swaps. */
import { findRoot } from "../../numerics/roots.js";
import { isPresent, range, sum } from "../../numerics/vectors.js";
import { buildPanel, type Column, columnsOf, isPanel, type Panel } from "../../panel/panel.js";
import { readSeries } from "../../panel/series.js";
import { checkChoice, checkInteger, checkNumbers, checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";

export interface CdsOptions {
  /**
   * "annuity", the default, equates the present values of the two legs, with every premium paid. "hazard" gives 1 −
   * exp(−spread/loss), which needs no rate and exists for any spread.
   */
  readonly method?: "annuity" | "hazard";
  /**
   * The yearly risk-free rate as a decimal, such as 0.02. With a panel of spreads it may be a panel of one column. The
   * default is 0.
   */
  readonly rate?: number | Panel;
  /** The share of the debt that is lost in a default. The default is 0.75. */
  readonly lossGivenDefault?: number;
  /** The length of the contract in years, with one payment a year. The default is 5. */
  readonly maturity?: number;
}

const BASIS_POINT = 1e-4;
const GRID = range(1, 1001).map((k) => k / 1000);

/** The smallest p in S·Σdᵏ = L·Σp(1 − p)ᵏ⁻¹dᵏ, with d = 1/(1 + r), or NaN. The sums need no limit at r = 0. */
function annuityRoot(spreadOverLoss: number, rate: number, maturity: number): number {
  const discounts = range(1, maturity + 1).map((k) => (1 + rate) ** -k);
  const premiums = spreadOverLoss * sum(discounts);
  const gap = (p: number): number => p * discounts.reduceRight((later, d) => d + (1 - p) * later, 0) - premiums;
  // At a negative rate a later default is worth more, so the protection peaks before p = 1.
  const upper = gap(1) > 0 ? 1 : GRID.find((p) => gap(p) >= 0);
  return upper === undefined ? NaN : findRoot(gap, 0, upper);
}

function checkRate(rate: number): number {
  if (typeof rate === "number" && Math.abs(rate) <= 0.5) return rate;
  throw new InputError(`rate must be a decimal from −0.5 to 0.5, such as 0.02 for 2%, not ${String(rate)}.`);
}

/** On each date, the last rate known by then. */
function ratesOn(dates: readonly string[], rates: Panel): number[] {
  const { values } = readSeries(rates);
  let [row, latest] = [0, NaN];
  return dates.map((date) => {
    for (; rates.dates[row] <= date; row++) if (isPresent(values[row])) latest = checkRate(values[row]);
    if (isPresent(latest)) return latest;
    throw new InputError(`There is no rate on or before ${date}. Start the spreads later, or give a single rate.`);
  });
}

/**
 * Turns a panel of the spreads of credit default swaps (CDS), in basis points, into a panel of risk-neutral
 * probabilities of default within a year. After Nguyen, Virbickaitė, Ausín and Galeano (2024), Eqs. 1 and 2, the
 * probability p solves
 *
 * S·Σdᵏ = L·Σp(1 − p)ᵏ⁻¹dᵏ,
 *
 * where S is the spread, L the loss given default and d the yearly discount factor, and k runs over the years of the
 * contract. There is no solution once the premiums are worth more than the whole loss, which by default is at about
 * 1,500 basis points. The value is then missing, with a warning, and `method: "hazard"` still gives one.
 *
 * @example
 * const spreads = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { A: [75, 300] } });
 * // For a contract of one year, the probability is the spread over the loss of 0.75.
 * console.log(cdsDefaultProbabilities(spreads, { maturity: 1 }).column("A")); // → 0.0100, 0.0400
 */
export function cdsDefaultProbabilities(spreads: Panel, options?: CdsOptions): Panel;
/**
 * Given a list of spreads in basis points, it returns the list of probabilities, and refuses a spread that has none.
 *
 * @example
 * // This is 1 − exp(−0.03/0.75).
 * console.log(cdsDefaultProbabilities([300], { method: "hazard" })); // → 0.0392
 */
export function cdsDefaultProbabilities(spreads: Numbers, options?: CdsOptions): number[];
export function cdsDefaultProbabilities(spreads: Panel | Numbers, options: CdsOptions = {}): Panel | number[] {
  checkOptions("cdsDefaultProbabilities", options, ["method", "rate", "lossGivenDefault", "maturity"]);
  const { rate = 0, lossGivenDefault: loss = 0.75 } = options;
  const method = checkChoice("method", options.method ?? "annuity", ["annuity", "hazard"]);
  const maturity = checkInteger("maturity", options.maturity ?? 5, 1, 100);
  if (!(typeof loss === "number" && loss > 0 && loss <= 1)) {
    throw new InputError(`lossGivenDefault must be a share above 0 and at most 1, such as 0.75, not ${loss}.`);
  }
  if (isPanel(rate) && !isPanel(spreads)) throw new InputError("Dated rates need dated spreads: pass a panel.");
  const rates = isPanel(rate) ? ratesOn((spreads as Panel).dates, rate) : [checkRate(rate)];

  const convert = (name: string, values: Float64Array, rowName: (t: number) => string) => {
    const probabilities = values.map((spread, t) => {
      if (spread < 0)
        throw new InputError(`${name}: ${spread} ${rowName(t)} is not a spread. Pass levels, not changes.`);
      if (!isPresent(spread)) return NaN;
      const ratio = (spread * BASIS_POINT) / loss;
      return method === "hazard" ? -Math.expm1(-ratio) : annuityRoot(ratio, rates[t] ?? rates[0], maturity);
    });
    const lost = range(0, values.length).filter((t) => isPresent(values[t]) && !isPresent(probabilities[t]));
    const rootless = lost
      .slice(0, 1)
      .map(
        (t) =>
          `${name} has ${counted(lost.length, "spread")} too wide to give a default probability, the first ${rowName(t)}. With method: "hazard", every spread gives one.`,
      );
    return { probabilities, rootless };
  };
  if (!isPanel(spreads)) {
    const name = "The series";
    const { probabilities, rootless } = convert(name, checkNumbers(name, spreads), (t) => `in row ${t + 1}`);
    if (rootless.length > 0) throw new InputError(rootless[0]);
    return Array.from(probabilities);
  }

  const warnings: string[] = [];
  const columns = columnsOf(spreads).map(([name, values]): Column => {
    const { probabilities, rootless } = convert(`"${name}"`, values, (t) => `on ${spreads.dates[t]}`);
    warnings.push(...rootless);
    if (values.some(isPresent) && !values.some((spread) => spread >= 1)) {
      warnings.push(`"${name}" never reaches 1 basis point. If its spreads are decimals, multiply them by 10,000.`);
    }
    return [name, probabilities];
  });
  const terms =
    method === "hazard"
      ? "a constant hazard"
      : `${counted(maturity, "yearly payment")} and ${isPanel(rate) ? "dated rates" : `a rate of ${rate}`}`;
  const notes = [`Risk-neutral default probabilities for a year, with a loss of ${loss}, ${terms}.`];
  return buildPanel(spreads.dates, columns, spreads, isPanel(rate) ? rate : {}, { notes, warnings });
}
