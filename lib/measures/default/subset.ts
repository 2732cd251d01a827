import type { Copula } from "../../copulas/copula.js";
import type { Rows } from "../../numerics/linear-algebra.js";
import { InputError } from "../../runtime/errors.js";
import type { ModelOptions } from "./portfolio.js";

interface Parameters {
  readonly nu: number;
  readonly gamma: readonly number[];
  readonly loadings: readonly number[];
  readonly correlations: Rows;
}

/** The parameters of a GH skewed t copula among some of its firms. */
export function copulaAmong(copula: Copula & Partial<Parameters>, names: readonly string[]): ModelOptions {
  const { nu, gamma, loadings, correlations } = copula;
  if (nu === undefined || !Array.isArray(gamma) || !(loadings ?? correlations)) {
    throw new InputError(
      'This method needs an equicorrelation or DCC copula. For any other, use method: "simulation".',
    );
  }
  const places = names.map((name) => copula.names.indexOf(name));
  const among = <T>(values: readonly T[]): T[] => places.map((i) => values[i]);
  return {
    names,
    nu,
    gamma: among(gamma),
    loadings: loadings && among(loadings),
    correlations: correlations && among(correlations).map(among),
  };
}
