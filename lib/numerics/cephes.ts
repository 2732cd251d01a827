import { createRequire } from "node:module";

/** The routines of Cephes that we use. The package does not export its own type declarations. */
interface Cephes {
  lgam(x: number): number;
  psi(x: number): number;
  incbet(a: number, b: number, x: number): number;
  igamc(a: number, x: number): number;
  spence(x: number): number;
  ndtr(x: number): number;
  ndtri(p: number): number;
}

export const cephes: Cephes = createRequire(import.meta.url)("cephes");
