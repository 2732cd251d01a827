/** From a plan to an estimate: the search, the posterior around its answer and, if asked, maximum likelihood. */
import { orderByContent } from "../../column-order.js";
import { layoutOf } from "../layout.js";
import type { Plan } from "../options.js";
import { searchLinks } from "../search/race.js";
import { linkSummaries, type Reading } from "../summary.js";
import { variationalBayes } from "./algorithm.js";
import { gaussianPosterior, loadingsOf } from "./gaussian-start.js";
import { maximumLikelihood } from "./likelihood.js";
import { withStartingSpread } from "./link.js";
import { embedded, exactMerit, oneFactorMayWin } from "./one-factor-case.js";
import { finished, type Problem } from "./problem.js";
import { reorderedLayout, reorderedLinks, reorderedState } from "./reorder.js";
import { oriented, type State } from "./state.js";
import { around } from "./variational.js";

export interface Estimate {
  readonly state: State;
  readonly reading: Reading;
  readonly elbo: readonly number[];
  /** The log-likelihood less half the penalty of BIC, or about that. */
  readonly merit: number;
  /** Whether the last climb ended at a maximum. */
  readonly settled: boolean;
  /** Whether maximum likelihood found no standard errors. */
  readonly flat?: boolean;
  readonly starts?: number;
  readonly disagreement?: number;
  /** Whether the one-factor copula was the best case of the structure. */
  readonly isOneFactor?: boolean;
}

/** The data, and the means to pause. */
export type Setting = Pick<Problem, "scores" | "pause" | "inner">;

async function searched({ layout, search, start, method, isBare }: Plan, problem: Problem): Promise<Estimate> {
  if (search === "elbo") {
    const { state, elbo, converged } = await variationalBayes(layout, problem, start);
    return { state, reading: "means", elbo, merit: elbo.at(-1) as number, settled: converged };
  }
  const { links, ...found } = await finished(searchLinks(layout, problem, start?.links), problem);
  const latents = gaussianPosterior(layout, loadingsOf(layout, links), problem.scores);
  const rough = { layout, links: links.map(withStartingSpread), latents };
  const { state, elbo } =
    isBare && method === "variational" ? { state: rough, elbo: [] } : await finished(around(rough, problem), problem);
  return { ...found, state: oriented(state), reading: "mode", elbo };
}

async function byMethod(plan: Plan, setting: Setting): Promise<Estimate> {
  const problem = { ...plan, ...setting };
  const found = await searched(plan, problem);
  if (plan.method === "variational") return found;
  const { state, converged, flat } = await finished(maximumLikelihood(found.state, problem), problem);
  return { ...found, state, reading: "maximum", settled: converged, flat };
}

async function noWorseThanOneFactor(plan: Plan, setting: Setting): Promise<Estimate> {
  const problem = { ...plan, ...setting };
  const found = await byMethod(plan, setting);
  if (!(await oneFactorMayWin(plan.layout, found.merit, problem))) return found;
  const layout = layoutOf("one-factor", plan.layout.names);
  const single = await byMethod({ ...plan, layout, search: "elbo", start: undefined, unlinked: [] }, setting);
  const simple = { ...found, ...single, state: embedded(single.state, found.state), isOneFactor: true };
  const meritOf = ({ state, reading }: Estimate): Promise<number> => {
    const links = linkSummaries(state, reading).map(({ copula }) => copula);
    return finished(exactMerit({ layout: state.layout, links }, problem), problem);
  };
  return (await meritOf(simple)) > (await meritOf(found)) ? simple : found;
}

/** The variables are estimated in an order that their values decide, and then put back. */
export async function estimateModel(plan: Plan, setting: Setting): Promise<Estimate> {
  const order = orderByContent(setting.scores);
  const layout = reorderedLayout(plan.layout, order);
  const start = plan.start && {
    layout: reorderedLayout(plan.start.layout, order),
    links: reorderedLinks(plan.start.links, plan.layout, layout),
  };
  const found = await noWorseThanOneFactor(
    { ...plan, layout, start, unlinked: plan.unlinked.map((old) => order.indexOf(old)) },
    { ...setting, scores: order.map((old) => setting.scores[old]) },
  );
  return { ...found, state: reorderedState(found.state, plan.layout.names) };
}
