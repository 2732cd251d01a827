import { normalCdf, normalQuantile } from "../../../distributions/normal.js";
import { densityFrom, NO_TAIL_DEPENDENCE, type PairFamily } from "../family.js";
import { CORRELATION, correlationOfTau, massAboveLowerBound, tauOfCorrelation } from "./elliptical.js";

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
  label: "Gaussian",
  parameters: [CORRELATION],
  rotates: false,
  prepare: density.prepare,
  tau: tauOfCorrelation,
  fromTau: correlationOfTau,
  tailDependence: () => NO_TAIL_DEPENDENCE,
  create([rho]) {
    const spread = Math.sqrt((1 - rho) * (1 + rho));
    return {
      logPdf: density.logPdf(rho),
      cdf: (u, v) =>
        Math.max(0, u + v - 1) +
        massAboveLowerBound(normalQuantile(u), normalQuantile(v), rho, (q) => Math.exp(-q / 2)),
      conditionalCdf: (u, v) => normalCdf((normalQuantile(u) - rho * normalQuantile(v)) / spread),
      conditionalQuantile: (p, v) => normalCdf(spread * normalQuantile(p) + rho * normalQuantile(v)),
    };
  },
};
