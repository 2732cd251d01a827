import { besselK } from "../numerics/bessel.js";
import { logGamma } from "../numerics/special.js";

/**
 * The GH skewed t density of N variables depends on x, γ and Σ only through |Σ| and three numbers:
 * xx = x′Σ⁻¹x, xg = x′Σ⁻¹γ and gg = γ′Σ⁻¹γ, with x measured from the location.
 */
export interface GhstKernel {
  /** The log density, without its term −½·log|Σ|. */
  logPdf(xx: number, xg: number, gg: number): number;
  /** E[W | x]. The slope of the log density in gg is −½ of it, and its slope in xg is 1. */
  meanMixing(xx: number, gg: number): number;
  /** E[1/W | x], the weight of an observation. The slope of the log density in xx is −½ of it. */
  meanPrecision(xx: number, gg: number): number;
}

/**
 * With a = (ν + N)/2, d = ν + xx and z = √(d·gg), the density is
 * 2·(ν/2)^(ν/2)/(Γ(ν/2)·|2πΣ|^½) · zᵃKₐ(z) · exp(xg)/dᵃ (Lucas, Schwaab and Zhang 2017, Eq. 3).
 * zᵃKₐ(z) is finite at zero, so γ = 0 gives Student's t.
 */
export function ghstKernel(nu: number, dimension: number): GhstKernel {
  const order = (nu + dimension) / 2;
  const bessel = besselK(order);
  const constant = Math.LN2 + (nu / 2) * Math.log(nu / 2) - logGamma(nu / 2) - (dimension / 2) * Math.log(2 * Math.PI);
  return {
    logPdf(xx, xg, gg) {
      const d = nu + xx;
      const z = Math.sqrt(d * gg);
      // In the heavy tail of one variable, xg and z agree in their leading digits.
      const tilt = dimension === 1 && xg > 0 ? (-nu * gg) / (xg + z) : xg - z;
      return constant + bessel.logScaled(z) + tilt - order * Math.log(d);
    },
    meanMixing: (xx, gg) => (nu + xx) * bessel.ratio(Math.sqrt((nu + xx) * gg)),
    meanPrecision(xx, gg) {
      const d = nu + xx;
      return (2 * order) / d + (gg > 0 ? gg * bessel.ratio(Math.sqrt(d * gg)) : 0);
    },
  };
}
