/** The normal distribution function from a table, for integrands that ask for it millions of times. */
import { quickExp } from "../numerics/elementary.js";
import { hermiteCoefficients, type Jet } from "../numerics/interpolation.js";
import { range } from "../numerics/vectors.js";
import { normalCdf, normalLogPdf } from "./normal.js";

const [LOWEST, HIGHEST, CELLS_PER_UNIT] = [-37, 9, 16];

function logCdfJet(x: number): Jet {
  const log = x > 0 ? Math.log1p(-normalCdf(-x)) : Math.log(normalCdf(x));
  const slope = Math.exp(normalLogPdf(x) - log);
  return [log, slope, -slope * (x + slope)];
}

const LOG_CDF = hermiteCoefficients(
  range(LOWEST * CELLS_PER_UNIT, HIGHEST * CELLS_PER_UNIT + 2).map((node) => logCdfJet(node / CELLS_PER_UNIT)),
  1 / CELLS_PER_UNIT,
);

/** `normalCdf` to a relative 1e-11. */
export function quickNormalCdf(x: number): number {
  if (!(x > LOWEST && x < HIGHEST)) return normalCdf(x);
  const position = (x - LOWEST) * CELLS_PER_UNIT;
  const t = position - (position | 0);
  const k = 6 * (position | 0);
  const c = LOG_CDF;
  return quickExp(c[k] + t * (c[k + 1] + t * (c[k + 2] + t * (c[k + 3] + t * (c[k + 4] + t * c[k + 5])))));
}
