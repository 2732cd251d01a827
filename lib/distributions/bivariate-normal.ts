import { gaussLegendre } from "../numerics/quadrature.js";
import { rememberRecent } from "../runtime/recent.js";
import { normalCdf } from "./normal.js";

const ruleOf = rememberRecent(32, gaussLegendre);

/**
 * P(X ≤ x, Y ≤ y) for standard normals with a correlation from 0 to below 1, for many arguments. It adds
 * Plackett's derivative, integrated in s = atanh ρ, to the independent case. Every term is positive, so small
 * probabilities keep their relative precision.
 */
export function bivariateNormalCdf(rho: number): (x: number, y: number) => number {
  const reach = Math.atanh(rho);
  const { nodes, weights } = ruleOf(Math.ceil(6 + 7 * reach));
  const growths = Float64Array.from(nodes, (node) => Math.exp(reach * (1 + node)));
  const shares = growths.map((e, k) => (weights[k] * reach * Math.sqrt(e)) / (2 * Math.PI * (1 + e)));
  return (x, y) => {
    const along = ((x + y) * (x + y)) / 8;
    const across = ((x - y) * (x - y)) / 8;
    let total = normalCdf(x) * normalCdf(y);
    for (let k = 0; k < shares.length; k++) {
      total += shares[k] * Math.exp(-(1 + growths[k]) * (along / growths[k] + across));
    }
    return total;
  };
}
