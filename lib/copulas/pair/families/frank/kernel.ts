import type { Formulas } from "../../kernels/archimedean-formulas.js";

/** For θ > 0: a = u, and the odds of h are n·eˢ, with s = θ(u − v) and n = (1 − e^−θu)/(1 − e^−θ(1 − u)). */
export const FRANK: Formulas = {
  coordinate: "uniform",
  side: 1,
  constant: (theta) => [Math.log(-theta * Math.expm1(-theta)), 1 / theta + 1 / Math.expm1(theta)],
  at(p, conditional) {
    const { theta, a, b, complement } = p;
    const below = -Math.expm1(-theta * a);
    const above = -Math.expm1(-theta * complement);
    const odds = (below / above) * Math.exp(theta * (a - b));
    const rest = 1 / (1 + odds);
    const share = odds * rest;
    const aboveSlope = 1 / above - 1;
    const oddsByA = theta * (1 / below + aboveSlope);
    const oddsByTheta = a / below - b - complement * aboveSlope;
    p.logPdf = p.constant + theta * (a - b) + 2 * Math.log(rest / above);
    p.byA = theta + 2 * (theta * aboveSlope - share * oddsByA);
    p.byB = theta * (2 * share - 1);
    p.byTheta = p.constantByTheta + a - b - 2 * (complement * aboveSlope + share * oddsByTheta);
    if (!conditional) return;
    p.logH = -Math.log1p(1 / odds);
    p.hByA = rest * oddsByA;
    p.hByB = -rest * theta;
    p.hByTheta = rest * oddsByTheta;
  },
};
