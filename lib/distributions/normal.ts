import { cephes } from "../numerics/cephes.js";

export const LOG_SQRT_TWO_PI: number = 0.5 * Math.log(2 * Math.PI);

export function normalLogPdf(x: number): number {
  return -0.5 * x * x - LOG_SQRT_TWO_PI;
}

export function normalCdf(x: number): number {
  if (x > -20) return x > 10 ? 1 : cephes.ndtr(x);
  // Cephes reaches zero long before doubles do. Laplace's continued fraction covers the rest.
  let fraction = -x;
  for (let k = 12; k > 0; k--) fraction = -x + k / fraction;
  return Math.exp(normalLogPdf(x)) / fraction;
}

export function normalQuantile(p: number): number {
  if (p === 0 || p === 1) return p === 0 ? -Infinity : Infinity;
  return cephes.ndtri(p);
}
