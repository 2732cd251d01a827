import { normalQuantile } from "../../../../distributions/normal.js";
import { normalScoresToT, studentT } from "../../../../distributions/student-t.js";
import { quickLog } from "../../../../numerics/elementary.js";
import { logGamma } from "../../../../numerics/special.js";
import type { PairFamily, Parameter, RowDensities, SearchRange } from "../../family.js";
import {
  CORRELATION,
  correlationOfTau,
  ELLIPTICAL_STRENGTH,
  massAboveLowerBound,
  tauOfCorrelation,
} from "../elliptical.js";
import { negated, shape } from "../parts.js";
import { StudentKernel } from "./kernel.js";
import { studentOnScores } from "./on-scores.js";

const DEGREES_OF_FREEDOM: Parameter & SearchRange = {
  name: "nu",
  domain: "from 1 to 1000000",
  isValid: (nu) => nu >= 1 && nu <= 1e6,
  at: (position) => 2 * 25 ** position,
  cells: 12,
  bounds: [
    { meaning: "the tails may be heavier still", isRoutine: false },
    { meaning: "the copula is Gaussian in effect", isRoutine: true },
  ],
};

/** The log-densities of rows whose uniforms have been turned into t quantiles. */
function densities(nu: number, x: Float64Array, y: Float64Array): RowDensities {
  const constant = Math.log(nu / 2) + 2 * (logGamma(nu / 2) - logGamma((nu + 1) / 2));
  const margins = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    margins[i] = constant + ((nu + 1) / 2) * quickLog((1 + (x[i] * x[i]) / nu) * (1 + (y[i] * y[i]) / nu));
  }
  const out = new Float64Array(x.length);
  return (rho) => addJoint(rho, nu, x, y, margins, out);
}

function addJoint(
  rho: number,
  nu: number,
  x: Float64Array,
  y: Float64Array,
  margins: Float64Array,
  out: Float64Array,
): Float64Array {
  const rest = (1 - rho) * (1 + rho);
  const logSpread = 0.5 * Math.log(rest);
  const power = (nu + 2) / 2;
  const acrossScale = 1 / (nu * rest);
  const alongScale = 1 / nu;
  for (let i = 0; i < out.length; i++) {
    const residual = x[i] - rho * y[i];
    out[i] =
      margins[i] - logSpread - power * quickLog(1 + residual * residual * acrossScale + y[i] * y[i] * alongScale);
  }
  return out;
}

/** The copula of a bivariate Student t with correlation ρ and ν degrees of freedom. */
export const t: PairFamily = {
  name: "t",
  label: "Student t",
  parameters: [CORRELATION, DEGREES_OF_FREEDOM],
  reflect: negated,
  onScores: studentOnScores,
  kernel: (parameters, reflections) => new StudentKernel(negated(parameters, reflections)[0], parameters[1]),
  estimation: {
    ranges: [CORRELATION, DEGREES_OF_FREEDOM],
    fromTau: correlationOfTau,
    coordinates: [ELLIPTICAL_STRENGTH, shape(DEGREES_OF_FREEDOM.at)],
    start: (tau) => [tau, 0.35],
    // About 5 degrees of freedom, and later 4 and 12.
    trialShapes: { early: [0.3], late: [0.2, 0.55] },
    priorNote: ([, nu]) => (nu < 2.1 ? "nu is at the prior's bound of 2 (the tails may be heavier still)" : undefined),
  },
  tau: ([rho]) => tauOfCorrelation(rho),
  prepare(u, v) {
    const [a, b] = [u.map(normalQuantile), v.map(normalQuantile)];
    const reach = a.reduce((most, score, i) => Math.max(most, Math.abs(score), Math.abs(b[i])), 0);
    return (nu) => {
      const toT = normalScoresToT(nu, reach);
      return densities(nu, toT(a), toT(b));
    };
  },
  tailDependence([rho, nu]) {
    const both = 2 * studentT(nu + 1).cdf(-Math.sqrt(((nu + 1) * (1 - rho)) / (1 + rho)));
    return { lower: both, upper: both };
  },
  create([rho, nu]) {
    const { cdf, quantile } = studentT(nu);
    const conditional = studentT(nu + 1);
    const spread = (y: number): number => Math.sqrt(((nu + y * y) * (1 - rho) * (1 + rho)) / (nu + 1));
    const radial = (q: number): number => Math.exp((-nu / 2) * Math.log1p(q / nu));
    return {
      logPdf: (u, v) => densities(nu, Float64Array.of(quantile(u)), Float64Array.of(quantile(v)))(rho)[0],
      cdf: (u, v) => Math.max(0, u + v - 1) + massAboveLowerBound(quantile(u), quantile(v), rho, radial),
      hfunc(u, v) {
        const y = quantile(v);
        return conditional.cdf((quantile(u) - rho * y) / spread(y));
      },
      hinv(p, v) {
        const y = quantile(v);
        return cdf(rho * y + spread(y) * conditional.quantile(p));
      },
    };
  },
};
