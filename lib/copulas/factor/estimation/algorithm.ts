/** Algorithm 1 of Nguyen, Virbickaitė, Ausín and Galeano (2024): variational Bayes, alternating with link selection. */
import { argMax, range } from "../../../numerics/vectors.js";
import type { Layout } from "../layout.js";
import { gaussianLoadings, gaussianPosterior, type Loadings, loadingsOf, turned } from "./gaussian-start.js";
import type { Link } from "./link.js";
import { finished, type Problem } from "./problem.js";
import { selectLinks, selectTrees } from "./selection.js";
import { oriented, type State } from "./state.js";
import { averaged, type Climb, climb } from "./variational.js";

const ANGLES = 8;
const MOST_SCANNED = 24;

/**
 * Gaussian links leave the angle of two factors open, and other links make it a direction with several maxima.
 * This tries angles all round, on some of the variables, and takes the one at which links fit best.
 */
async function bestAngle(layout: Layout, loadings: Loadings, problem: Problem): Promise<number> {
  const stride = Math.ceil(layout.names.length / MOST_SCANNED);
  const some = <T>(all: readonly T[]): T[] => all.filter((_, i) => i % stride === 0);
  const few = { ...layout, names: some(layout.names), groupOf: some(layout.groupOf) };
  const trial = { ...problem, scores: some(problem.scores) };
  const merits: number[] = [];
  for (const k of range(0, ANGLES)) {
    const latents = gaussianPosterior(layout, turned(loadings, (k * Math.PI) / ANGLES), problem.scores);
    merits.push((await selectLinks({ layout: few, links: [], latents }, trial)).merit);
  }
  const best = argMax(merits);
  const [before, after] = [ANGLES - 1, 1].map((shift) => merits[best] - merits[(best + shift) % ANGLES]);
  return ((best + ((0.5 * (before - after)) / (before + after) || 0)) * Math.PI) / ANGLES;
}

/** The factors under Gaussian links, as yet without links, and the problem that is left. */
async function coldStart(layout: Layout, problem: Problem): Promise<[State, Problem]> {
  let loadings = await finished(gaussianLoadings(layout, problem.scores, problem.unlinked), problem);
  let { unlinked } = problem;
  if (layout.structure === "two-factor" && isGaussian(problem)) {
    // The best explained variable fixes the angle, by loading on the first factor alone.
    const anchor = argMax(loadings.common.map((a, i) => Math.hypot(a, loadings.own[i])));
    loadings = turned(loadings, Math.atan2(loadings.own[anchor], loadings.common[anchor]));
    unlinked = [anchor];
  } else if (layout.structure === "two-factor") {
    loadings = turned(loadings, await bestAngle(layout, loadings, problem));
  }
  const latents = gaussianPosterior(layout, loadings, problem.scores);
  return [
    { layout, links: [], latents },
    { ...problem, unlinked },
  ];
}

export function isGaussian({ families }: Pick<Problem, "families">): boolean {
  return families.every((family) => family === "gaussian" || family === "independence");
}

/** An earlier estimate's trees and links. */
export interface WarmStart {
  readonly layout: Layout;
  readonly links: readonly Link[];
}

/** Selects and climbs in turn, until a selection changes nothing or the rounds are used up. */
async function alternate(from: Climb, problem: Problem, withTrees: boolean): Promise<Climb> {
  let latest = from;
  for (let round = 0; round < problem.rounds; round++) {
    const before = latest.state.links;
    const { state } = await selectLinks(withTrees ? await selectTrees(latest.state, problem) : latest.state, problem);
    // A link that keeps its family is the same object, wherever its edge now stands.
    if (state.links.every((link) => before.includes(link)) && state.links.length === before.length) break;
    const next = await finished(climb(state, problem, false), problem);
    latest = { ...next, elbo: [...latest.elbo, ...next.elbo] };
  }
  return latest;
}

export async function variationalBayes(layout: Layout, asked: Problem, start?: WarmStart): Promise<Climb> {
  const isVine = layout.structure === "factor-vine";
  let problem = asked;
  let latest: Climb;
  if (start) {
    const latents = gaussianPosterior(layout, loadingsOf(layout, start.links), problem.scores);
    latest = await finished(climb({ ...start, latents }, problem, true), problem);
  } else {
    let state: State;
    [state, problem] = await coldStart(layout, asked);
    latest = { state, elbo: [], converged: false };
    // A factor-vine begins as the one-factor copula.
    if (isVine) latest = await alternate(latest, { ...problem, rounds: 1 }, false);
  }
  latest = await alternate(latest, problem, isVine);
  const last = await finished(averaged(latest.state, problem), problem);
  return { state: oriented(last.state), elbo: [...latest.elbo, ...last.elbo], converged: latest.converged };
}
