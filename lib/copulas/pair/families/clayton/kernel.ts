import type { Formulas } from "../../kernels/archimedean-formulas.js";

/** a = −log u, and u^−θ + v^−θ − 1 = e^(θb + K). */
export const CLAYTON: Formulas = {
  coordinate: "minusLog",
  side: 1,
  constant: (theta) => [Math.log1p(theta), 1 / (1 + theta)],
  at(p) {
    const { theta, a, b } = p;
    const n = -Math.expm1(-theta * a);
    p.mix(n, theta * (a - b));
    const { k, share } = p;
    const inverse = 1 / theta;
    const shareOfA = share / n;
    const kByTheta = a * shareOfA - b * share;
    p.logPdf = p.constant + (1 + theta) * a - theta * b - (2 + inverse) * k;
    p.byA = 1 + theta - (2 * theta + 1) * shareOfA;
    p.byB = (2 * theta + 1) * share - theta;
    p.byTheta = p.constantByTheta + a - b + k * inverse * inverse - (2 + inverse) * kByTheta;
    p.logH = -(1 + inverse) * k;
    p.hByA = -(1 + theta) * shareOfA;
    p.hByB = (1 + theta) * share;
    p.hByTheta = k * inverse * inverse - (1 + inverse) * kByTheta;
  },
};
