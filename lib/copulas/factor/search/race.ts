/**
 * The search for the links with the lowest BIC, on the likelihood with the factors integrated out. Many starts climb a
 * little on a coarse grid and some of the rows. The best go on with all rows, and the winner ends on a fine grid.
 */
import { range } from "../../../numerics/vectors.js";
import { gaussianLoadings, loadingsOf } from "../estimation/gaussian-start.js";
import { estimationOf, INDEPENDENT, type Link, tauOf } from "../estimation/link.js";
import type { Problem } from "../estimation/problem.js";
import { hasSecondLinks, type Layout } from "../layout.js";
import { gridOf, narrowestPosterior, type Resolution } from "./grid.js";
import { improve, type LocalMaximum, type SearchLimits } from "./improve.js";
import { withFactorsExchanged } from "./moves.js";
import { NestedSurface } from "./nested.js";
import { shifted } from "./newton.js";
import { gaussianLinks, neutralLink, startingLinks, withoutHeywoodCases } from "./starts.js";
import type { Point, Surface } from "./surface.js";
import { meritOf, type SearchSpace } from "./swaps.js";
import { TwoLevelSurface } from "./two-level.js";

export interface Found {
  readonly links: readonly Link[];
  /** The log-likelihood less half the penalty of BIC. */
  readonly merit: number;
  /** Whether the last climb ended at a maximum, and not for want of steps. */
  readonly settled: boolean;
  readonly starts: number;
  /** By how much the second best start ended above the best, in BIC. Undefined after a single start. */
  readonly disagreement?: number;
}

/** Starts that end this close in BIC have reached the same maximum, or one as good. */
export const AGREEMENT: number = 10;

interface Stage extends Resolution, SearchLimits {}

/**
 * In the two heats, no link after the first level has a stronger τ. While families are still wrong, such a link runs to
 * its bound and stays there.
 */
const CEILINGS = [0.6, 0.75];

const HEATS: Stage = { spacing: 2.2, mesh: 0.25, slight: 1e-4, rounds: 2, steps: 4, tolerance: 0.4, trials: 3 };
const FINALS: Stage = { spacing: 1.9, mesh: 0.2, slight: 3e-5, rounds: 12, steps: 8, tolerance: 0.2, trials: 4 };
const POLISH: Stage = { spacing: 1.4, mesh: 0.125, slight: 1e-5, rounds: 12, steps: 25, tolerance: 0.05, trials: 7 };
/** The heats use about this many rows. */
const HEAT_ROWS = 500;
/** About half the information that a row has on a link's strength. */
const DAMPING = 1;
/** The starts that run a second heat, and may run the finals. */
const finalistsAmong = (starts: number): number => Math.max(3, Math.round(0.4 * starts));

function spaceOf({ structure, names, groups }: Layout, { families, unlinked }: Problem, ceiling = 1): SearchSpace {
  const positions = hasSecondLinks(structure)
    ? names.map((_, i) => (unlinked.includes(i) ? [i] : [i, names.length + i]))
    : range(0, names.length + groups.length).map((position) => [position]);
  const ceilings = range(0, positions.flat().length + unlinked.length).map((k) => (k < names.length ? 1 : ceiling));
  return { families, positions, ceilings, damping: 0, eases: false, shapes: "late" };
}

/** One stage's likelihood, and the climb on it. */
class Course {
  readonly surface: Surface;
  private readonly stage: Stage;
  private readonly space: SearchSpace;

  constructor(layout: Layout, problem: Problem, typical: readonly Link[], stage: Stage) {
    const grid = gridOf(layout, problem.scores, narrowestPosterior(layout, loadingsOf(layout, typical)), stage);
    this.surface = new (layout.structure === "nested" ? NestedSurface : TwoLevelSurface)(layout, problem.scores, grid);
    this.stage = { ...stage, rounds: Math.min(stage.rounds, problem.rounds ?? Infinity) };
    this.space = { ...spaceOf(layout, problem), eases: stage === POLISH };
  }

  climb(start: Point, space = this.space, limits: Partial<SearchLimits> = {}): Generator<void, LocalMaximum> {
    const { stage, surface } = this;
    return improve(surface, start, space, {
      ...stage,
      ...limits,
      rounds: Math.min(stage.rounds, limits.rounds ?? Infinity),
    });
  }
}

const bestFirst = <T extends Pick<LocalMaximum, "merit">>(runs: readonly T[]): T[] =>
  runs.toSorted((a, b) => b.merit - a.merit);

/**
 * Under symmetric links the strengths drift to where one factor explains all, and the families that suit the start
 * are never tried. So each start first chooses its families with the strengths held back, and without independence.
 */
function* heats(
  layout: Layout,
  whole: Problem,
  typical: readonly Link[],
  starts: readonly Link[][],
): Generator<void, LocalMaximum[]> {
  const stride = Math.max(1, Math.round(whole.scores[0].length / HEAT_ROWS));
  const problem = { ...whole, scores: whole.scores.map((column) => column.filter((_, t) => t % stride === 0)) };
  const families = whole.families.filter(
    (family) => !whole.families.includes(estimationOf({ family })?.resembles ?? ""),
  );
  const [first, late] = CEILINGS.map((ceiling) => ({
    ...spaceOf(layout, problem, ceiling),
    families,
    shapes: "early" as const,
  }));
  const early = { ...first, families: families.filter((family) => family !== "independence") };
  const course = new Course(layout, problem, shifted(typical, late.ceilings), HEATS);
  const runs: LocalMaximum[] = [];
  for (const links of starts) {
    const start = course.surface.at(shifted(links, early.ceilings));
    const { point } = yield* course.climb(start, { ...early, damping: DAMPING }, { steps: 1 });
    runs.push(yield* course.climb(point, early, { steps: 2, rounds: 1 }));
  }
  const winners: LocalMaximum[] = [];
  for (const { point } of bestFirst(runs).slice(0, finalistsAmong(starts.length)))
    winners.push(yield* course.climb(point, late));
  return bestFirst(winners);
}

const disagreementOf = ([best, next]: readonly LocalMaximum[]): number | undefined =>
  next && 2 * (best.merit - next.merit);

/** The leader of the heats climbs, and then the others that do best on all rows, until two of them agree on the best maximum. */
function* finals(course: Course, winners: readonly LocalMaximum[]): Generator<void, LocalMaximum[]> {
  const { surface } = course;
  const [leader, ...others] = winners.map(({ point: { links } }) => {
    const point = surface.at(links);
    return { point, merit: meritOf(point, surface.rows) };
  });
  let ends: LocalMaximum[] = [];
  for (const { point } of [leader, ...bestFirst(others)]) {
    ends = bestFirst([...ends, yield* course.climb(point)]);
    if (ends.length >= winners.length / 2 && (disagreementOf(ends) ?? Infinity) <= AGREEMENT) break;
  }
  return ends;
}

function* polished(layout: Layout, problem: Problem, links: readonly Link[]): Generator<void, Omit<Found, "starts">> {
  const course = new Course(layout, problem, links, POLISH);
  const { point, merit, settled } = yield* course.climb(course.surface.at(links));
  return { links: point.links, merit, settled };
}

/** The links of an earlier fit, with any that this one does not offer replaced. */
function offered({ names }: Layout, links: readonly Link[], { families, unlinked, rounds }: Problem): readonly Link[] {
  if (rounds === 0) return links;
  return links.map((link, k) => {
    if (unlinked.includes(k - names.length)) return INDEPENDENT;
    return families.includes(link.family) ? link : neutralLink(tauOf(link), families);
  });
}

/** With the links of an earlier fit, it climbs from those alone. */
export function* searchLinks(layout: Layout, problem: Problem, earlier?: readonly Link[]): Generator<void, Found> {
  if (earlier) return { ...(yield* polished(layout, problem, offered(layout, earlier, problem))), starts: 1 };
  const loadings = yield* gaussianLoadings(layout, problem.scores, problem.unlinked);
  const starts = yield* startingLinks(layout, loadings, problem);
  const gaussian = gaussianLinks(layout, loadings, problem);
  const winners = yield* heats(layout, problem, gaussian, starts);
  const course = new Course(layout, problem, winners[0].point.links, FINALS);
  let ends = yield* finals(course, winners);
  // The two factors play different parts, and no climb turns one into the other.
  if (layout.structure === "two-factor") {
    const start = course.surface.at(withFactorsExchanged(ends[0].point.links));
    const held = yield* course.climb(start, { ...spaceOf(layout, problem), damping: DAMPING }, { steps: 2, rounds: 2 });
    if (held.merit > ends[0].merit - AGREEMENT) ends = bestFirst([...ends, yield* course.climb(held.point)]);
  }
  const eased = withoutHeywoodCases(layout, ends[0].point.links, problem);
  if (eased) ends = bestFirst([...ends, yield* course.climb(course.surface.at(eased))]);
  // The Gaussian model is a special case, so the answer must be at least as good.
  if (problem.families.includes("gaussian")) {
    const point = course.surface.at(gaussian);
    const isClose = meritOf(point, course.surface.rows) > ends[0].merit - AGREEMENT;
    if (isClose) ends = bestFirst([...ends, yield* course.climb(point)]);
  }
  const best = yield* polished(layout, problem, ends[0].point.links);
  return { ...best, starts: starts.length, disagreement: disagreementOf(ends) };
}
