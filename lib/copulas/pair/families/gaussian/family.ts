import { normalCdf, normalQuantile } from "../../../../distributions/normal.js";
import { NO_TAIL_DEPENDENCE, type PairFamily } from "../../family.js";
import {
  CORRELATION,
  correlationOfTau,
  ELLIPTICAL_STRENGTH,
  massAboveLowerBound,
  tauOfCorrelation,
} from "../elliptical.js";
import { densityFrom, negated } from "../parts.js";
import { GaussianKernel } from "./kernel.js";

const density = densityFrom(
  normalQuantile,
  (rho, x, y, out) => {
    const rest = (1 - rho) * (1 + rho);
    const constant = -0.5 * Math.log(rest);
    for (let i = 0; i < out.length; i++) {
      const residual = x[i] - rho * y[i];
      out[i] = constant + 0.5 * (x[i] * x[i] - (residual * residual) / rest);
    }
  },
  0,
);

/** The copula of a bivariate normal with correlation ρ. */
export const gaussian: PairFamily = {
  name: "gaussian",
  label: "Gaussian",
  parameters: [CORRELATION],
  prepare: density.prepare,
  reflect: negated,
  kernel: (parameters, reflections) => new GaussianKernel(negated(parameters, reflections)[0]),
  estimation: {
    ranges: [CORRELATION],
    fromTau: correlationOfTau,
    coordinates: [ELLIPTICAL_STRENGTH],
    start: (tau) => [tau],
  },
  tau: ([rho]) => tauOfCorrelation(rho),
  tailDependence: () => NO_TAIL_DEPENDENCE,
  onScores([rho]) {
    const spread = Math.sqrt((1 - rho) * (1 + rho));
    const logSpread = Math.log(spread);
    return {
      logPdf: (a, b) => 0.5 * (a * a - ((a - rho * b) / spread) ** 2) - logSpread,
      hfunc: (a, b) => (a - rho * b) / spread,
      hinv: (p, b) => spread * p + rho * b,
    };
  },
  create([rho]) {
    const spread = Math.sqrt((1 - rho) * (1 + rho));
    return {
      logPdf: density.logPdf(rho),
      cdf: (u, v) =>
        Math.max(0, u + v - 1) +
        massAboveLowerBound(normalQuantile(u), normalQuantile(v), rho, (q) => Math.exp(-q / 2)),
      hfunc: (u, v) => normalCdf((normalQuantile(u) - rho * normalQuantile(v)) / spread),
      hinv: (p, v) => normalCdf(spread * normalQuantile(p) + rho * normalQuantile(v)),
    };
  },
};
