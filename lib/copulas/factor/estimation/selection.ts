/** The selection step of Algorithm 1: every link's family, and a factor-vine's trees, given the factors. */
import { normalColumns } from "../../../numerics/random.js";
import type { AnyPairSpec } from "../../pair/pair-copula.js";
import { selectVine } from "../../vine/select.js";
import { conditionalKey, type Joint } from "../../vine/structure.js";
import { type Edge, kernelOfEdge, NONE, networkOf } from "../network.js";
import { copulaOf, INDEPENDENT } from "./link.js";
import { selectLink } from "./pair-selection.js";
import type { Problem } from "./problem.js";
import type { Latent, State } from "./state.js";

/** The factors are taken at one draw from their posterior, or at its medians. */
export type SelectionBasis = "draw" | "medians";

/** The scores of the factors that selection takes as known. */
function knownFactors(latents: readonly Latent[], { seed }: Problem, basis: SelectionBasis): Float64Array[] {
  if (basis === "medians") return latents.map(({ mean }) => mean);
  const shocks = normalColumns(latents.length, latents[0].mean.length, seed);
  return latents.map(({ mean, coefficient, spread }, k) =>
    mean.map((value, t) => value + coefficient[t] * shocks[0][t] + spread[t] * shocks[k][t]),
  );
}

function conditionalScores(edge: Edge, link: AnyPairSpec, x: Float64Array, z: Float64Array): Float64Array {
  const out = new Float64Array(x.length);
  kernelOfEdge(edge, link).evaluate(x, z, x.length, new Float64Array(x.length), out);
  return out;
}

/** Goes through the links level by level, each on the conditionals of those before. Links that the state lacks are new. */
export async function selectLinks(state: State, problem: Problem, basis: SelectionBasis): Promise<State> {
  const { scores, families, unlinked, pause } = problem;
  const values = [...scores, ...knownFactors(state.latents, problem, basis)];
  const links = [...state.links];
  for (const edge of networkOf(state.layout).edges) {
    const [x, z] = [values[edge.first], values[edge.second]];
    if (unlinked.includes(edge.link - scores.length)) links[edge.link] = INDEPENDENT;
    else if (!edge.mirror) links[edge.link] = selectLink(x, z, families, links[edge.link]);
    const link = links[edge.link];
    if (edge.conditional !== NONE) values[edge.conditional] = conditionalScores(edge, copulaOf(link, link.at), x, z);
    await pause();
  }
  return { ...state, links };
}

const keyOf = ({ first, second, given }: Joint): string => `${first},${conditionalKey(second, given)}`;

/** Each variable's scores given a draw of the factor. Given its medians they would seem to be negatively dependent. */
function residualsOf({ layout, links, latents }: State, problem: Problem): Float64Array[] {
  const [factor] = knownFactors(latents, problem, "draw");
  const { edges } = networkOf(layout);
  return problem.scores.map((x, i) => conditionalScores(edges[i], copulaOf(links[i], links[i].at), x, factor));
}

/** Dissmann's trees on the variables given the factor. An edge that was there before keeps its link, and a new one has none. */
export async function selectTrees(state: State, problem: Problem): Promise<State> {
  const { scores, families, truncation, inner } = problem;
  // The first tree depends on τ alone, so its families need not be chosen twice.
  const selection = {
    truncation,
    families: truncation > 1 ? families : ["independence" as const],
    criterion: "bic" as const,
  };
  const trees = await selectVine(residualsOf(state, problem), selection, { ...inner(), threads: 1 });
  const before = new Map(state.layout.trees.flat().map((joint, k) => [keyOf(joint), state.links[scores.length + k]]));
  const links = state.links.slice(0, scores.length);
  for (const [k, joint] of trees.flat().entries()) {
    const link = before.get(keyOf(joint));
    if (link) links[scores.length + k] = link;
  }
  return { ...state, layout: { ...state.layout, trees }, links };
}
