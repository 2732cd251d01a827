/** An ARMA mean and a law of innovations around any model of the variance, and where each parameter sits. */
import { range } from "../../numerics/vectors.js";

export type Innovations = "normal" | "t" | "skew-t";
export const INNOVATIONS: readonly Innovations[] = ["normal", "t", "skew-t"];

export interface ArmaSpecification {
  readonly ar: number;
  readonly ma: number;
  readonly innovations: Innovations;
  readonly regressors: readonly string[];
}

/** The vector starts with the intercept. It holds 1/ν, in which the likelihood is closer to quadratic than in ν. */
export interface ArmaLayout extends ArmaSpecification {
  readonly at: Readonly<Record<"ar" | "ma" | "regressors" | "variance" | "inverseNu" | "lambda", number>>;
  /** The public name of each place. */
  readonly names: readonly string[];
}

/** The limits of the search. `ma` is that of a single moving-average term. */
export const LIMITS = { leastNu: 2.05, mostNu: 500, lambda: 0.995, ma: 0.9999 } as const;

export function lagNames(name: string, count: number, first: string = name): string[] {
  return range(1, count + 1).map((lag) => (lag === 1 ? first : `${name}${lag}`));
}

/** `variance` names the parameters of the variance. */
export function armaLayoutOf(specification: ArmaSpecification, variance: readonly string[]): ArmaLayout {
  const { ar, ma, innovations, regressors } = specification;
  const names = ["mu"];
  const place = (added: readonly string[]): number => names.push(...added) - added.length;
  const at = {
    ar: place(lagNames("ar", ar, "ar1")),
    ma: place(lagNames("ma", ma, "ma1")),
    regressors: place(regressors),
    variance: place(variance),
    inverseNu: place(innovations === "normal" ? [] : ["nu"]),
    lambda: place(innovations === "skew-t" ? ["lambda"] : []),
  };
  return { ar, ma, innovations, regressors, at, names };
}

export function shapeOf({ at, innovations }: ArmaLayout, theta: Float64Array): { nu: number; lambda: number } {
  return {
    nu: innovations === "normal" ? Infinity : 1 / theta[at.inverseNu],
    lambda: innovations === "skew-t" ? theta[at.lambda] : 0,
  };
}

export function describeArma({ ar, ma, innovations, regressors }: ArmaSpecification, variance: string): string {
  const mean = ma > 0 ? `ARMA(${ar},${ma})-` : ar > 0 ? `AR(${ar})-` : "";
  const law = { normal: "normal", t: "Student t", "skew-t": "skewed t" }[innovations];
  const given = regressors.length > 0 ? `, on ${regressors.join(", ")}` : "";
  return `${mean}${variance} with ${law} innovations${given}`;
}

/** Whether 1 + c₁z + c₂z² + … has all its roots outside the unit circle, by Levinson's recursion run backwards. */
export function isStable(coefficients: Float64Array): boolean {
  const last = coefficients.length - 1;
  if (last < 0) return true;
  const k = coefficients[last];
  if (!(Math.abs(k) < 1)) return false;
  return isStable(coefficients.subarray(0, last).map((c, i) => (c - k * coefficients[last - 1 - i]) / (1 - k * k)));
}

export function driftWarnings({ at }: ArmaLayout, theta: Float64Array): string[] {
  if (isStable(theta.slice(at.ar, at.ma).map((phi) => -phi))) return [];
  return ["The autoregression is not stationary, so its forecasts drift without limit."];
}
