import { normalCdf } from "../../../distributions/normal.js";
import { type PairCopulaSpec, pairCopula } from "../../pair/pair-copula.js";
import { reflections } from "../../pair/rotation.js";
import { scoreOf } from "../../uniform-columns.js";
import { ArchimedeanKernel } from "./archimedean.js";
import { CLAYTON, FRANK, GUMBEL, JOE } from "./archimedean-formulas.js";
import { GaussianKernel } from "./gaussian.js";
import type { Kernel } from "./kernel.js";
import { StudentKernel } from "./t.js";

/** Frank's formulas take e^θ. */
const STRONGEST_FRANK = 500;

/** Any pair copula through its own methods: slower, and without derivatives. */
function generalKernel(spec: PairCopulaSpec): Kernel {
  const copula = pairCopula(spec);
  return {
    evaluate(x, z, count, total, conditional, slopes) {
      if (slopes) throw new Error(`The ${spec.family} link has no derivatives.`);
      for (let k = 0; k < count; k++) {
        if (conditional) conditional[k] = NaN;
        if (Number.isNaN(x[k] + z[k])) continue;
        const [u, v] = [normalCdf(x[k]), normalCdf(z[k])];
        total[k] += copula.logPdf(u, v);
        if (conditional) conditional[k] = scoreOf(copula.conditionalCdf(u, v));
      }
    },
    invert: (conditional, z) =>
      conditional.map((score, k) => scoreOf(copula.conditionalQuantile(normalCdf(score), normalCdf(z[k])))),
  };
}

export function kernelOf(spec: PairCopulaSpec): Kernel {
  const [strength, shape] = spec.parameters;
  const reflected = reflections(spec.rotation ?? 0);
  const sign = reflected[0] === reflected[1] ? 1 : -1;
  switch (spec.family) {
    case "independence":
      return new GaussianKernel(0);
    case "gaussian":
      return new GaussianKernel(sign * strength);
    case "t":
      return new StudentKernel(sign * strength, shape);
    case "clayton":
      return new ArchimedeanKernel(CLAYTON, strength, reflected);
    case "gumbel":
      return new ArchimedeanKernel(GUMBEL, strength, reflected);
    case "joe":
      return new ArchimedeanKernel(JOE, strength, reflected);
    case "frank":
      return Math.abs(strength) > STRONGEST_FRANK
        ? generalKernel(spec)
        : new ArchimedeanKernel(FRANK, strength, reflected);
    default:
      return generalKernel(spec);
  }
}
