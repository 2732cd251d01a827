/** The orders of an ARMA-GJR-GARCH model, and where each parameter sits in the vector that is estimated. */
import { range } from "../../numerics/vectors.js";

export type Innovations = "normal" | "t" | "skew-t";
export const INNOVATIONS: readonly Innovations[] = ["normal", "t", "skew-t"];

export interface GarchOrders {
  readonly ar: number;
  readonly ma: number;
  /** Lags of the squared shock. */
  readonly arch: number;
  /** Lags of the variance. */
  readonly garch: number;
}

export interface Specification extends GarchOrders {
  readonly asymmetric: boolean;
  readonly innovations: Innovations;
  readonly regressors: readonly string[];
}

/**
 * The vector starts with the intercept. It holds the responses to rises (α) and to falls (α + γ), which share
 * their places in a symmetric model, and 1/ν, in which the likelihood is closer to quadratic than in ν.
 */
export interface Layout extends Specification {
  readonly at: Readonly<
    Record<"ar" | "ma" | "regressors" | "omega" | "rise" | "fall" | "beta" | "inverseNu" | "lambda", number>
  >;
  /** The public name of each place. */
  readonly names: readonly string[];
}

export function layoutOf(specification: Specification): Layout {
  const { ar, ma, arch, garch, asymmetric, innovations, regressors } = specification;
  const names = ["mu"];
  const place = (added: readonly string[]): number => names.push(...added) - added.length;
  const lags = (name: string, count: number, first: string = name): string[] =>
    range(1, count + 1).map((lag) => (lag === 1 ? first : `${name}${lag}`));
  const at = {
    ar: place(lags("ar", ar, "ar1")),
    ma: place(lags("ma", ma, "ma1")),
    regressors: place(regressors),
    omega: place(["omega"]),
    rise: place(lags("alpha", arch)),
    fall: asymmetric ? place(lags("gamma", arch)) : names.length - arch,
    beta: place(lags("beta", garch)),
    inverseNu: place(innovations === "normal" ? [] : ["nu"]),
    lambda: place(innovations === "skew-t" ? ["lambda"] : []),
  };
  return { ar, ma, arch, garch, asymmetric, innovations, regressors, at, names };
}

export function shapeOf({ at, innovations }: Layout, theta: Float64Array): { nu: number; lambda: number } {
  return {
    nu: innovations === "normal" ? Infinity : 1 / theta[at.inverseNu],
    lambda: innovations === "skew-t" ? theta[at.lambda] : 0,
  };
}

export function describeModel({ ar, ma, arch, garch, asymmetric, innovations, regressors }: Specification): string {
  const mean = ma > 0 ? `ARMA(${ar},${ma})-` : ar > 0 ? `AR(${ar})-` : "";
  const law = { normal: "normal", t: "Student t", "skew-t": "skewed t" }[innovations];
  const given = regressors.length > 0 ? `, on ${regressors.join(", ")}` : "";
  return `${mean}${asymmetric ? "GJR-" : ""}GARCH(${arch},${garch}) with ${law} innovations${given}`;
}

/** Whether 1 + c₁z + c₂z² + … has all its roots outside the unit circle, by Levinson's recursion run backwards. */
export function isStable(coefficients: Float64Array): boolean {
  const last = coefficients.length - 1;
  if (last < 0) return true;
  const k = coefficients[last];
  if (!(Math.abs(k) < 1)) return false;
  return isStable(coefficients.subarray(0, last).map((c, i) => (c - k * coefficients[last - 1 - i]) / (1 - k * k)));
}
