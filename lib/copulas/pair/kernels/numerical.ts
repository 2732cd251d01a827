/** The kernel of a family that has no tuned one: its own formulas point by point, and central differences. */
import { normalCdf } from "../../../distributions/normal.js";
import type { BaseCopula, PairFamily, Rotation } from "../family.js";
import { rotated, scoreOf } from "../rotation.js";
import type { Kernel, Slopes } from "./kernel.js";

/** Both steps are long, since near u = 1 the formulas keep few digits. That of a parameter is relative. */
const SCORE_STEP = 1e-3;
const PARAMETER_STEP = 1e-4;

type Formula = (copula: BaseCopula, u: number, v: number) => number;

const logPdf: Formula = (copula, u, v) => copula.logPdf(u, v);
const hfuncScore: Formula = (copula, u, v) => scoreOf(copula.hfunc(u, v));

export function numericalKernel(family: PairFamily, parameters: readonly number[], rotation: Rotation): Kernel {
  const copulaAt = (values: readonly number[]): BaseCopula => rotated(family.create(values), rotation);
  const copula = copulaAt(parameters);
  /** The difference is one-sided at an end of the parameter's domain. */
  const byParameter = (j: number): ((f: Formula, u: number, v: number) => number) => {
    if (j >= parameters.length) return () => 0;
    const [low, high] = [-PARAMETER_STEP, PARAMETER_STEP]
      .map((step) => parameters[j] + step * (Math.abs(parameters[j]) + 0.01))
      .map((value) => (family.parameters[j].isValid(value) ? value : parameters[j]));
    const [below, above] = [low, high].map((value) => copulaAt(parameters.with(j, value)));
    return (f, u, v) => (f(above, u, v) - f(below, u, v)) / (high - low);
  };
  return {
    evaluate(x, z, count, total, conditional, slopes, conditionalSlopes) {
      const [byStrength, byShape] = slopes ? [0, 1].map(byParameter) : [];
      const differentiate = (f: Formula, k: number, u: number, v: number, out: Slopes): void => {
        const [a, b, step] = [x[k], z[k], SCORE_STEP];
        out.first[k] = (f(copula, normalCdf(a + step), v) - f(copula, normalCdf(a - step), v)) / (2 * step);
        out.second[k] = (f(copula, u, normalCdf(b + step)) - f(copula, u, normalCdf(b - step))) / (2 * step);
        out.strength[k] = byStrength(f, u, v);
        out.shape[k] = byShape(f, u, v);
      };
      for (let k = 0; k < count; k++) {
        if (conditional) conditional[k] = NaN;
        if (Number.isNaN(x[k] + z[k])) continue;
        const [u, v] = [normalCdf(x[k]), normalCdf(z[k])];
        total[k] += logPdf(copula, u, v);
        if (conditional) conditional[k] = hfuncScore(copula, u, v);
        if (slopes) differentiate(logPdf, k, u, v, slopes);
        if (conditionalSlopes) differentiate(hfuncScore, k, u, v, conditionalSlopes);
      }
    },
    invert: (conditional, z) => conditional.map((score, k) => scoreOf(copula.hinv(normalCdf(score), normalCdf(z[k])))),
  };
}
