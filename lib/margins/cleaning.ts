/** From a vendor's panel to returns that a model can be fitted to. A firm that cannot be is left out, by name. */
import { isPresent } from "../numerics/vectors.js";
import { toWeekly } from "../panel/calendars.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, valuesOf, withHistory } from "../panel/panel.js";
import { logReturns, type ReturnOptions, ZERO_MEANINGS } from "../panel/returns.js";
import { endWhereStopped, tradingRows } from "../panel/vendor.js";
import { checkChoice, checkFlag, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { counted } from "../runtime/text.js";
import { requireRows } from "../statistics/screening.js";
import { screenRows } from "./arma/screen.js";
import { layoutOf } from "./garch/model.js";
import { settingsOf } from "./garch/options.js";

export interface CleaningOptions extends ReturnOptions {
  /** What the panel holds: "prices", the default, or "returns". */
  readonly input?: "prices" | "returns";
  /** Whether to take each week's last price first, which gives weekly returns. The default is false. */
  readonly weekly?: boolean;
}

export interface LeftOut {
  readonly name: string;
  readonly reason: string;
}

/** Firms are screened for this model, a GJR-GARCH with skewed t innovations. */
export const MARGIN_MODEL = { asymmetric: true, innovations: "skew-t" } as const;
/** A firm needs this many returns that are not zero, and as many beside other firms'. */
const LEAST_RETURNS = 100;

/** Tries each firm in turn, and sets aside those that are refused. */
function sift<T>(names: readonly string[], leftOut: LeftOut[], attempt: (name: string) => T): T[] {
  return names.flatMap((name) => {
    try {
      return [attempt(name)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      leftOut.push({ name, reason: error.message });
      return [];
    }
  });
}

export function returnsOf(panel: Panel, { input, weekly, zeroMeans }: CleaningOptions, leftOut: LeftOut[]): Panel {
  let parts = panel.names.map((name) => panel.select([name]));
  if (input !== "returns") {
    const prices = tradingRows(weekly ? toWeekly(panel) : panel);
    requireRows("The panel", prices.dates.length, 2, "a return");
    parts = sift(prices.names, leftOut, (name) => logReturns(prices.select([name]), { zeroMeans }));
  }
  const dates = parts[0]?.dates ?? panel.dates;
  const columns = parts.map((part): Column => [part.names[0], valuesOf(part, part.names[0])]);
  const notes = columns.flatMap((column) => endWhereStopped(column, dates));
  return buildPanel(dates, columns, panel, ...parts, { notes });
}

/** Whether two series are one wherever both have a value, as a firm's prices in two units are. */
function isCopy(a: Float64Array, b: Float64Array): boolean {
  let moves = 0;
  for (let t = 0; t < a.length; t++) {
    if (Math.abs(a[t] - b[t]) > 1e-9) return false;
    if (a[t] !== 0 && isPresent(a[t] + b[t])) moves++;
  }
  return moves >= LEAST_RETURNS / 2;
}

function fittableNames(returns: Panel, leftOut: LeftOut[]): string[] {
  const layout = layoutOf(settingsOf(MARGIN_MODEL).specification);
  const columns = columnsOf(returns);
  const present = returns.dates.map((_, t) => columns.filter(([, values]) => isPresent(values[t])).length);
  const kept: Column[] = [];
  sift(returns.names, leftOut, (name) => {
    const values = valuesOf(returns, name);
    screenRows(`"${name}"`, { values, regressors: [] }, layout, 0);
    const useful = values.filter((value, t) => value !== 0 && isPresent(value) && present[t] > 1).length;
    if (useful < LEAST_RETURNS) {
      throw new InputError(
        `"${name}" moves on ${counted(useful, "date")} beside other firms, and needs ${LEAST_RETURNS}.`,
      );
    }
    const copy = kept.find(([, other]) => isCopy(values, other));
    if (copy) throw new InputError(`"${name}" has the same returns as "${copy[0]}".`);
    kept.push([name, values]);
  });
  return kept.map(([name]) => name);
}

/** The firms that the margins' model and a factor copula can be fitted to. */
export function fittable(returns: Panel, leftOut: LeftOut[]): Panel {
  return returns.select(fittableNames(returns, leftOut));
}

/**
 * Turns a vendor's prices into a panel of log returns that models can be fitted to, as the monitor does. It drops the
 * dates on which no price moves, and ends a firm where its price stops for good. A firm that no model could be fitted
 * to, such as a copy of another or one with fewer than 100 moves, is left out with a warning that gives the reason.
 *
 * @example
 * const prices = toyBanks().prices.derive({ "A in cents": (day) => 100 * day.A });
 * const returns = cleanReturns(prices);
 * console.log(returns.names); // → A, B, C, D
 * console.log(returns.warnings); // → "A in cents" is left out. "A in cents" has the same returns as "A".
 */
export function cleanReturns(panel: Panel, options: CleaningOptions = {}): Panel {
  checkPanel("cleanReturns", panel);
  checkOptions("cleanReturns", options, ["input", "weekly", "zeroMeans"]);
  const input = checkChoice("input", options.input ?? "prices", ["prices", "returns"]);
  if (checkFlag("weekly", options.weekly ?? false) && input === "returns")
    throw new InputError("weekly needs prices, not returns.");
  if (options.zeroMeans !== undefined) checkChoice("zeroMeans", options.zeroMeans, ZERO_MEANINGS);
  const leftOut: LeftOut[] = [];
  const returns = returnsOf(panel, options, leftOut);
  const names = fittableNames(returns, leftOut);
  const warnings = leftOut.map(({ name, reason }) => `"${name}" is left out. ${reason}`);
  if (names.length === 0) throw new InputError(`No firm can be used. ${warnings.slice(0, 3).join(" ")}`);
  return withHistory(returns.select(names), { warnings });
}
