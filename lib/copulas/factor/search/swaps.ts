/**
 * Proposes changes of family, judged on the integrated likelihood.
 *
 * A new family rarely wins alone, because the other links have bent to suit the old one. Let δ be the change in each
 * row's log-density, and S the rows' scores. By the information identity the gradient after the change is about −S′δ,
 * so a Newton step regains half the sum of squares that S explains of δ. Two changes together lose the product of what
 * it leaves unexplained. That prices every set of changes from one pass over the data for each.
 */
import { addMultiple, argMax, dot, range, sum } from "../../../numerics/vectors.js";
import { coordinatesOf, estimationOf, insidePrior, type Link, tauOf } from "../estimation/link.js";
import { isSameFamily, startsOf } from "../estimation/pair-selection.js";
import { exchanged, withTau } from "./moves.js";
import { freeCoordinates, Information, moved, type NewtonOptions, shifted } from "./newton.js";
import type { Change, Point, Surface } from "./surface.js";

/** What a search may choose, and how far it may move. */
export interface SearchSpace extends Pick<NewtonOptions, "ceilings" | "damping"> {
  readonly families: readonly string[];
  /** Whether strong second links are also tried weaker. */
  readonly eases: boolean;
  /** Which of a family's trial shapes are tried. */
  readonly shapes: "early" | "late";
  /** For each variable, and each group of a nested copula, the positions of its links that may change. */
  readonly positions: readonly (readonly number[])[];
}

export interface Proposal {
  readonly links: readonly Link[];
  /** The rise in merit that it promises. */
  readonly gain: number;
  /** Names the families that it brings in. */
  readonly key: string;
}

interface Swap {
  readonly changes: readonly Change[];
  /** The rise in merit before the other links adapt, and after. */
  readonly direct: number;
  readonly gain: number;
  /** δ, with its outliers tamed. */
  readonly change: Float64Array;
  /** L⁻¹S′δ. */
  readonly explained: Float64Array;
}

/** A rival's strength and shape are multiples of these. */
const NOTCH = [0.02, 0.05];
/** A link with a weaker τ is tried at this one, with both signs. */
const WEAK = 0.06;
/** A second link this strong may be making up for a wrong family, so others are also tried at this share of its τ. */
const STRONG = 0.5;
const EASED = 0.82;
const OUTLIER = 2;
/** Only the best swaps are combined. */
const SHORTLIST = 40;
const SEEDS = 12;

/** The log-likelihood less half the penalty of BIC. */
export function meritOf({ logLikelihood, scores }: Point, rows: number): number {
  return logLikelihood - 0.5 * scores.length * Math.log(rows);
}

function rounded(link: Link): Link {
  return {
    ...link,
    at: coordinatesOf(link).map((c, j) => insidePrior(c, Math.round(link.at[j] / NOTCH[j]) * NOTCH[j])),
  };
}

function rivalsOf(link: Link, { families, shapes, eases }: SearchSpace, isSecond: boolean): Link[] {
  const tau = tauOf(link);
  const isEased = eases && isSecond && Math.abs(tau) > STRONG;
  const taus = Math.abs(tau) < WEAK ? [WEAK, -WEAK] : isEased ? [tau, EASED * tau] : [tau];
  return families
    .flatMap((family) => (family === "independence" ? [0] : taus).flatMap((own) => startsOf(family, own)))
    .filter((rival) => !isSameFamily(rival, link))
    .flatMap(
      (rival) =>
        estimationOf(rival)?.trialShapes?.[shapes].map((shape) => ({ ...rival, at: [rival.at[0], shape] })) ?? rival,
    )
    .map(rounded);
}

/** Another family for one link; or the families of a variable's two links exchanged, with or without their strengths. */
function candidates(links: readonly Link[], positions: readonly number[], space: SearchSpace): Change[][] {
  const singles = positions.flatMap((position, level) =>
    rivalsOf(links[position], space, level > 0).map((link) => [{ position, link }]),
  );
  if (positions.length < 2) return singles;
  const [first, second] = positions.map((position) => links[position]);
  if (isSameFamily(first, second)) return singles;
  const pairs = [exchanged(first, second), [withTau(second, tauOf(first)), withTau(first, tauOf(second))]];
  return [...singles, ...pairs.map((pair) => pair.map((link, k) => ({ position: positions[k], link: rounded(link) })))];
}

/** Adds to one swap the others that raise the total, best first. */
function grown(seed: number, swaps: readonly Swap[], overlap: (a: number, b: number) => number): [number[], number] {
  const chosen: number[] = [];
  const gains = swaps.map(({ gain }) => gain);
  let total = 0;
  for (let next = seed; next >= 0; ) {
    chosen.push(next);
    total += gains[next];
    for (const [k, { changes }] of swaps.entries()) {
      const clash = changes.some((a) => swaps[next].changes.some((b) => a.position === b.position));
      gains[k] = clash ? -Infinity : gains[k] - overlap(k, next);
    }
    const best = Math.max(...gains);
    next = best > 0 ? gains.indexOf(best) : -1;
  }
  return [chosen, total];
}

/** Sets of swaps and single ones, in the order in which to try them. Yields after each link. */
export function* proposals(surface: Surface, point: Point, space: SearchSpace): Generator<void, Proposal[]> {
  const { links, scores } = point;
  const free = freeCoordinates(point, space.ceilings);
  const information = new Information(point, free, space.damping);
  const owners = links.flatMap((link, position) => link.at.map((_, j) => ({ position, j })));
  const replace = surface.replacements(point);
  const slope = information.whitened(free.map((p) => sum(scores[p])));
  const all: Swap[] = [];
  for (const positions of space.positions) {
    const axes = free.flatMap((p, f) =>
      positions.includes(owners[p].position)
        ? [{ ...owners[p], axis: information.whitened(free.map((_, e) => +(e === f))) }]
        : [],
    );
    for (const changes of candidates(links, positions, space)) {
      const exact = replace(changes);
      const added = sum(changes.map(({ position, link }) => link.at.length - links[position].at.length));
      const direct = sum(exact) - 0.5 * added * Math.log(surface.rows);
      const change = exact.map((value) => value / Math.sqrt(1 + (value * value) / OUTLIER ** 2));
      if (!(direct + 0.5 * dot(change, change) > -8)) continue;
      const explained = information.whitened(free.map((p) => dot(scores[p], change)));
      // A coordinate that the new family lacks regains nothing.
      for (const { axis, position, j } of axes) {
        if (changes.some((own) => own.position === position && j >= own.link.at.length))
          addMultiple(explained, -dot(axis, explained) / dot(axis, axis), axis);
      }
      all.push({
        changes,
        direct,
        change,
        explained,
        gain: direct + 0.5 * dot(explained, explained) - dot(slope, explained),
      });
    }
    yield;
  }
  const swaps = all.sort((a, b) => b.gain - a.gain).slice(0, Math.max(SHORTLIST, 2 * links.length));
  const known = new Map<number, number>();
  const overlap = (a: number, b: number): number => {
    const key = Math.min(a, b) * swaps.length + Math.max(a, b);
    const value = known.get(key) ?? dot(swaps[a].change, swaps[b].change) - dot(swaps[a].explained, swaps[b].explained);
    known.set(key, value);
    return value;
  };
  const seeds = range(0, Math.min(SEEDS, swaps.length));
  const alone = (k: number): [number[], number] => [[k], swaps[k].gain];
  const together = seeds.map((seed) => grown(seed, swaps, overlap)).sort((a, b) => b[1] - a[1]);
  const surest = argMax(swaps.map(({ direct }) => direct));
  // The promises of sets share their errors, so single swaps come between them, and first the one that cannot fail.
  const sets = seeds.flatMap((k) => [
    together[k],
    ...(k === 0 && swaps[surest].direct > 0 ? [alone(surest)] : []),
    alone(k),
  ]);
  const proposed = sets.map(([chosen, gain]): Proposal => {
    const members = chosen.flatMap((k) => swaps[k].changes).sort((a, b) => a.position - b.position);
    const gradient = slope.slice();
    for (const k of chosen) addMultiple(gradient, -1, swaps[k].explained);
    const next = moved(links, free, information.coloured(gradient), 1, space.ceilings);
    for (const { position, link } of members) {
      const shift =
        links[position].at.length > 0 ? Math.abs(tauOf(next[position])) - Math.abs(tauOf(links[position])) : 0;
      const at = coordinatesOf(link).map((c, j) =>
        insidePrior(c, link.at[j] + (j > 0 ? 0 : Math.sign(link.at[0]) * shift)),
      );
      next[position] = { ...link, at };
    }
    return {
      links: shifted(next, space.ceilings),
      gain,
      key: members.map(({ position, link }) => `${position} ${link.family} ${link.rotation}`).join(),
    };
  });
  return proposed.filter(({ key }, k) => proposed.findIndex((other) => other.key === key) === k);
}
