import { isPresent } from "../numerics/vectors.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, valuesOf } from "../panel/panel.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { counted } from "../runtime/text.js";
import { rollingCorrelation } from "./correlation-paths.js";
import { missingRemark, priceWarnings, requireRows } from "./screening.js";
import { staleColumnRemarks } from "./staleness.js";

export interface RollingCorrelationOptions {
  /** The number of dates in each window, at least 3. */
  readonly window: number;
  /** The fewest dates of a window on which both series need a value. The default is three quarters of the window. */
  readonly minObservations?: number;
  /** One column, such as a market index, with which each of the others is paired. By default all pairs are taken. */
  readonly against?: string;
}

/** 800 MB of results. */
const MOST_VALUES = 1e8;

/**
 * Computes Pearson's correlation of each pair of series, over the moving window that ends on each date. It returns a
 * panel whose columns are named like "A–B", or with `against` after the other series alone. A value is missing before
 * the first whole window, where the pair shares fewer than `minObservations` dates, and while either series is
 * constant.
 *
 * @example
 * // The shocks of A have the correlations 0.72, 0.63 and 0.54 with those of the others.
 * const correlations = rollingCorrelations(toyBanks().returns, { window: 250, against: "A" });
 * console.log(correlations.names, correlations.tail(1).column("B")); // → B, C, D 0.73
 */
export function rollingCorrelations(panel: Panel, options: RollingCorrelationOptions): Panel {
  checkPanel("rollingCorrelations", panel);
  checkOptions("rollingCorrelations", options ?? {}, ["window", "minObservations", "against"]);
  const window = checkInteger("window", options?.window, 3);
  const { against, minObservations = Math.ceil(0.75 * window) } = options;
  checkInteger("minObservations", minObservations, 3, window);
  const [columns, rows] = [columnsOf(panel), panel.dates.length];
  requireRows("The panel", rows, window, `a window of ${window}`);
  if (columns.length < 2) throw new InputError(`A correlation needs at least 2 series, not ${columns.length}.`);
  const count = against === undefined ? (columns.length * (columns.length - 1)) / 2 : columns.length - 1;
  if (count * rows > MOST_VALUES) {
    throw new InputError(`${count} pairs on ${rows} dates are too many to hold. Select fewer series, or set against.`);
  }
  const common = against === undefined ? undefined : valuesOf(panel, against);
  const path = (x: Float64Array, y: Float64Array): Float64Array => rollingCorrelation(x, y, window, minObservations);
  const paths = columns.flatMap(([name, x], i): Column[] => {
    if (common) return name === against ? [] : [[name, path(x, common)]];
    return columns.slice(i + 1).map(([other, y]) => [`${name}–${other}`, path(x, y)]);
  });
  const windows = count * (rows - window + 1);
  let empty = windows;
  for (const [, values] of paths) for (let t = 0; t < rows; t++) if (isPresent(values[t])) empty--;
  const gaps = `There is no correlation for ${empty} of ${counted(windows, "window")}, in which a series is constant or the pair shares fewer than ${minObservations} dates.`;
  const prices = { warnings: columns.flatMap(([name, values]) => priceWarnings(`"${name}"`, values)) };
  return buildPanel(
    panel.dates,
    paths,
    panel,
    prices,
    staleColumnRemarks(columns),
    missingRemark(gaps, empty, windows),
  );
}
