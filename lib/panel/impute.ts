/** Fills the holes in prices or spreads from how the other series moved meanwhile. */
import { eigenpairs, invertPositiveDefinite, type Rows } from "../numerics/linear-algebra.js";
import { dot, isPresent, range, runsOf, sum } from "../numerics/vectors.js";
import { checkChoice, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { counted, percent, quoted } from "../runtime/text.js";
import { coverageOf } from "./coverage.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel } from "./panel.js";

export interface ImputeOptions {
  /**
   * How a gap is filled. "bridge", the default, follows the moves of the other series. "linear" draws a straight line
   * between the logarithms at its two ends.
   */
  readonly method?: "bridge" | "linear";
}

/** Two series with fewer changes in common are taken as uncorrelated. */
const LEAST_OVERLAP = 20;
/** Correlations that are estimated pair by pair need not be positive definite. */
const LEAST_EIGENVALUE = 0.02;
const [TOLERANCE, MOST_SWEEPS] = [1e-6, 5000];
const WARNING_SHARE = 0.05;

const changesOf = (logs: Float64Array): Float64Array => logs.map((value, t) => value - (logs[t - 1] ?? NaN));

/** Of the observed changes, about zero. */
function covarianceOf(changes: readonly Float64Array[]): Rows {
  const scales = changes
    .map((all) => all.filter(isPresent))
    .map((seen) => Math.sqrt(dot(seen, seen) / seen.length) || 1);
  const correlations = changes.map((a) =>
    changes.map((b) => {
      let [count, ab, aa, bb] = [0, 0, 0, 0];
      for (let t = 0; t < a.length; t++) {
        if (!isPresent(a[t] + b[t])) continue;
        count++;
        ab += a[t] * b[t];
        aa += a[t] * a[t];
        bb += b[t] * b[t];
      }
      return a === b ? 1 : (count >= LEAST_OVERLAP && ab / Math.sqrt(aa * bb)) || 0;
    }),
  );
  const pairs = eigenpairs(correlations);
  const entry = (i: number, j: number): number =>
    sum(pairs.map(({ value, vector }) => Math.max(value, LEAST_EIGENVALUE) * vector[i] * vector[j]));
  return scales.map((a, i) => scales.map((b, j) => a * b * entry(i, j)));
}

/** The first and last missing row of a hole, and its series. */
type Hole = readonly [first: number, last: number, series: number];

/** Sets each hole in turn to its expected path given all the other values, until none moves. */
function bridge(logs: readonly Float64Array[], holes: readonly Hole[], covariance: Rows): boolean {
  const byPattern = new Map<string, { active: number[]; precision: Rows }>();
  const lawAt = (t: number): { active: number[]; precision: Rows } => {
    const active = range(0, logs.length).filter((j) => isPresent(logs[j][t] - logs[j][t - 1]));
    const law = byPattern.get(active.join()) ?? {
      active,
      precision: invertPositiveDefinite(active.map((i) => active.map((j) => covariance[i][j]))) as Rows,
    };
    byPattern.set(active.join(), law);
    return law;
  };
  const steps = holes.map(([first, last, i]) =>
    range(first, last + 2).map((t) => {
      const { active, precision } = lawAt(t);
      const weights = precision[active.indexOf(i)];
      return { t, active, weights, variance: 1 / weights[active.indexOf(i)] };
    }),
  );
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let moved = 0;
    holes.forEach(([first, last, i], h) => {
      const expected = steps[h].map(({ t, active, weights, variance }) =>
        active.reduce(
          (total, j, k) => (j === i ? total : total - variance * weights[k] * (logs[j][t] - logs[j][t - 1])),
          0,
        ),
      );
      const miss =
        (logs[i][last + 1] - logs[i][first - 1] - sum(expected)) / sum(steps[h].map((step) => step.variance));
      for (let t = first; t <= last; t++) {
        const value = logs[i][t - 1] + expected[t - first] + miss * steps[h][t - first].variance;
        moved = Math.max(moved, Math.abs(value - logs[i][t]));
        logs[i][t] = value;
      }
    });
    if (moved < TOLERANCE) return true;
  }
  return false;
}

/**
 * Fills the gaps inside series of prices or spreads, and returns the filled panel. It takes the logarithms to be a
 * correlated random walk, and gives each gap its expected path between its two ends, given every observed value (a
 * Brownian bridge). The dates before a series begins or after it ends stay missing.
 *
 * Filled values are smoother than real ones, so a series with more than 5% of them gets a warning. They also depend on
 * later dates, so cut the panel first when you test a forecast.
 *
 * @example
 * const dates = ["2024-01-02", "2024-01-03", "2024-01-04"];
 * const spreads = createPanel({ dates, columns: { A: [100, NaN, 144] } });
 * // With no other series to follow, the gap takes the geometric mean of its neighbours.
 * console.log(imputeGaps(spreads).column("A")); // → 100, 120.0, 144
 */
export function imputeGaps(levels: Panel, options: ImputeOptions = {}): Panel {
  checkPanel("imputeGaps", levels);
  checkOptions("imputeGaps", options, ["method"]);
  const method = checkChoice("method", options.method ?? "bridge", ["bridge", "linear"]);
  const columns = columnsOf(levels);
  for (const [name, values] of columns) {
    const t = values.findIndex((value) => value <= 0);
    if (t < 0) continue;
    throw new InputError(
      `"${name}": ${values[t]} on ${levels.dates[t]} is not a price or a spread. imputeGaps takes positive levels, not returns, with an empty cell for what is unknown.`,
    );
  }
  const logs = columns.map(([, values]) => values.map(Math.log));
  const holes = logs.flatMap((values, i) =>
    runsOf(values.length, (t) => !isPresent(values[t]))
      .filter(([first, last]) => first > 0 && last < values.length - 1)
      .map(([first, last]): Hole => [first, last, i]),
  );
  if (holes.length === 0) return levels;

  const observed = logs.map(changesOf);
  for (const [first, last, i] of holes) {
    const slope = (logs[i][last + 1] - logs[i][first - 1]) / (last - first + 2);
    for (let t = first; t <= last; t++) logs[i][t] = logs[i][t - 1] + slope;
  }
  const settled = method === "linear" || bridge(logs, holes, covarianceOf(observed));

  const filled = columns
    .map(([name, values]) => ({ name, ...coverageOf(values) }))
    .filter(({ holes: count }) => count > 0)
    .map((series) => ({ ...series, share: series.holes / (series.holes + series.present) }));
  const many = filled.filter(({ share }) => share > WARNING_SHARE);
  const most = percent(Math.max(...many.map(({ share }) => share)));
  const warnings = [
    ...(many.length > 0
      ? [
          `Up to ${most} of the values of ${quoted(many.map(({ name }) => name))} are imputed. They are smoother than real ones, and ${method === "linear" ? "understate" : "overstate"} dependence.`,
        ]
      : []),
    ...(settled ? [] : [`The imputation had not settled after ${counted(MOST_SWEEPS, "sweep")}.`]),
  ];
  return buildPanel(
    levels.dates,
    columns.map(([name, values], i): Column => [name, values.map((value, t) => value || Math.exp(logs[i][t]))]),
    levels,
    {
      notes: filled.map(({ name, holes: count }) => `"${name}": imputed ${counted(count, "missing value")}.`),
      warnings,
    },
  );
}
