import { NORMAL_MEAN_ABSOLUTE } from "../arma/innovations.js";
import type { VolatilityProcess } from "../process/process.js";

/**
 * Nelson's (1991) exponential GARCH, as arch writes it, with zₜ = εₜ/σₜ:
 * ln σₜ₊₁² = ω + α(|zₜ| − √(2/π)) + γzₜ + β ln σₜ².
 */
export const egarch: VolatilityProcess<"omega" | "alpha" | "gamma" | "beta"> = {
  name: "egarch",
  label: "EGARCH(1,1)",
  parameters: {
    omega: { start: 0, least: -10, most: 10 },
    // Below zero, a variance that is too low makes the next one lower still, and the likelihood is all spikes.
    alpha: { start: [0.05, 0.15, 0.3], least: 0, most: 3 },
    gamma: { start: [-0.08, 0], least: -2, most: 2 },
    beta: { start: [0.5, 0.9, 0.98], least: 0, most: 0.9999 },
  },
  variance({ omega, alpha, gamma, beta }, variance, shock) {
    const z = shock / Math.sqrt(variance);
    return Math.exp(omega + alpha * (Math.abs(z) - NORMAL_MEAN_ABSOLUTE) + gamma * z + beta * Math.log(variance));
  },
  // This is exp(E[ln σ²]). Under t innovations E[σ²] is infinite.
  expected: ({ omega, alpha, beta }, variance, meanAbsolute) =>
    Math.exp(omega + alpha * (meanAbsolute - NORMAL_MEAN_ABSOLUTE) + beta * Math.log(variance)),
  persistence: ({ beta }) => beta,
  inUnits: ({ omega, beta }, scale) => ({ omega: omega + 2 * (1 - beta) * Math.log(scale) }),
  asymmetry: "gamma",
};
