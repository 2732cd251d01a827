/** What a pair copula looks like. */
import { logDensityGrid } from "../../../copulas/pair/density-grid.js";
import { type AnyPairSpec, anyPairCopula, copulaLabel, type PairCopula } from "../../../copulas/pair/pair-copula.js";
import { normalLogPdf, normalQuantile } from "../../../distributions/normal.js";
import { checkChoice, checkInteger } from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { counted } from "../../../runtime/text.js";
import type { Figure } from "../../exhibit.js";
import { type CaptionOptions, captionFrom, checkCall, titleOfNames } from "../../options.js";
import { formatNumber } from "../../tables/table.js";
import { type Plane, type PlanePane, planePanes } from "../plane-panes.js";

type Points = Omit<PlanePane, "title">;

export const UNIFORM_PLANE: Plane = { xUnit: "u", yUnit: "v", range: [0, 1] };
export const NORMAL_PLANE: Plane = { xUnit: "Φ⁻¹(u)", yUnit: "Φ⁻¹(v)", range: [-3, 3] };
const [GRID, REACH] = [60, 3.2];

export function copulaDraws(spec: AnyPairSpec, count: number, seed: number = 1): Points {
  const { u, v } = anyPairCopula(spec).simulate(count, { seed });
  return { x: u, y: v };
}

/** The density of two variables with this copula and these margins, with a row for each value of the second. */
export function copulaSurface(spec: AnyPairSpec, margins: "uniform" | "normal"): Required<Omit<Points, "plane">> {
  const isNormal = margins === "normal";
  const [from, to] = isNormal ? [-REACH, REACH] : [0, 1];
  const grid = new Float64Array(GRID).map((_, k) => from + ((to - from) * (k + 0.5)) / GRID);
  const scores = isNormal ? grid : grid.map(normalQuantile);
  const logs = logDensityGrid(spec, scores, scores)(spec.parameters[0]);
  const own = scores.map((score) => (isNormal ? normalLogPdf(score) : 0));
  return {
    x: grid,
    y: grid,
    surface: Array.from(own, (b, k) => own.map((a, i) => Math.exp(logs[i * GRID + k] + a + b))),
  };
}

/** A pair copula, its specification, or its fit. */
export type GivenPairCopula =
  | AnyPairSpec
  | {
      /** A fit holds its copula here. */
      readonly copula: AnyPairSpec;
    };

export interface CopulaChartOptions extends CaptionOptions {
  /** What to show: the "draws", the "density", or "both", which is the default. */
  readonly draw?: "both" | "draws" | "density";
  /** The number of draws. The default is 1,000. */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

function copulaIn(given: GivenPairCopula): PairCopula<string> {
  const spec = "copula" in Object(given) ? (given as { copula: AnyPairSpec }).copula : (given as AnyPairSpec);
  if (typeof spec?.family === "string") return anyPairCopula(spec);
  throw new InputError(
    "copulaChart takes a copula of two variables, from pairCopula or fitPairCopula, or a list of them.",
  );
}

function inWords(copula: PairCopula<string>): string {
  const { tau, tailDependence } = copula;
  const [lower, upper] = [tailDependence.lower, tailDependence.upper].map((value) => formatNumber(value, 2));
  return `${copulaLabel(copula)}: Kendall's τ is ${formatNumber(tau, 2)}, and tail dependence is ${lower} below and ${upper} above.`;
}

/**
 * Makes a figure of a pair copula of any family, which `display` shows. One pane has draws on the unit square. The
 * other has the contours of the density with standard normal margins, in which a dependent tail shows as a sharp
 * corner. It takes a copula, a fit, or a list of them to compare.
 *
 * @example
 * const gaussian = pairCopulaFromTau({ family: "gaussian", tau: 0.5 });
 * const clayton = pairCopulaFromTau({ family: "clayton", tau: 0.5 });
 * display(copulaChart([gaussian, clayton])); // → Clayton: Kendall's τ is 0.50, and tail dependence is 0.71 below
 */
export function copulaChart(
  copulas: GivenPairCopula | readonly GivenPairCopula[],
  options: CopulaChartOptions = {},
): Figure {
  checkCall("copulaChart", copulas, options, ["draw", "paths", "seed"]);
  const given = [copulas].flat();
  if (given.length === 0) throw new InputError("copulaChart needs at least one copula.");
  const all = given.map(copulaIn);
  const draw = checkChoice("draw", options.draw ?? "both", ["both", "draws", "density"]);
  const paths = checkInteger("paths", options.paths ?? 1000, 1, 100_000);
  const titles = all.map(
    (copula) => `${copulaLabel(copula)}${all.length > 1 ? `, τ = ${formatNumber(copula.tau, 2)}` : ""}`,
  );
  const clouds = (draw === "density" ? [] : all).map((copula, k) => ({
    title: all.length > 1 ? titles[k] : "Draws",
    ...copulaDraws(copula, paths, options.seed),
  }));
  const surfaces = (draw === "draws" ? [] : all).map((copula, k) => ({
    title: all.length > 1 ? titles[k] : "Density with normal margins",
    plane: NORMAL_PLANE,
    ...copulaSurface(copula, "normal"),
  }));
  // A density can be unbounded in a tail, so the contours are spaced by its height in the body.
  const middles = surfaces.map(({ surface }) => Math.max(...[0, 1].map((k) => surface[GRID / 2][GRID / 2 - k])));
  const size = Number((Math.max(0.16, ...middles) / 8).toPrecision(1));
  // Up to four copulas stand side by side, with the draws above the densities. More stand in pairs.
  const inRows = all.length > 1 && all.length <= 4;
  const reading = [
    ...(clouds.length > 0 ? [`The points are ${counted(paths, "draw")} of the two uniforms.`] : []),
    ...(surfaces.length > 0
      ? ["The contours are the density of two standard normal variables with this copula; darker is higher."]
      : []),
  ];
  return planePanes({
    ...captionFrom(options, {
      title: `${titleOfNames([...new Set(all.map(copulaLabel))])} ${all.length > 1 ? "copulas" : "copula"}`,
      notes: [reading.join(" "), all.map(inWords).join(" ")],
      shown: given,
    }),
    ...UNIFORM_PLANE,
    columns: inRows ? all.length : 4,
    levels: { start: size / 4, end: 8.3 * size, size },
    panes: inRows ? [...clouds, ...surfaces] : all.flatMap((_, k) => [clouds[k], surfaces[k]].filter(Boolean)),
  });
}
