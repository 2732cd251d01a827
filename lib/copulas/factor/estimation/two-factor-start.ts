/** Gaussian links leave the angle of two factors open, and under other links the ELBO has several maxima along it. */
import { range } from "../../../numerics/vectors.js";
import { type Layout, layoutOf } from "../layout.js";
import { gaussianLoadings, gaussianPosterior, loadingsOf, turned } from "./gaussian-start.js";
import { type Link, linkNear, tauOf } from "./link.js";
import { finished, type Problem } from "./problem.js";
import { selectLinks } from "./selection.js";
import type { State } from "./state.js";
import { probe, type Trace } from "./variational.js";

const ANGLES = 8;
const FINALISTS = 3;
/** The starts are compared on about this many rows. */
const SAMPLE = { rowsPerVariable: 5, leastRows: 300 };
/** Of the split start's second links. */
const SPLIT_CORRELATION = 0.4;

/**
 * The one-factor copula with a second factor on which all load alike. Correlations cannot tell such factors apart,
 * so the Gaussian fit misses them, but links with unlike tails can.
 */
async function splitStart(layout: Layout, problem: Problem): Promise<State> {
  const single = layoutOf("one-factor", layout.names);
  const loadings = await finished(gaussianLoadings(single, problem.scores, []), problem);
  const latents = gaussianPosterior(single, loadings, problem.scores);
  const first = (await selectLinks({ layout: single, links: [], latents }, problem, "medians")).links;
  const second = first.map((link) =>
    linkNear({ family: "t", parameters: [Math.sign(tauOf(link)) * SPLIT_CORRELATION, 7] }),
  );
  const links = [...first, ...second];
  return { layout, links, latents: gaussianPosterior(layout, loadingsOf(layout, links), problem.scores) };
}

function bestFirst(runs: readonly Trace[]): State[] {
  return runs.toSorted((a, b) => (b.elbo.at(-1) as number) - (a.elbo.at(-1) as number)).map(({ state }) => state);
}

/** Tries angles all round, briefly and on some of the rows, then the best on all rows. It gives the winner's links. */
export async function twoFactorLinks(layout: Layout, whole: Problem): Promise<readonly Link[]> {
  const rows = Math.max(SAMPLE.leastRows, SAMPLE.rowsPerVariable * layout.names.length);
  const stride = Math.max(1, Math.round(whole.scores[0].length / rows));
  const problem = { ...whole, scores: whole.scores.map((column) => column.filter((_, t) => t % stride === 0)) };
  const loadings = await finished(gaussianLoadings(layout, whole.scores, []), whole);

  const heats: Trace[] = [];
  for (const k of range(0, ANGLES)) {
    const latents = gaussianPosterior(layout, turned(loadings, (k * Math.PI) / ANGLES), problem.scores);
    heats.push(
      await finished(probe(await selectLinks({ layout, links: [], latents }, problem, "medians"), problem, 2), whole),
    );
  }
  const split = await finished(probe(await splitStart(layout, problem), problem, 3), whole);
  const finals: Trace[] = [];
  for (const { links } of [...bestFirst(heats).slice(0, FINALISTS), split.state]) {
    const latents = gaussianPosterior(layout, loadingsOf(layout, links), whole.scores);
    const { state } = await finished(probe({ layout, links, latents }, whole, 2), whole);
    finals.push(await finished(probe(await selectLinks(state, whole, "draw"), whole, 3), whole));
  }
  return bestFirst(finals)[0].links;
}
