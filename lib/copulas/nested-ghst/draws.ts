/** Draws of a factor's members: x = ρy + (γ₁ − ργ₂)·W + √((1 − ρ²)·W)·ε, where each has its own W given y. */
import { ghstQuantiles, ghstScores } from "../../distributions/ghst.js";
import { quantileOfScore } from "../../distributions/unimodal.js";
import { interpolate } from "../../numerics/interpolation.js";
import { range } from "../../numerics/vectors.js";
import { rememberRecent } from "../../runtime/recent.js";
import { logMixingGiven, logMixingMode } from "../pair/families/ghst/parts.js";
import { EDGE_SCORE } from "../pair/rotation.js";
import type { LinkShape } from "./spec.js";

/** The table runs over the factor's score and over W's, in rows that are computed and rows that are interpolated. */
const [FACTOR_REACH, MIXING_REACH, PER_UNIT, COMPUTED_PER_UNIT] = [8.5, 6.5, 16, 4];
const [ROWS, COLUMNS] = [2 * FACTOR_REACH * PER_UNIT + 1, 2 * MIXING_REACH * PER_UNIT + 1];

/** The quantiles of √W given the factor, relative to its mode. Straight lines between them are good to about 2e-4. */
const rootTable = rememberRecent(16, (nu: number, factorGamma: number): Float64Array => {
  const fromScore = ghstQuantiles(nu, factorGamma);
  const computed = range(0, 2 * FACTOR_REACH * COMPUTED_PER_UNIT + 1).map((k) => {
    const given = logMixingGiven(nu, factorGamma, fromScore(k / COMPUTED_PER_UNIT - FACTOR_REACH));
    const quantile = quantileOfScore(given, MIXING_REACH);
    return range(0, COLUMNS).map((j) => (quantile(j / PER_UNIT - MIXING_REACH) - given.centre) / 2);
  });
  const table = new Float64Array(ROWS * COLUMNS);
  for (let j = 0; j < COLUMNS; j++) {
    const column = Float64Array.from(computed, (row) => row[j]);
    for (let k = 0; k < ROWS; k++)
      table[k * COLUMNS + j] = Math.exp(interpolate(column, (k * COMPUTED_PER_UNIT) / PER_UNIT));
  }
  return table;
});

/** A member's normal scores, from its loading and two columns of standard normals: for ε and for W. */
export type MemberDraws = (loading: number, noise: Float64Array, mixing: Float64Array) => Float64Array;

/** Prepares draws given the factor's normal score on each path. */
export function membersGiven({ nu, gamma, factorGamma }: LinkShape, factor: Float64Array): MemberDraws {
  const table = rootTable(nu, factorGamma);
  const toScore = ghstScores(nu, gamma);
  const inside = factor.map((z) => Math.max(-EDGE_SCORE, Math.min(EDGE_SCORE, z)));
  const ys = inside.map(ghstQuantiles(nu, factorGamma));
  const modes = ys.map((y) => Math.exp(logMixingMode(nu, factorGamma, y) / 2));
  const rows = inside.map((z) => (z + FACTOR_REACH) * PER_UNIT);
  return (rho, noise, mixing) => {
    const drift = gamma - rho * factorGamma;
    const spread = Math.sqrt(1 - rho * rho);
    const scores = new Float64Array(ys.length);
    for (let i = 0; i < scores.length; i++) {
      const column = Math.max(0, Math.min(COLUMNS - 1.000001, (mixing[i] + MIXING_REACH) * PER_UNIT));
      const row = rows[i] | 0;
      const across = column - (column | 0);
      const k = row * COLUMNS + (column | 0);
      const low = table[k] + across * (table[k + 1] - table[k]);
      const high = table[k + COLUMNS] + across * (table[k + COLUMNS + 1] - table[k + COLUMNS]);
      const root = modes[i] * (low + (rows[i] - row) * (high - low));
      scores[i] = toScore(rho * ys[i] + root * (drift * root + spread * noise[i]));
    }
    return scores;
  };
}
