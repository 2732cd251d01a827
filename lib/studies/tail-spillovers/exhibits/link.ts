/** The skewed-t pair copula at the paper's example values. These figures use no data. */
import { logDensityGrid } from "../../../copulas/pair/density-grid.js";
import { type PairCopulaSpec, pairCopula } from "../../../copulas/pair/pair-copula.js";
import { normalLogPdf, normalQuantile } from "../../../distributions/normal.js";
import { type PlanePane, planePanes } from "../../../exhibits/charts/plane-panes.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import { formatNumber } from "../../../exhibits/tables/table.js";

const [RHO, NU] = [0.8, 5];
const SKEWNESSES = [
  [0, 0],
  [-0.8, -0.8],
  [0.8, 0.8],
  [-0.8, 0.8],
];
const NOTE = `ρ = ${RHO} and ν = ${NU}, as in the paper. The values of λ₁ and λ₂ are ours.`;
const [GRID, DRAWS] = [60, 800];

function panes(draw: (link: PairCopulaSpec) => Omit<PlanePane, "title">): PlanePane[] {
  return SKEWNESSES.map(([first, second]) => ({
    title: `λ₁ = ${formatNumber(first, 1)}, λ₂ = ${formatNumber(second, 1)}`,
    ...draw({ family: "ghst", parameters: [RHO, NU, first, second] }),
  }));
}

const between = (from: number, to: number): Float64Array =>
  new Float64Array(GRID).map((_, k) => from + ((to - from) * (k + 0.5)) / GRID);

/** With a row for each value of the second variable. */
function surfaceOf(
  link: PairCopulaSpec,
  scores: Float64Array,
  height: (logDensity: number, a: number, b: number) => number,
): Float64Array[] {
  const logs = logDensityGrid(link, scores, scores)(RHO);
  return Array.from(scores, (b, k) => scores.map((a, i) => height(logs[i * GRID + k], a, b)));
}

export function figure1(): Figure {
  const grid = between(0, 1);
  return planePanes({
    id: "figure-1",
    title: "Figure 1. Density of the skewed-t copula",
    panes: panes((link) => ({ x: grid, y: grid, surface: surfaceOf(link, grid.map(normalQuantile), Math.exp) })),
    ...{ xUnit: "u", yUnit: "v", range: [0, 1], levels: { start: 0.5, end: 5, size: 0.5 } },
    notes: [`${NOTE} Contours are 0.5 apart, from 0.5 to 5; darker is higher.`],
    basis: [],
  });
}

export function figure2(): Figure[] {
  const grid = between(-3.2, 3.2);
  const density = (log: number, a: number, b: number): number => Math.exp(log + normalLogPdf(a) + normalLogPdf(b));
  return [
    planePanes({
      id: "figure-2a",
      title: "Figure 2a. Draws from the skewed-t copula",
      panes: panes((link) => {
        const { u, v } = pairCopula(link).simulate(DRAWS);
        return { x: u, y: v };
      }),
      ...{ xUnit: "u", yUnit: "v", range: [0, 1] },
      notes: [`${NOTE} Each pane has ${formatNumber(DRAWS, 0)} draws.`],
      basis: [],
    }),
    planePanes({
      id: "figure-2b",
      title: "Figure 2b. Density of two normal variables joined by the skewed-t copula",
      panes: panes((link) => ({ x: grid, y: grid, surface: surfaceOf(link, grid, density) })),
      ...{ xUnit: "Φ⁻¹(u)", yUnit: "Φ⁻¹(v)", range: [-3, 3], levels: { start: 0.01, end: 0.29, size: 0.04 } },
      notes: [`${NOTE} Contours are 0.04 apart, from 0.01; darker is higher.`],
      basis: [],
    }),
  ];
}
