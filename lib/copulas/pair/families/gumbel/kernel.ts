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
    const logRatio = p.k / theta;
    const logRatioByTheta = (share * (a - b) - logRatio) / theta;
    const x = Math.exp(a);
    const y = Math.exp(b);
    const excess = y * Math.expm1(logRatio);
    const sum = y + excess + (theta - 1);
    const byLog = -sum - (theta - 1) * (1 + 1 / sum);
    p.logPdf = x - excess + (theta - 1) * (a - b - 2 * logRatio) + Math.log(sum) - b - logRatio;
    p.byA = x + theta - 1 + byLog * share;
    p.byB = y + theta - 1 + byLog * (1 - share);
    p.byTheta = a - b - 2 * logRatio + 1 / sum + byLog * logRatioByTheta;
    p.logH = -excess - (theta - 1) * logRatio;
    p.hByA = -sum * share;
    p.hByB = sum * share - excess;
    p.hByTheta = -logRatio - sum * logRatioByTheta;
  },
};
