/** What a fit reports of its links and factors. */
import { normalQuantile } from "../../distributions/normal.js";
import { dot, range, sum } from "../../numerics/vectors.js";
import type { LinkFamilyName } from "../pair/family.js";
import { copulaLabel, type PairCopulaSpec } from "../pair/pair-copula.js";
import { familyNamed } from "../pair/registry.js";
import { fromLogit, toLogit } from "./estimation/ascent.js";
import { coordinatesOf, copulaOf, type Link, tauOf } from "./estimation/link.js";
import type { State } from "./estimation/state.js";
import { factorNames, type LinkEnds, linkEnds, linkLabel } from "./layout.js";

export type FactorMethod = "variational" | "likelihood";

/** What an estimate is: the means of the variational posterior, the mode around which that is spread, or maximum likelihood. */
export type Reading = "means" | "mode" | "maximum";

/** A posterior mean or mode, standard deviation and central 95% interval; or an estimate, its standard error and interval. */
export interface Uncertain {
  readonly mean: number;
  readonly sd: number;
  readonly lower: number;
  readonly upper: number;
}

export interface LinkSummary<Family extends string = LinkFamilyName> extends LinkEnds {
  /** At the estimates of its parameters. */
  readonly copula: PairCopulaSpec<Family>;
  readonly tau: Uncertain;
  readonly parameters: Readonly<Record<string, Uncertain>>;
}

/** The posterior distribution of a factor's normal score Φ⁻¹(v) on each date. */
export interface FactorSummary {
  readonly name: string;
  readonly mean: readonly number[];
  readonly sd: readonly number[];
}

const NODES = range(-10, 11).map((k) => k / 2);
const HEIGHTS = NODES.map((z) => Math.exp(-0.5 * z * z));
const WEIGHTS = HEIGHTS.map((height) => height / sum(HEIGHTS));
const EDGES = [-normalQuantile(0.975), normalQuantile(0.975)];

/** A smaller derivative is rounding error. */
const NO_SLOPE = 1e-8;

/**
 * Of a monotone function of a link's coordinates. They move together, along the line on which the function changes
 * fastest for their uncertainty. One that is on its bound has no spread, and stays there.
 */
function summarise(reading: Reading, link: Link, f: (at: readonly number[]) => number): Uncertain {
  const { at, spread, correlation = 0 } = link;
  const coordinates = coordinatesOf(link);
  const [first, second = 0] = coordinates.map(({ prior: [lower, upper] }, j) => {
    if (Number.isNaN(spread[j])) return 0;
    const rise = f(at.with(j, at[j] + 1e-6)) - f(at.with(j, at[j] - 1e-6));
    const perUnit = reading === "maximum" ? 1 : ((at[j] - lower) * (upper - at[j])) / (upper - lower);
    return Math.abs(rise) > 2e-6 * NO_SLOPE ? (perUnit * spread[j] * rise) / 2e-6 : 0;
  });
  const deltaSd = Math.sqrt(first * first + 2 * correlation * first * second + second * second);
  if (deltaSd === 0) return { mean: f(at), sd: NaN, lower: NaN, upper: NaN };
  const line = [first + correlation * second, second + correlation * first].map(
    (part) => (Math.sign(first || second) * part) / deltaSd,
  );
  const shifted = (z: number): number =>
    f(
      coordinates.map((coordinate, j) => {
        const move = z * line[j] * (spread[j] || 0);
        return reading !== "maximum"
          ? fromLogit(coordinate, toLogit(coordinate, at[j]) + move)
          : Math.min(coordinate.search[1], Math.max(coordinate.search[0], at[j] + move));
      }),
    );
  const [lower, upper] = EDGES.map(shifted).sort((a, b) => a - b);
  if (reading === "maximum") return { mean: f(at), sd: deltaSd, lower, upper };
  const values = NODES.map(shifted);
  const mean = dot(WEIGHTS, values);
  const sd = Math.sqrt(sum(values.map((value, k) => WEIGHTS[k] * (value - mean) ** 2)));
  return { mean: reading === "mode" ? f(at) : mean, sd, lower, upper };
}

export function linkSummaries({ layout, links }: State, reading: Reading): LinkSummary<string>[] {
  return linkEnds(layout).map((ends, k) => {
    const link = links[k];
    const { family, rotation } = link;
    const parameters = coordinatesOf(link).map((_, j) =>
      summarise(reading, link, (at) => copulaOf(link, at).parameters[j]),
    );
    return {
      ...ends,
      copula: { family, rotation, parameters: parameters.map(({ mean }) => mean) },
      tau:
        family === "independence"
          ? { mean: 0, sd: 0, lower: 0, upper: 0 }
          : summarise(reading, link, (at) => tauOf(link, at)),
      parameters: Object.fromEntries(familyNamed(family).parameters.map(({ name }, j) => [name, parameters[j]])),
    };
  });
}

export function factorSummaries({ layout, latents }: State): FactorSummary[] {
  return factorNames(layout).map((name, f) => ({
    name,
    mean: Array.from(latents[f].mean),
    sd: Array.from(latents[f].spread, (spread, t) => Math.hypot(spread, latents[f].coefficient[t])),
  }));
}

/** One number for each parameter, under a name such as "A, common factor: Student t nu". */
export function byParameter(links: readonly LinkSummary<string>[], key: keyof Uncertain): Record<string, number> {
  return Object.fromEntries(
    links.flatMap((link) =>
      Object.entries(link.parameters).map(([name, value]) => [
        `${linkLabel(link)}: ${copulaLabel(link.copula)} ${name}`,
        value[key],
      ]),
    ),
  );
}
