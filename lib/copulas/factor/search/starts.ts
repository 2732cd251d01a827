/** Where the search begins. Correlations hardly tell two factors apart, so each start shares them out in another way. */
import { seededRandom } from "../../../numerics/random.js";
import { range, sum } from "../../../numerics/vectors.js";
import { tauOfCorrelation } from "../../pair/families/elliptical.js";
import { anchored, gaussianLoadings, type Loadings, turned } from "../estimation/gaussian-start.js";
import { coordinatesOf, INDEPENDENT, insidePrior, type Link, tauOf } from "../estimation/link.js";
import { startsOf } from "../estimation/pair-selection.js";
import type { Problem } from "../estimation/problem.js";
import { hasSecondLinks, type Layout, layoutOf } from "../layout.js";

const ANGLES = 6;
/** The common factor starts as nearly the own factor of each of this many groups, the largest first. */
const LEADING_GROUPS = 3;
const NEARLY_ALL = 0.97;
/** The correlation of a second link of which nothing is assumed. */
const MODERATE = 0.5;
/** A second link with a stronger τ has made one variable into the factor, which factor analysis calls a Heywood case. */
const HEYWOOD = 0.82;
/** The order in which a start prefers families. The symmetric come first, because they favour neither tail. */
const NEUTRAL: readonly string[] = ["gaussian", "t", "frank", "gumbel", "clayton", "joe"];

export function neutralLink(tau: number, families: readonly string[]): Link {
  const offered = [...NEUTRAL, ...families].filter((family) => families.includes(family));
  const [link] = startsOf(offered.find((family) => family !== "independence") ?? "independence", tau);
  return { ...link, at: coordinatesOf(link).map((coordinate, j) => insidePrior(coordinate, link.at[j])) };
}

function linksOf(
  { structure }: Layout,
  { common, own, nesting }: Loadings,
  { families, unlinked }: Pick<Problem, "families" | "unlinked">,
): Link[] {
  const link = (rho: number): Link => neutralLink(tauOfCorrelation(rho), families);
  if (structure === "nested") return [...own, ...nesting].map(link);
  const second = own.map((b, i) => (unlinked.includes(i) ? INDEPENDENT : link(b / Math.sqrt(1 - common[i] ** 2))));
  return [...common.map(link), ...second];
}

/**
 * The likelihood is nearly flat at a Heywood case, so a climb does not leave it. This gives the links with the second
 * ones of every such group moderate again, or undefined if there is none.
 */
export function withoutHeywoodCases(
  { structure, groupOf }: Layout,
  links: readonly Link[],
  { families, unlinked }: Problem,
): Link[] | undefined {
  const seconds = hasSecondLinks(structure) ? links.slice(groupOf.length) : [];
  const stuck = groupOf.filter((_, i) => i < seconds.length && Math.abs(tauOf(seconds[i])) > HEYWOOD);
  if (stuck.length === 0) return undefined;
  return links.map((link, k) => {
    const i = k - groupOf.length;
    if (!stuck.includes(groupOf[i]) || unlinked.includes(i)) return link;
    const side = sum(seconds.map((other, j) => (groupOf[j] === groupOf[i] ? tauOf(other) * tauOf(links[j]) : 0)));
    const sign = Math.abs(tauOf(link)) > 0.1 ? tauOf(link) : side * tauOf(links[i]);
    return neutralLink(tauOfCorrelation(sign < 0 ? -MODERATE : MODERATE), families);
  });
}

/** The maximum among Gaussian links. */
export function gaussianLinks(layout: Layout, loadings: Loadings, { unlinked }: Problem): Link[] {
  const [fixed, ...anchor] = layout.structure === "two-factor" ? anchored(loadings) : ([loadings] as const);
  return linksOf(layout, fixed, { families: ["gaussian"], unlinked: [...unlinked, ...anchor] });
}

/** Each variable keeps what the factors explain of it, and the common factor takes the given share of its loading. */
function shared({ common, own, nesting }: Loadings, shareOf: (i: number) => number): Loadings {
  const sizes = common.map((a, i) => (a < 0 ? -1 : 1) * Math.hypot(a, own[i]));
  return {
    common: sizes.map((size, i) => size * shareOf(i)),
    own: sizes.map((size, i) => size * Math.sqrt(1 - shareOf(i) ** 2)),
    nesting,
  };
}

/** Angles all round, from that at which the first factor explains most; and one factor split into two alike. */
function twoFactorLoadings(loadings: Loadings, single: Loadings): Loadings[] {
  const { common, own } = loadings;
  const across = sum(common.map((a, i) => 2 * a * own[i]));
  const principal = 0.5 * Math.atan2(across, sum(common.map((a, i) => a * a - own[i] * own[i])));
  const angles = range(0, ANGLES).map((k) => turned(loadings, principal + (k * Math.PI) / ANGLES));
  const splits = [
    shared(single, () => 0.9),
    shared(single, () => 0.75),
    shared(angles[0], () => 0.9),
    shared(angles[0], () => 0.7),
  ];
  return [splits[0], ...angles, ...splits.slice(1)];
}

function leadersOf({ groups, groupOf }: Layout): number[] {
  const sizes = groups.map((_, g) => groupOf.filter((own) => own === g).length);
  return range(0, groups.length)
    .sort((g, h) => sizes[h] - sizes[g])
    .slice(0, LEADING_GROUPS);
}

function biFactorLoadings(layout: Layout, loadings: Loadings): Loadings[] {
  const { groups, groupOf } = layout;
  const { common, own } = loadings;
  const shares = groups.map((_, g) => {
    const members = range(0, common.length).filter((i) => groupOf[i] === g);
    const whole = sum(members.map((i) => Math.hypot(common[i], own[i])));
    return Math.min(NEARLY_ALL, sum(members.map((i) => Math.abs(common[i]))) / whole || 0);
  });
  const ledBy = (g: number): Loadings =>
    shared(loadings, (i) => (groupOf[i] === g ? NEARLY_ALL : (shares[groupOf[i]] * shares[g]) / NEARLY_ALL));
  const even = Math.exp(sum(shares.map(Math.log)) / shares.length);
  const alike = { ...loadings, own: common.map((a) => (a < 0 ? -1 : 1) * MODERATE * Math.sqrt(1 - a * a)) };
  return [alike, loadings, shared(loadings, () => even), ...leadersOf(layout).map(ledBy)];
}

function nestedLoadings(layout: Layout, loadings: Loadings): Loadings[] {
  const { nesting } = loadings;
  const ledBy = (g: number): Loadings => ({
    ...loadings,
    nesting: nesting.map((phi, h) => (h === g ? NEARLY_ALL : phi * Math.max(-1, Math.min(1, nesting[g] / NEARLY_ALL)))),
  });
  return [loadings, ...leadersOf(layout).slice(0, 2).map(ledBy)];
}

/** The loadings, moved by chance in a way that changes the correlations little. */
function shaken({ structure, groups, groupOf }: Layout, loadings: Loadings, uniform: () => number): Loadings {
  if (structure === "two-factor") return turned(loadings, Math.PI * uniform());
  const shares = groups.map(() => 0.3 + (NEARLY_ALL - 0.3) * uniform());
  return structure === "nested"
    ? { ...loadings, nesting: loadings.nesting.map((phi, g) => Math.sign(phi) * shares[g]) }
    : shared(loadings, (i) => shares[groupOf[i]]);
}

/** The structure's own starts, which need no seed. If more are asked for, the rest have loadings and families by chance. */
export function* startingLinks(layout: Layout, loadings: Loadings, problem: Problem): Generator<void, Link[][]> {
  const { structure, names } = layout;
  const fixed =
    structure === "two-factor"
      ? twoFactorLoadings(loadings, yield* gaussianLoadings(layoutOf("one-factor", names), problem.scores, []))
      : (structure === "nested" ? nestedLoadings : biFactorLoadings)(layout, loadings);
  const { uniform } = seededRandom(problem.seed);
  const symmetric = NEUTRAL.slice(0, 3).filter((family) => problem.families.includes(family));
  return range(0, problem.starts ?? fixed.length).map((k) => {
    if (k < fixed.length) return linksOf(layout, fixed[k], problem);
    const families = symmetric.length > 0 ? [symmetric[Math.floor(uniform() * symmetric.length)]] : problem.families;
    return linksOf(layout, shaken(layout, fixed[k % fixed.length], uniform), { ...problem, families });
  });
}
