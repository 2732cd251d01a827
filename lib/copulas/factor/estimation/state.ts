/** What the steps of an estimation hand to each other. */
import { range, sum } from "../../../numerics/vectors.js";
import type { Layout } from "../layout.js";
import { networkOf } from "../network.js";
import { type Link, reflected, tauOf } from "./link.js";

/**
 * A normal law of one factor's score on each row: mean + coefficient·ε₀ + spread·ε, where ε₀ is the common factor's
 * own ε. The coefficient is zero for the common factor, and for all under a mean-field posterior.
 */
export interface Latent {
  readonly mean: Float64Array;
  readonly coefficient: Float64Array;
  readonly spread: Float64Array;
}

export interface State {
  readonly layout: Layout;
  readonly links: readonly Link[];
  readonly latents: readonly Latent[];
}

export function emptyLatent(rows: number): Latent {
  return { mean: new Float64Array(rows), coefficient: new Float64Array(rows), spread: new Float64Array(rows) };
}

/** Gives each factor the sign under which the mean τ of the links to it is positive. */
export function oriented(state: State): State {
  const { variables, factors, edges } = networkOf(state.layout);
  const links = [...state.links];
  const signs = range(0, factors).map(() => 1);
  // The groups come first, because their signs enter the links to a nested copula's common factor.
  for (let factor = factors - 1; factor >= 0; factor--) {
    const slot = variables + factor;
    if (sum(edges.map(({ second, link }) => (second === slot ? tauOf(links[link]) : 0))) >= 0) continue;
    signs[factor] = -1;
    for (const { first, second, link } of edges) links[link] = reflected(links[link], first === slot, second === slot);
  }
  const latents = state.latents.map(({ mean, coefficient, spread }, factor) => ({
    mean: mean.map((value) => signs[factor] * value),
    coefficient: coefficient.map((value) => signs[factor] * signs[0] * value),
    spread,
  }));
  return { layout: state.layout, links, latents };
}
