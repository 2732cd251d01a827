import type { Formulas } from "../../kernels/archimedean-formulas.js";

/** a = log(−log u), and −log C = e^(b + K/θ). */
export const GUMBEL: Formulas = {
  coordinate: "logMinusLog",
  side: 1,
  constant: () => [0, 0],
  at(p) {
    const { theta, a, b } = p;
    p.mix(1, theta * (a - b));
    const { share } = p;
    const lift = p.k / theta;
    const liftByTheta = (share * (a - b) - lift) / theta;
    const x = Math.exp(a);
    const y = Math.exp(b);
    const excess = y * Math.expm1(lift);
    const sum = y + excess + (theta - 1);
    const byLog = -sum - (theta - 1) * (1 + 1 / sum);
    p.logPdf = x - excess + (theta - 1) * (a - b - 2 * lift) + Math.log(sum) - b - lift;
    p.byA = x + theta - 1 + byLog * share;
    p.byB = y + theta - 1 + byLog * (1 - share);
    p.byTheta = a - b - 2 * lift + 1 / sum + byLog * liftByTheta;
    p.logH = -excess - (theta - 1) * lift;
    p.hByA = -sum * share;
    p.hByB = sum * share - excess;
    p.hByTheta = -lift - sum * liftByTheta;
  },
};
