/** The search for the highest of the likelihood's many peaks. */

import { type Minimum, minimize, type SmoothObjective } from "../numerics/minimize.js";
import { range, sum } from "../numerics/vectors.js";
import { defineJob } from "../runtime/job.js";
import { runJobs } from "../runtime/pool.js";
import type { Task } from "../runtime/progress.js";
import { RegimeFilter, type Sample } from "./filter.js";
import {
  boundsOf,
  type Layout,
  layoutOf,
  pack,
  type Regimes,
  type Specification,
  type SwitchingPart,
  unpack,
} from "./model.js";
import { type Autoregression, lagStarts, singleRegime, splitStarts } from "./starts.js";

/** Rounds of a contest among the starts: each climbs this many iterations, and the best few go on. */
type Rounds = readonly { readonly iterations: number; readonly survivors: number }[];
const WIDE: Rounds = [
  { iterations: 25, survivors: 3 },
  { iterations: 500, survivors: 3 },
];
const NARROW: Rounds = [
  { iterations: 10, survivors: 2 },
  { iterations: 500, survivors: 1 },
];
const TOLERANCE = 1e-7;
/** Up to this many rows, peaks are many and starts are cheap. */
const SHORT_SAMPLE = 1000;
/** Below this many rows times the cost of one, a model stays on the calling thread. */
const WORTH_THREADS = 30_000;

/** Minus the log-likelihood per row. */
export function objectiveOf(layout: Layout, sample: Sample): SmoothObjective {
  const filter = new RegimeFilter(layout, sample);
  const rows = sum(sample.usable);
  return (x, gradient) => {
    const regimes = unpack(layout, x);
    const logLikelihood = filter.forward(regimes);
    filter.backward(regimes, gradient);
    for (let i = 0; i < gradient.length; i++) gradient[i] /= -rows;
    return -logLikelihood / rows;
  };
}

/** Rough standard errors, times √n: a rarely visited regime's parameters are loosely determined. */
function spreadsAt(layout: Layout, x: Float64Array): Float64Array {
  const regimes = unpack(layout, x);
  const information = new Float64Array(layout.size);
  regimes.forEach(({ ar, sigma, stay }, s) => {
    const slots = layout.slots[s];
    const share = Math.max(0.005, (1 - regimes[1 - s].stay) / (2 - regimes[0].stay - regimes[1].stay));
    const leverage = layout.meanForm ? (1 - sum(ar)) ** 2 + 0.05 : 1;
    information[slots.level] += (share * leverage) / sigma ** 2;
    for (const slot of slots.ar)
      information[slot] += share * (layout.switching.includes("variance") ? 5 : 1 / sigma ** 2);
    information[slots.sigma] += 2 * share;
    information[slots.stay] += Math.max(0.002, share * stay * (1 - stay));
  });
  return information.map((value) => 1 / Math.sqrt(value));
}

/** The sets with one switching part fewer whose models this one contains. */
function smallerSets(switching: readonly SwitchingPart[]): SwitchingPart[][] {
  // Switching AR terms around one intercept imply two means, but not Hamilton's dynamics.
  const contained = (part: SwitchingPart): boolean => !(part === "mean" && switching.includes("ar"));
  const sets = switching.filter(contained).map((part) => switching.filter((other) => other !== part));
  return sets.filter((set) => set.length > 0);
}

const keyOf = ({ lags, switching }: Specification): string => `${lags} ${switching.join()}`;

function nestedIn({ lags, switching }: Specification): Specification[] {
  const fewerParts = smallerSets(switching).map((set) => ({ lags, switching: set }));
  const fewerLags = lags > 1 || (lags === 1 && !switching.includes("ar")) ? [{ lags: lags - 1, switching }] : [];
  return [...fewerLags, ...fewerParts];
}

/** The model and all that it nests, each after those that it nests. */
function withNestedModels(top: Specification, models = new Map<string, Specification>()): Map<string, Specification> {
  for (const nested of nestedIn(top)) if (!models.has(keyOf(nested))) withNestedModels(nested, models);
  return models.set(keyOf(top), top);
}

/** A nested model's estimate as a start for a larger one. */
function promoted(from: Layout, to: Layout, x: Float64Array): Regimes {
  const regimes = unpack(from, x);
  if (from.meanForm === to.meanForm) return regimes;
  const level = regimes[0].level / (1 - sum(regimes[0].ar));
  return [
    { ...regimes[0], level },
    { ...regimes[1], level },
  ];
}

/** The best few that are not the same peak. */
function bestDistinct(found: readonly Minimum[], count: number): Minimum[] {
  const sorted = found.filter(({ value }) => Number.isFinite(value)).sort((a, b) => a.value - b.value);
  return sorted.filter(({ value }, i) => i === 0 || value - sorted[i - 1].value > 1e-6).slice(0, count);
}

interface Climb extends Pick<Search, "sample" | "leastSigma"> {
  readonly layout: Layout;
  readonly iterations: number;
}

/** The job of one start. */
function* climbFrom(
  start: Float64Array,
  { layout, sample, leastSigma, iterations }: Climb,
): Generator<number, Minimum> {
  const settings = { ...boundsOf(layout, leastSigma), tolerance: TOLERANCE, iterations };
  const run = minimize(objectiveOf(layout, sample), start, { ...settings, spreads: spreadsAt(layout, start) });
  for (let iteration = 1; ; iteration++) {
    const state = run.next();
    if (state.done) return state.value;
    yield iteration / iterations;
  }
}

const climbJob = defineJob(import.meta.url, climbFrom);

export interface Search {
  readonly sample: Sample;
  /** The one-regime model for each number of lags. */
  readonly bases: readonly Autoregression[];
  readonly leastSigma: number;
}

/**
 * Fits every nested model first, on the same rows, and starts each larger model from their peaks as well
 * as afresh. So a model never fits worse than one that it nests. Returns the best peak for each number of lags.
 */
export async function searchPeaks(
  top: Specification,
  { sample, bases, leastSigma }: Search,
  task: Task,
  threads?: number,
): Promise<Map<number, Minimum>> {
  const models = [...withNestedModels(top).values()].map(layoutOf);
  const costs = models.map(({ meanForm, lags }) => 8 + (meanForm ? 2 ** lags : 0));
  const peaks = new Map<string, Minimum[]>();

  for (const [position, layout] of models.entries()) {
    const inherited = nestedIn(layout).flatMap((nested) =>
      (peaks.get(keyOf(nested)) ?? []).map(({ x }) => promoted(layoutOf(nested), layout, x)),
    );
    const base = bases[layout.lags];
    // Other large models inherit enough: a start from each model that they nest.
    const wide =
      layout.lags <= 2 || base.values.length <= SHORT_SAMPLE || ["mean", "intercept"].includes(layout.switching.join());
    const fresh = wide
      ? [...splitStarts(layout, base), ...inherited.slice(0, 1).flatMap((best) => lagStarts(layout, best))]
      : [];
    let starts = [...inherited, singleRegime(layout, base), ...fresh].map((start) => pack(layout, start));

    const rounds = wide ? WIDE : NARROW;
    for (const [round, { iterations, survivors }] of rounds.entries()) {
      const [from, to] = [round, round + 1].map(
        (part) => (sum(costs.slice(0, position)) + (costs[position] * part) / rounds.length) / sum(costs),
      );
      const ends = await runJobs(climbJob, starts, {
        ...task.part(from, to),
        shared: { layout, sample, leastSigma, iterations },
        threads,
        small: costs[position] * sample.y.length < WORTH_THREADS,
      });
      const best = bestDistinct(ends, survivors);
      peaks.set(keyOf(layout), best);
      starts = best.map(({ x }) => x);
    }
  }

  const byLags = range(0, top.lags + 1).flatMap((lags) => {
    const best = peaks.get(keyOf({ ...top, lags }))?.[0];
    return best ? [[lags, best] as const] : [];
  });
  return new Map(byLags);
}
