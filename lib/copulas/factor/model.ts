import { isPresent } from "../../numerics/vectors.js";
import type { Copula } from "../copula.js";
import { factorScores } from "../draws.js";
import type { AnyPairSpec } from "../pair/pair-copula.js";
import { vineEngine } from "../vine/engine.js";
import { marginalDensity } from "../vine/missing.js";
import type { VineTrees } from "../vine/structure.js";
import { type ResidualDensity, RowIntegral } from "./integral.js";
import { hasSecondLinks, type Layout } from "./layout.js";
import { kernelsOf, networkOf } from "./network.js";

export interface Model {
  readonly layout: Layout;
  /** In the layout's order. */
  readonly links: readonly AnyPairSpec[];
}

export const TOLERANCE: number = 1e-4;

export function treesOf({ layout, links }: Model): VineTrees {
  let next = layout.names.length;
  return layout.trees.map((tree) =>
    tree.map(({ first, second, given }) => ({ first, second, given, copula: links[next++] })),
  );
}

export interface Evaluator {
  /** `accurate` is false if an integral fell short of its tolerance. */
  logDensity(row: Float64Array): { value: number; accurate: boolean };
  scoresFrom: Copula["scoresFrom"];
}

export function evaluatorOf(model: Model): Evaluator {
  const { structure, names, groupOf, trees } = model.layout;
  const size = names.length;
  const network = networkOf(model.layout);
  const kernels = kernelsOf(network, model.links);
  const vine = trees.length > 0 ? vineEngine(size, treesOf(model)) : undefined;
  let integral: RowIntegral | undefined;

  return {
    logDensity(row) {
      if (row.filter(isPresent).length < 2) return { value: 0, accurate: true };
      integral ??= new RowIntegral(network, TOLERANCE);
      // In a vine an absent variable still ties its neighbours together, so it is integrated out there.
      const withGaps: ResidualDensity | undefined =
        vine && !row.every(isPresent) ? (residuals) => marginalDensity(vine, residuals).logPdf : undefined;
      return { value: integral.logDensity(kernels, row, withGaps), accurate: integral.resolved };
    },
    scoresFrom(normals, factorAt) {
      const common = factorScores(normals[size], factorAt);
      const [own, others] = [normals.slice(0, size), normals.slice(size + 1, size + network.factors)];
      if (structure === "nested") {
        const factors = others.map((shocks, group) => kernels[size + group].invert(shocks, common));
        return own.map((shocks, i) => kernels[i].invert(shocks, factors[groupOf[i]]));
      }
      const residuals = hasSecondLinks(structure)
        ? own.map((shocks, i) => kernels[size + i].invert(shocks, others[groupOf[i]]))
        : (vine?.scoresFrom(own) ?? own);
      return residuals.map((scores, i) => kernels[i].invert(scores, common));
    },
  };
}
