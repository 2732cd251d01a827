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

/** Whether it is an equicorrelation or DCC copula, whose default risk follows from its parameters. */
export function isGhstFamily(copula: Copula & Partial<Parameters>): copula is Copula & Parameters {
  const { nu, gamma, loadings, correlations } = copula;
  return nu !== undefined && Array.isArray(gamma) && Boolean(loadings ?? correlations);
}

export const NEEDS_GHST: string =
  'This method needs an equicorrelation or DCC copula. For any other, use method: "simulation".';

/** The parameters of a GH skewed t copula among some of its firms. */
export function copulaAmong(copula: Copula & Partial<Parameters>, names: readonly string[]): ModelOptions {
  if (!isGhstFamily(copula)) throw new InputError(NEEDS_GHST);
  const { nu, gamma, loadings, correlations } = copula;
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
