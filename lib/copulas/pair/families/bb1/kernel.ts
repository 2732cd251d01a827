import type { Formulas } from "../../kernels/archimedean-formulas.js";
import { toCoordinates } from "./coordinates.js";

/**
 * a = −log u, X = log(e^θa − 1) and likewise Y. Then log(C^−θ − 1) = S = Y + logRatio, with
 * logRatio = log(1 + e^δ(X − Y))/δ, and C^−θ = e^(θb + K). The derivatives by θ and δ are turned into those by τ and
 * the share.
 */
export function bb1Formulas(parameters: readonly number[]): Formulas {
  const delta = parameters[1];
  const [tau, gumbelShare] = toCoordinates(parameters);
  const whole = -Math.log1p(-tau);
  const [thetaByTau, thetaByShare] = [(1 - gumbelShare) / (1 - tau), -whole].map((part) => part * (parameters[0] + 2));
  const [deltaByTau, deltaByShare] = [gumbelShare / (1 - tau), whole].map((part) => part * delta);
  return {
    coordinate: "minusLog",
    side: 1,
    constant: () => [0, 0],
    at(p, conditional) {
      const { theta, a, b } = p;
      const inverse = 1 / theta;
      const nA = -Math.expm1(-theta * a);
      const nB = -Math.expm1(-theta * b);
      const gap = theta * (a - b) + Math.log(nA / nB);
      p.mix(1, delta * gap);
      const { share } = p;
      const logRatio = p.k / delta;
      const logRatioByDelta = (share * gap - logRatio) / delta;
      const growth = Math.expm1(Math.min(logRatio, 500));
      const k = Math.log1p(nB * growth) + Math.max(0, logRatio - 500);
      const kByLogRatio = (nB * (1 + growth)) / (1 + nB * growth);
      // e^−S, and the last factor of the density.
      const small = (1 - nB) / (nB * (1 + growth));
      const sum = theta * delta + 1 + theta * (delta - 1) * small;
      const byS = -(inverse + 2) * kByLogRatio - (theta * (delta - 1) * small) / sum;
      const byX = byS * share + (delta - 1) * (1 - 2 * share);
      const byY = byS - byX;
      const logPower = theta * b + k;
      p.logPdf = -(inverse + 2) * logPower + (delta - 1) * (gap - 2 * logRatio) + Math.log(sum) + (theta + 1) * (a + b);
      p.byA = (byX * theta) / nA + theta + 1;
      p.byB = (byY * theta) / nB + theta + 1;
      const byTheta =
        logPower * inverse * inverse + (delta + (delta - 1) * small) / sum + a * (1 + byX / nA) + b * (1 + byY / nB);
      const byDelta = (byS - 2 * (delta - 1)) * logRatioByDelta + gap - 2 * logRatio + (theta * (1 + small)) / sum;
      p.byTheta = byTheta * thetaByTau + byDelta * deltaByTau;
      p.byShape = byTheta * thetaByShare + byDelta * deltaByShare;
      if (!conditional) return;
      const hByLogRatio = -(1 + inverse) * kByLogRatio - (delta - 1);
      const hByGap = hByLogRatio * share;
      const hByPower = (-(1 + inverse) * growth * (1 - nB)) / (1 + nB * growth) - hByGap / nB;
      p.logH = -(1 + inverse) * k - (delta - 1) * logRatio;
      p.hByA = (hByGap * theta) / nA;
      p.hByB = hByPower * theta;
      const hByTheta = k * inverse * inverse + (hByGap * a) / nA + hByPower * b;
      const hByDelta = hByLogRatio * logRatioByDelta - logRatio;
      p.hByTheta = hByTheta * thetaByTau + hByDelta * deltaByTau;
      p.hByShape = hByTheta * thetaByShare + hByDelta * deltaByShare;
    },
  };
}
