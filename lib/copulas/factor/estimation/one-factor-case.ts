/** Every structure has the one-factor copula as a special case, so none may fit worse than that. */

import { STRONGEST_SEARCH } from "../../pair/families/parts.js";
import { sharedRows } from "../../uniform-columns.js";
import { type Layout, layoutOf } from "../layout.js";
import { evaluatorOf, type Model } from "../model.js";
import { gaussianLoadings, gaussianPosterior } from "./gaussian-start.js";
import { copulaOf, INDEPENDENT, type Link } from "./link.js";
import { finished, type Problem } from "./problem.js";
import { selectLinks } from "./selection.js";
import { emptyLatent, type State } from "./state.js";

/** Groups with this link share one factor, all but exactly. It is beyond the prior, and has no standard error. */
const TIGHTEST: Link = { family: "gaussian", rotation: 0, at: [STRONGEST_SEARCH], spread: [NaN] };
/** Estimation gains no more over the rough one-factor copula than this, and this share of its merit. */
const ROUGHNESS = { least: 20, share: 0.05 };

/** The log-likelihood less half the penalty of BIC. */
export function* exactMerit(model: Model, { scores }: Problem): Generator<void, number> {
  const { logDensity } = evaluatorOf(model);
  const rows = sharedRows(scores);
  let merit = -0.5 * model.links.flatMap(({ parameters }) => parameters).length * Math.log(rows.length);
  for (const [k, t] of rows.entries()) {
    merit += logDensity(Float64Array.from(scores, (column) => column[t])).value;
    if (k % 50 === 0) yield;
  }
  return merit;
}

/** Whether the structure offers the special case, and a rough fit of it comes near the given merit. */
export async function oneFactorMayWin({ structure, names }: Layout, merit: number, problem: Problem): Promise<boolean> {
  const needed = structure === "nested" ? TIGHTEST : INDEPENDENT;
  if (structure === "one-factor" || problem.rounds === 0 || !problem.families.includes(needed.family)) return false;
  const layout = layoutOf("one-factor", names);
  const loadings = await finished(gaussianLoadings(layout, problem.scores, []), problem);
  const latents = gaussianPosterior(layout, loadings, problem.scores);
  const { links } = await selectLinks({ layout, links: [], latents }, problem, "medians");
  const model = { layout, links: links.map((link) => copulaOf(link, link.at)) };
  const rough = await finished(exactMerit(model, problem), problem);
  return rough + ROUGHNESS.least + ROUGHNESS.share * Math.abs(rough) > merit;
}

/** A one-factor estimate, written in the structure of another. */
export function embedded(single: State, { layout, links }: State): State {
  const [common] = single.latents;
  const isNested = layout.structure === "nested";
  const unknown = emptyLatent(common.mean.length);
  unknown.spread.fill(1);
  return {
    layout,
    links: links.map((_, k) => single.links[k] ?? (isNested ? TIGHTEST : INDEPENDENT)),
    latents: [common, ...layout.groups.map(() => (isNested ? common : unknown))],
  };
}
