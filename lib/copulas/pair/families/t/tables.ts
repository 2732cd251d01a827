/**
 * Tables between normal scores z and Student t variables x, cheap enough to rebuild for every draw of ν.
 * Both go through the radius a = √(ν·log(1 + x²/ν)), which is nearly z whatever ν is. Exact maps between z and a
 * are kept on an even grid of log ν, and are interpolated along it.
 */
import { normalCdf, normalLogPdf, normalQuantile } from "../../../../distributions/normal.js";
import { studentT } from "../../../../distributions/student-t.js";
import { STENCIL, stencilAt } from "../../../../numerics/interpolation.js";
import { cubicTable, cubicTableOfValues } from "../../kernels/cubic-table.js";
import { REACH } from "../../kernels/kernel.js";

export const SCORE_CELLS: number = 16;
export const RADIUS_CELLS: number = 4;
const SCORE_NODES = REACH * SCORE_CELLS + 1;
const RADIUS_NODES = 16 * RADIUS_CELLS + 1;
const SHAPE_CELLS = 5;
/** Enough for ν from 1 to 10⁶. */
const SHAPE_NODES = 14 * SHAPE_CELLS + 1;

/** `out` = Σ weights[j]·columns[j] over a stencil's eight columns, in one pass. */
function blend(weights: Float64Array, columns: readonly Float64Array[], out: Float64Array): Float64Array {
  const [a, b, c, d, e, f, g, h] = columns;
  const [wa, wb, wc, wd, we, wf, wg, wh] = weights;
  for (let i = 0; i < out.length; i++) {
    out[i] = wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i] + we * e[i] + wf * f[i] + wg * g[i] + wh * h[i];
  }
  return out;
}

/**
 * A list of numbers for any ν, with its derivative by ν, from exact lists that are computed when first needed.
 * The next call overwrites both.
 */
function alongShapes(
  length: number,
  exact: (nu: number) => Float64Array,
): (nu: number) => [Float64Array, Float64Array] {
  const known: Float64Array[] = [];
  const [weights, slopes, below, above] = [0, 1, 2, 3].map(() => new Float64Array(STENCIL));
  const [values, byShape] = [new Float64Array(length), new Float64Array(length)];
  return (nu) => {
    const position = Math.log(nu) * SHAPE_CELLS;
    const first = stencilAt(position, SHAPE_NODES, weights);
    const shift = 1e-4;
    stencilAt(position - first - shift, STENCIL, below);
    stencilAt(position - first + shift, STENCIL, above);
    for (let j = 0; j < STENCIL; j++) {
      known[first + j] ??= exact(Math.exp((first + j) / SHAPE_CELLS));
      slopes[j] = ((above[j] - below[j]) * SHAPE_CELLS) / (2 * shift * nu);
    }
    const columns = known.slice(first, first + STENCIL);
    return [blend(weights, columns, values), blend(slopes, columns, byShape)];
  };
}

/** The radius at each score. The first, which would be 0, is the log of the t density's peak. */
const radii = alongShapes(SCORE_NODES, (nu) => {
  const t = studentT(nu);
  return Float64Array.from({ length: SCORE_NODES }, (_, i) =>
    i === 0 ? t.logPdf(0) : Math.sqrt(nu * Math.log1p(t.quantile(normalCdf(-i / SCORE_CELLS)) ** 2 / nu)),
  );
});

/** The score at each radius, and then its slope at each. */
const scores = alongShapes(2 * RADIUS_NODES, (nu) => {
  const t = studentT(nu);
  const both = new Float64Array(2 * RADIUS_NODES);
  for (let i = 0; i < RADIUS_NODES; i++) {
    const radius = i / RADIUS_CELLS;
    const x = Math.sqrt(nu * Math.expm1(radius ** 2 / nu));
    const stretch = i === 0 ? 1 : (radius * (1 + (x * x) / nu)) / x;
    both[i] = -normalQuantile(t.cdf(-x));
    both[RADIUS_NODES + i] = stretch * Math.exp(t.logPdf(x) - normalLogPdf(both[i]));
  }
  return both;
});

/** Functions of |z|·SCORE_CELLS. */
export interface VariableTables {
  readonly variable: Float64Array;
  /** log(1 + x²/ν). */
  readonly margin: Float64Array;
  /** ∂ log x/∂ν. */
  readonly byShape: Float64Array;
  readonly logPeak: number;
  readonly logPeakByShape: number;
}

/** Scratch space. The first node of x, the margin and its slope stays 0. */
const AT_NODES = [0, 1, 2, 3, 4].map(() => new Float64Array(SCORE_NODES));

export function variableTables(nu: number): VariableTables {
  const [radius, radiusByShape] = radii(nu);
  const logPeak = radius[0];
  const [x, slope, margin, marginSlope, byShape] = AT_NODES;
  slope[0] = Math.exp(normalLogPdf(0) - logPeak);
  byShape[0] = -radiusByShape[0];
  for (let i = 1; i < SCORE_NODES; i++) {
    const m = (radius[i] * radius[i]) / nu;
    const square = nu * Math.expm1(m);
    margin[i] = m;
    x[i] = Math.sqrt(square);
    slope[i] = Math.exp(normalLogPdf(i / SCORE_CELLS) - logPeak + 0.5 * (nu + 1) * m);
    marginSlope[i] = (2 * x[i] * slope[i]) / (nu + square);
    byShape[i] = (1 + (1 + nu / square) * (2 * radius[i] * radiusByShape[i] - m)) / (2 * nu);
  }
  return {
    variable: cubicTable(x, slope, 1 / SCORE_CELLS),
    margin: cubicTable(margin, marginSlope, 1 / SCORE_CELLS),
    byShape: cubicTableOfValues(byShape, 1),
    logPeak,
    logPeakByShape: radiusByShape[0],
  };
}

/** Functions of the radius times RADIUS_CELLS. */
export interface ScoreTables {
  readonly score: Float64Array;
  /** ∂z/∂ν. */
  readonly byShape: Float64Array;
}

export function scoreTables(nu: number): ScoreTables {
  const [values, byShape] = scores(nu);
  const table = (both: Float64Array): Float64Array =>
    cubicTable(both.subarray(0, RADIUS_NODES), both.subarray(RADIUS_NODES), 1 / RADIUS_CELLS);
  return { score: table(values), byShape: table(byShape) };
}
