/** The margin γW + √W·Z at normal scores, with the slopes that the gradient of a copula likelihood needs. */
import { normalScoreToGhst } from "../../distributions/ghst.js";
import { normalCdf, normalLogPdf } from "../../distributions/normal.js";
import { besselValues } from "../../numerics/bessel.js";
import { STENCIL, stencilAt } from "../../numerics/interpolation.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { digamma, logGamma } from "../../numerics/special.js";
import { range } from "../../numerics/vectors.js";
import { EDGE_SCORE } from "../pair/rotation.js";

/** Where each value stands in a record: the quantile x, log f(x), and their total slopes in ν and γ at a fixed score. */
export const [X, LOG_PDF, X_BY_NU, X_BY_GAMMA, LOG_PDF_BY_NU, LOG_PDF_BY_GAMMA, RECORD] = [0, 1, 2, 3, 4, 5, 6];

/** Writes the record of a normal score into `out`, from position `at`. */
export type MarginTable = (score: number, out: Float64Array, at: number) => void;

const [REACH, STEP] = [8.5, 1 / 8];
const NODES = (2 * REACH) / STEP + 1;
const CELL_RULE = gaussLegendre(4);

/** Quantiles grow exponentially with the score, and their slopes are smooth only relative to this. */
const sizeOf = (x: number): number => Math.sqrt(4 + x * x);

/**
 * ∂F/∂ν at every node: the integral up to it of ∂log f/∂ν against the normal density. That is zero over the whole
 * line, so each half is summed from its own end.
 */
function probabilitySlopes(byNu: Float64Array): Float64Array {
  const [slopes, weights] = [new Float64Array(NODES), new Float64Array(STENCIL)];
  const cell = (from: number): number =>
    CELL_RULE.nodes.reduce((total, node, k) => {
      const position = from + (1 + node) / 2;
      const first = stencilAt(position, NODES, weights);
      let value = 0;
      for (let i = 0; i < STENCIL; i++) value += weights[i] * byNu[first + i];
      return total + (STEP / 2) * CELL_RULE.weights[k] * value * Math.exp(normalLogPdf(position * STEP - REACH));
    }, 0);
  // The mean score beyond an end lies about 1/REACH, or one cell, outside it.
  const last = NODES - 1;
  slopes[0] = normalCdf(-REACH) * (2 * byNu[0] - byNu[1]);
  slopes[last] = -normalCdf(-REACH) * (2 * byNu[last] - byNu[last - 1]);
  for (let k = 1; k <= last / 2; k++) slopes[k] = slopes[k - 1] + cell(k - 1);
  for (let k = last - 1; k > last / 2; k--) slopes[k] = slopes[k + 1] - cell(k);
  return slopes;
}

/** A quantile moves with γ by E[W | x], and with ν by −(∂F/∂ν)/f. */
export function marginTable(nu: number, gamma: number): MarginTable {
  const fromScore = normalScoreToGhst(nu, gamma);
  const order = (nu + 1) / 2;
  const constant = Math.LN2 + (nu / 2) * Math.log(nu / 2) - logGamma(nu / 2) + normalLogPdf(0);
  const constantByNu = (Math.log(nu / 2) + 1 - digamma(nu / 2)) / 2;
  const nodes = range(0, NODES).map((k) => {
    const x = fromScore(k * STEP - REACH);
    const chi = nu + x * x;
    const z = Math.sqrt(chi) * Math.abs(gamma);
    const { logScaled, ratio, orderSlope } = besselValues(order, z);
    const tilt = x * gamma > 0 ? (-nu * gamma * gamma) / (x * gamma + z) : x * gamma - z;
    const precision = (2 * order) / chi + gamma * gamma * ratio;
    const logPdf = constant + logScaled + tilt - order * Math.log(chi);
    return {
      x,
      logPdf,
      precision,
      mixing: chi * ratio,
      byNu: constantByNu + (orderSlope - Math.log(chi) - precision) / 2,
    };
  });
  const slopes = probabilitySlopes(Float64Array.from(nodes, ({ byNu }) => byNu));
  const table = new Float64Array(NODES * RECORD);
  nodes.forEach(({ x, logPdf, precision, mixing, byNu }, k) => {
    const xByNu = -slopes[k] * Math.exp(-logPdf);
    const [logPdfByNu, logPdfByGamma] = [byNu + (gamma - x * precision) * xByNu, x * (1 - precision * mixing)];
    table.set([x, logPdf, xByNu / sizeOf(x), mixing / sizeOf(x), logPdfByNu, logPdfByGamma], k * RECORD);
  });

  const weights = new Float64Array(STENCIL);
  return (score, out, at) => {
    const z = Math.max(-EDGE_SCORE, Math.min(EDGE_SCORE, score));
    const first = RECORD * stencilAt((z + REACH) / STEP, NODES, weights);
    for (let column = 1; column < RECORD; column++) {
      let value = 0;
      for (let i = 0, k = first + column; i < STENCIL; i++, k += RECORD) value += weights[i] * table[k];
      out[at + column] = value;
    }
    const x = fromScore(z);
    out[at + X] = x;
    out[at + X_BY_NU] *= sizeOf(x);
    out[at + X_BY_GAMMA] *= sizeOf(x);
  };
}
