import type { Numbers } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { rememberRecent } from "../../runtime/recent.js";
import type { Copula, FactorLinks } from "../copula.js";
import { factorScores, rowSimulator } from "../draws.js";
import { ofKind } from "../kind.js";
import type { PairCopulaSpec } from "../pair/pair-copula.js";
import { checkRow } from "../uniform-columns.js";
import { membersGiven } from "./draws.js";
import { firmEvidence, groupEvidence } from "./evidence.js";
import { FOR_DENSITIES, RowDensity } from "./row-density.js";
import { checkSpec, type GhstFactor, type LinkShape, type NestedGhstSpec, positionsOf } from "./spec.js";

export interface NestedGhstCopula extends Copula {
  readonly spec: NestedGhstSpec;
  readonly factorLinks: FactorLinks;
  /** With the factors integrated out. NaN stands for an absent firm. */
  logPdf(row: Numbers): number;
  /**
   * Draws `count` independent dates, and returns a list of the variables' uniforms for each. The option `seed` is 1 by
   * default.
   */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

/** The copulas of all dates share their shapes, and so these tables. */
const recentDensity = rememberRecent(
  32,
  (nu: number, gamma: number, factorGamma: number) => new RowDensity({ nu, gamma, factorGamma }, FOR_DENSITIES),
);
const densityOf = ({ nu, gamma, factorGamma }: LinkShape): RowDensity => recentDensity(nu, gamma, factorGamma);

function linksOf({ loadings, nu, gamma, factorGamma }: GhstFactor): PairCopulaSpec[] {
  return loadings.map((rho) => ({ family: "ghst", parameters: [rho, nu, gamma, factorGamma] }));
}

/**
 * Builds the nested factor copula of Ojea Ferreiro (2024), Eq. 17, with constant loadings. Firms are tied to the latent
 * factor of their group, and the groups' factors to a global one, all by generalised hyperbolic (GH) skewed t pair
 * copulas.
 *
 * The copula has `logPdf` and `simulate`, and `jointForecast` takes it. A stress of the common factor applies to the
 * global factor, or to that of the only group.
 *
 * @example
 * const shape = { loadings: [0.8, 0.8], nu: 6, gamma: -0.2, factorGamma: -0.2 };
 * const north = { name: "North", names: ["A", "B"], ...shape };
 * const south = { name: "South", names: ["C", "D"], ...shape };
 * const draws = nestedGhstCopula({ groupFactors: [north, south], globalFactor: shape }).simulate(2000);
 * const [a, b, c] = [0, 1, 2].map((bank) => draws.map((day) => day[bank]));
 * // Dependence is stronger within a group than between groups.
 * console.log(kendallTau(a, b), kendallTau(a, c)); // → 0.45 0.26
 */
export function nestedGhstCopula(given: NestedGhstSpec): NestedGhstCopula {
  const spec = checkSpec("nestedGhstCopula", given);
  const { names, groupFactors, globalFactor } = spec;
  const positions = positionsOf(groupFactors, names);
  const byName = <T>(groups: readonly (readonly T[])[]): T[] => {
    const values = new Array<T>(names.length);
    positions.forEach((own, g) => {
      for (let i = 0; i < own.length; i++) values[own[i]] = groups[g][i];
    });
    return values;
  };
  // Each link takes two normals, those of the firms first, and the top factor takes the last.
  const links = names.length + (globalFactor ? groupFactors.length : 0);
  const shocks = 2 * links + 1;

  const scoresFrom: Copula["scoresFrom"] = (normals, factorAt) => {
    const top = factorScores(normals[2 * links], factorAt);
    const members = (factor: GhstFactor, scores: Float64Array, own: readonly number[]): Float64Array[] => {
      const draw = membersGiven(factor, scores);
      return own.map((j, i) => draw(factor.loadings[i], normals[j], normals[links + j]));
    };
    const factors = globalFactor
      ? members(
          globalFactor,
          top,
          groupFactors.map((_, g) => names.length + g),
        )
      : [top];
    return byName(groupFactors.map((factor, g) => members(factor, factors[g], positions[g])));
  };

  const copula: NestedGhstCopula = {
    names,
    spec,
    shocks,
    scoresFrom,
    factorLinks: {
      links: byName(groupFactors.map(linksOf)),
      groupOf: byName(positions.map((own, g) => own.map(() => g))),
      groupLinks: globalFactor ? linksOf(globalFactor) : [],
    },
    logPdf(row) {
      const scores = checkRow(row, names);
      let total = 0;
      const posteriors = groupFactors.map((factor, g) => {
        const density = densityOf(factor);
        total += density.evaluate(firmEvidence(positions[g].map((j) => scores[j])), factor.loadings);
        return { ...density.posterior(), reliability: 1 };
      });
      return globalFactor
        ? total + densityOf(globalFactor).evaluate(groupEvidence(posteriors), globalFactor.loadings)
        : total;
    },
    simulate: rowSimulator(shocks, scoresFrom),
  };
  return ofKind("nested-ghst", frozen(copula));
}
