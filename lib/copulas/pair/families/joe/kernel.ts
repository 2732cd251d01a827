import type { Formulas } from "../../kernels/archimedean-formulas.js";

/** a = −log(1 − u), and (1 − C)^θ = e^(K − θb). */
export const JOE: Formulas = {
  coordinate: "minusLog",
  side: -1,
  constant: () => [0, 0],
  at(p, conditional) {
    const { theta, a, b } = p;
    const n = -Math.expm1(-theta * b);
    p.mix(n, theta * (b - a));
    const { k, share } = p;
    const inverse = 1 / theta;
    const kByA = -theta * share;
    const kByB = (theta * share) / n;
    const kByTheta = share * (b / n - a);
    const logS = k - theta * b;
    const s = Math.exp(logS);
    const byLog = inverse - 2 + s / (theta - 1 + s);
    p.logPdf = (inverse - 2) * logS - (theta - 1) * (a + b) + Math.log(theta - 1 + s);
    p.byA = byLog * kByA - (theta - 1);
    p.byB = byLog * (kByB - theta) - (theta - 1);
    p.byTheta = byLog * (kByTheta - b) - logS * inverse * inverse - a - b + 1 / (theta - 1 + s);
    if (!conditional) return;
    const odds = 1 / Math.expm1(theta * a);
    p.logH = (inverse - 1) * k - Math.log1p(odds);
    p.hByA = (inverse - 1) * kByA + theta * odds;
    p.hByB = (inverse - 1) * kByB;
    p.hByTheta = (inverse - 1) * kByTheta - k * inverse * inverse + a * odds;
  },
};
