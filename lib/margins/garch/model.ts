/** The orders of an ARMA-GJR-GARCH model, and where each parameter sits in the vector that is estimated. */
import { type ArmaLayout, type ArmaSpecification, armaLayoutOf, describeArma, lagNames } from "../arma/layout.js";

export interface GarchOrders {
  readonly ar: number;
  readonly ma: number;
  /** Lags of the squared shock. */
  readonly arch: number;
  /** Lags of the variance. */
  readonly garch: number;
}

export interface Specification extends GarchOrders, ArmaSpecification {
  readonly asymmetric: boolean;
}

/** The vector holds the responses to rises (α) and to falls (α + γ), which share their places in a symmetric model. */
export interface Layout extends Specification, ArmaLayout {
  readonly at: ArmaLayout["at"] & Readonly<Record<"omega" | "rise" | "fall" | "beta", number>>;
}

export function layoutOf(specification: Specification): Layout {
  const { ar, ma, arch, garch, asymmetric, innovations, regressors } = specification;
  const responses = [...lagNames("alpha", arch), ...lagNames("gamma", asymmetric ? arch : 0)];
  const { at, names } = armaLayoutOf(specification, ["omega", ...responses, ...lagNames("beta", garch)]);
  const beta = at.inverseNu - garch;
  const places = { omega: at.variance, rise: at.variance + 1, fall: beta - arch, beta, ...at };
  return { ar, ma, arch, garch, asymmetric, innovations, regressors, at: places, names };
}

export function describeModel(model: Specification): string {
  return describeArma(model, `${model.asymmetric ? "GJR-" : ""}GARCH(${model.arch},${model.garch})`);
}
