import type { Estimate } from "./estimate-static.js";

export const LEAST_ROWS: number = 30;
/** Fewer do not identify their loadings on a latent factor. */
export const LEAST_FIRMS: number = 3;

/** What a user must know about one factor's estimate. `parameters` are in the order of its `errors`. */
export function troublesOf(
  label: string,
  { onBound, converged }: Pick<Estimate<unknown>, "onBound" | "converged">,
  parameters: readonly (readonly [name: string, value: number])[],
): string[] {
  const isConstant = parameters.some(([name, value]) => name.startsWith("alpha") && value === 0);
  const bounds = parameters.flatMap(([name, value], i) => {
    if (!onBound[i] || (isConstant && name.startsWith("beta"))) return [];
    if (isConstant && name.startsWith("alpha"))
      return ["alpha is on its bound of 0, so the loadings are constant and beta has no meaning."];
    return [`${name} is on its bound of ${Number(value.toPrecision(4))}, and has no standard error.`];
  });
  return [...bounds, ...(converged ? [] : ["the search for the maximum did not converge."])].map(
    (trouble) => `${label}: ${trouble}`,
  );
}
