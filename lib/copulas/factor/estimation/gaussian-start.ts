/** With Gaussian links every structure is a linear factor model, whose posterior is exact and whose fit by EM is quick. */
import { argMax } from "../../../numerics/vectors.js";
import { correlationOfTau } from "../../pair/families/elliptical.js";
import { hasSecondLinks, type Layout } from "../layout.js";
import { type Link, tauOf } from "./link.js";
import { emptyLatent, type Latent } from "./state.js";

/** Variable i is common[i]·z₀ + own[i]·z_g + noise, and z_g has correlation nesting[g] with z₀. All have unit variance. */
export interface Loadings {
  readonly common: readonly number[];
  readonly own: readonly number[];
  readonly nesting: readonly number[];
}

/** The most that the factors may explain of a variance, which keeps the start inside the prior. */
const MOST_EXPLAINED = 0.97;
const MOST_STEPS = 300;
const SETTLED = 2e-4;

/** Those of the Gaussian links with the same τ. A vine's trees are left out. */
export function loadingsOf({ structure, names, groups }: Layout, links: readonly Link[]): Loadings {
  const rho = links.map((link) => correlationOfTau(tauOf(link)));
  const [first, later] = [rho.slice(0, names.length), rho.slice(names.length)];
  if (structure === "nested") return { common: names.map(() => 0), own: first, nesting: later };
  const own = first.map((a, i) => (hasSecondLinks(structure) ? later[i] * Math.sqrt(1 - a * a) : 0));
  return { common: first, own, nesting: groups.map(() => 0) };
}

/** Turns the two factors of a two-factor model, which leaves its correlations as they are. */
export function turned({ common, own, nesting }: Loadings, angle: number): Loadings {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    common: common.map((a, i) => cos * a + sin * own[i]),
    own: own.map((b, i) => cos * b - sin * common[i]),
    nesting,
  };
}

/** The best explained variable fixes the angle of two Gaussian factors, by loading on the first alone. */
export function anchored(loadings: Loadings): [loadings: Loadings, anchor: number] {
  const { common, own } = loadings;
  const anchor = argMax(common.map((a, i) => Math.hypot(a, own[i])));
  return [turned(loadings, Math.atan2(own[anchor], common[anchor])), anchor];
}

/** The groups' factors are eliminated from each row's precision matrix, which is diagonal apart from its first row. */
export function gaussianPosterior(
  { groupOf }: Layout,
  { common, own, nesting }: Loadings,
  scores: readonly Float64Array[],
): Latent[] {
  const rows = scores[0].length;
  // Until the last loops, `mean` holds the information, `spread` the precision and `coefficient` its cross term.
  const top = emptyLatent(rows);
  const groups = nesting.map((phi) => {
    const latent = emptyLatent(rows);
    latent.spread.fill(1 / (1 - phi * phi));
    latent.coefficient.fill(-phi / (1 - phi * phi));
    return latent;
  });
  top.spread.fill(nesting.reduce((total, phi) => total + (phi * phi) / (1 - phi * phi), 1));
  const spare = emptyLatent(rows);
  scores.forEach((x, i) => {
    const [a, b] = [common[i], own[i]];
    const weight = 1 / (1 - a * a - b * b);
    const { mean, spread, coefficient } = groups[groupOf[i]] ?? spare;
    for (let t = 0; t < rows; t++) {
      if (Number.isNaN(x[t])) continue;
      top.mean[t] += weight * a * x[t];
      top.spread[t] += weight * a * a;
      mean[t] += weight * b * x[t];
      spread[t] += weight * b * b;
      coefficient[t] += weight * a * b;
    }
  });
  for (let t = 0; t < rows; t++) {
    for (const { mean, spread, coefficient } of groups) {
      top.spread[t] -= (coefficient[t] * coefficient[t]) / spread[t];
      top.mean[t] -= (coefficient[t] * mean[t]) / spread[t];
    }
    top.mean[t] /= top.spread[t];
    top.spread[t] = 1 / Math.sqrt(top.spread[t]);
    for (const { mean, spread, coefficient } of groups) {
      mean[t] = (mean[t] - coefficient[t] * top.mean[t]) / spread[t];
      coefficient[t] *= -top.spread[t] / spread[t];
      spread[t] = 1 / Math.sqrt(spread[t]);
    }
  }
  return [top, ...groups];
}

/** The expected correlations of a variable with the common factor and with its group's, and of those two. */
function correlations(x: Float64Array, top: Latent, group: Latent): [common: number, own: number, between: number] {
  let [xx, aa, bb, xa, xb, ab] = [0, 0, 0, 0, 0, 0];
  for (let t = 0; t < x.length; t++) {
    if (Number.isNaN(x[t])) continue;
    const a = top.mean[t];
    const b = group.mean[t];
    xx += x[t] * x[t];
    aa += a * a + top.spread[t] * top.spread[t];
    bb += b * b + group.coefficient[t] * group.coefficient[t] + group.spread[t] * group.spread[t];
    xa += x[t] * a;
    xb += x[t] * b;
    ab += a * b + top.spread[t] * group.coefficient[t];
  }
  return [xa / Math.sqrt(xx * aa), xb / Math.sqrt(xx * bb), ab / Math.sqrt(aa * bb)];
}

function limited(a: number, b: number): [number, number] {
  const shrink = Math.min(1, Math.sqrt(MOST_EXPLAINED / (a * a + b * b)));
  return [a * shrink, b * shrink];
}

function improved(layout: Layout, loadings: Loadings, scores: readonly Float64Array[]): Loadings {
  const { structure, groupOf } = layout;
  const [top, ...groups] = gaussianPosterior(layout, loadings, scores);
  const pairs = scores.map((x, i) => {
    const [a, b, between] = correlations(x, top, groups[groupOf[i]] ?? top);
    if (structure === "nested") return limited(0, b);
    if (!hasSecondLinks(structure) || loadings.own[i] === 0) return limited(a, 0);
    const rest = 1 - between * between;
    return limited((a - between * b) / rest, (b - between * a) / rest);
  });
  return {
    common: pairs.map(([a]) => a),
    own: pairs.map(([, b]) => b),
    nesting: groups.map((group) => (structure === "nested" ? limited(correlations(top.mean, top, group)[2], 0)[0] : 0)),
  };
}

/** Variables in `unlinked` do not load on their group's factor. Yields after each step. */
export function* gaussianLoadings(
  layout: Layout,
  scores: readonly Float64Array[],
  unlinked: readonly number[],
): Generator<void, Loadings> {
  const { structure, names, groups } = layout;
  const [first] = scores;
  // The signs of the covariances with one variable keep a factor with loadings of both signs from starting at zero.
  const signs = scores.map((x) => (x.reduce((total, value, t) => total + (value * first[t] || 0), 0) < 0 ? -1 : 1));
  const own = (i: number): number => (structure === "two-factor" ? 0.2 * Math.cos(2.4 * i) : 0.5 * signs[i]);
  let loadings: Loadings = {
    common: signs.map((sign) => (structure === "nested" ? 0 : 0.5 * sign)),
    own: names.map((_, i) => (groups.length === 0 || unlinked.includes(i) ? 0 : own(i))),
    nesting: groups.map(() => (structure === "nested" ? 0.7 : 0)),
  };
  for (let step = 0; step < MOST_STEPS; step++) {
    const before = Object.values(loadings).flat();
    loadings = improved(layout, loadings, scores);
    const after = Object.values(loadings).flat();
    if (after.every((value, k) => Math.abs(value - before[k]) < SETTLED)) break;
    yield;
  }
  return loadings;
}
