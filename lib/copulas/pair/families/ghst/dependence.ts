/** Kendall's τ and the tail dependence of the GH skewed-t copula. */
import { mixingRule } from "../../../../distributions/ghst-mixing.js";
import { normalCdf } from "../../../../distributions/normal.js";
import { gaussLegendre, integrate } from "../../../../numerics/quadrature.js";
import { logGamma } from "../../../../numerics/special.js";
import { t } from "../t/family.js";

const ANGLES = gaussLegendre(16);

/**
 * Given the mixing variables W and W′ of two draws, their difference is normal, with means γ·(W − W′)/√(W + W′)
 * in units of its spread. τ is the mean of the product of its two signs, by Plackett's integral over the angle asin ρ.
 */
export function ghstTau(rho: number, nu: number, first: number, second: number): number {
  const { nodes, weights } = mixingRule(nu, 0.6 / (1 + Math.max(Math.abs(first), Math.abs(second))), 1e-9);
  const half = Math.asin(rho) / 2;
  const decays = ANGLES.nodes.map((node) => {
    const angle = half * (1 + node);
    return (first * first + second * second - 2 * first * second * Math.sin(angle)) / (2 * Math.cos(angle) ** 2);
  });
  let [total, mass] = [0, 0];
  for (let i = 0; i < nodes.length; i++) {
    for (let j = 0; j <= i; j++) {
      const gap = (nodes[i] - nodes[j]) / Math.sqrt(nodes[i] + nodes[j]);
      let joint = 0;
      for (let k = 0; k < decays.length; k++) joint += ANGLES.weights[k] * Math.exp(-decays[k] * gap * gap);
      const apart = (2 * normalCdf(first * gap) - 1) * (2 * normalCdf(second * gap) - 1);
      const weight = (i === j ? 1 : 2) * weights[i] * weights[j];
      total += weight * (apart + (2 / Math.PI) * half * joint);
      mass += weight;
    }
  }
  return total / mass;
}

/**
 * A lower tail with γ < 0 is that of W alone, so two of them coincide; one with γ > 0 is too light to meet any other.
 * Banachewicz and van der Vaart (2008), "Tail dependence of skewed grouped t-distributions".
 */
export function ghstLowerTail(rho: number, nu: number, first: number, second: number): number {
  if (first > 0 || second > 0) return 0;
  if (first < 0 && second < 0) return 1;
  if (first === 0 && second === 0) return t.tailDependence([rho, nu]).lower;
  const reach = Math.SQRT2 * Math.exp((logGamma((nu + 1) / 2) - Math.log(2 * Math.sqrt(Math.PI))) / nu);
  return integrate((s) => Math.exp(-s) * normalCdf(-reach * Math.exp(-s / nu)), 0, 40, 8);
}
