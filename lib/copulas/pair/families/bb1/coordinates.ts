/**
 * BB1 has 1 − τ = (1/δ)·2/(θ + 2), a Gumbel copula's 1 − τ times a Clayton copula's. A factor copula's search moves τ,
 * and Gumbel's share of −log(1 − τ). A share of 0 is the Clayton copula, and one of 1 the Gumbel.
 */

export function toParameters([tau, share]: readonly number[]): number[] {
  const whole = -Math.log1p(-tau);
  return [2 * Math.expm1((1 - share) * whole), Math.exp(share * whole)];
}

export function toCoordinates([theta, delta]: readonly number[]): number[] {
  const whole = Math.log1p(theta / 2) + Math.log(delta);
  return [-Math.expm1(-whole), whole > 0 ? Math.log(delta) / whole : 0.5];
}
