/**
 * Scores of a copula's forecast for one row, all as losses: lower is better. A missing value drops out of the row.
 * Nguyen, Virbickaitė, Ausín and Galeano (2024), section 5.4.
 */
import { isPresent, range } from "../numerics/vectors.js";
import type { Tail } from "./tails.js";

/** Draws from a forecast, one column of uniforms for each variable. */
export type Draws = readonly Float64Array[];

const presentIn = (row: readonly number[]): number[] => range(0, row.length).filter((j) => isPresent(row[j]));

/**
 * The conditional likelihood score, −1{u ∈ A}·log(c(u)/P(A)), where A is the orthant in which every variable lies
 * beyond its median. P(A) is the share of the draws in it, with half a draw added so that it is never zero.
 */
export function conditionalLikelihoodScorer(
  draws: Draws,
  tail: Tail,
): (row: readonly number[], logDensity: number) => number {
  const beyond = (u: number): boolean => (tail === "upper" ? u > 0.5 : u < 0.5);
  const known = new Map<string, number>();
  const probabilityOf = (variables: readonly number[]): number => {
    const inside = range(0, draws[0].length).filter((path) => variables.every((j) => beyond(draws[j][path])));
    return (inside.length + 0.5) / (draws[0].length + 1);
  };
  return (row, logDensity) => {
    const variables = presentIn(row);
    if (variables.length === 0 || !variables.every((j) => beyond(row[j]))) return 0;
    const probability = known.get(variables.join()) ?? probabilityOf(variables);
    known.set(variables.join(), probability);
    return Math.log(probability) - logDensity;
  };
}

/** The variogram score of order ½: Σ (√|uᵢ − uⱼ| − E√|Uᵢ − Uⱼ|)² over the pairs i < j. */
export function variogramScorer(draws: Draws): (row: readonly number[]) => number {
  const expected = draws.map((a, i) =>
    draws.slice(0, i).map((b) => {
      let total = 0;
      for (let path = 0; path < a.length; path++) total += Math.sqrt(Math.abs(a[path] - b[path]));
      return total / a.length;
    }),
  );
  return (row) => {
    let score = 0;
    for (const i of presentIn(row)) {
      for (let j = 0; j < i; j++) {
        if (isPresent(row[j])) score += (Math.sqrt(Math.abs(row[i] - row[j])) - expected[i][j]) ** 2;
      }
    }
    return score;
  };
}
