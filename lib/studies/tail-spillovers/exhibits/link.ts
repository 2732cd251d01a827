/** The skewed-t pair copula at the paper's example values. These figures use no data. */
import type { PairCopulaSpec } from "../../../copulas/pair/pair-copula.js";
import {
  copulaDraws,
  copulaSurface,
  NORMAL_PLANE,
  UNIFORM_PLANE,
} from "../../../exhibits/charts/general/copula-chart.js";
import { type PlanePane, planePanes } from "../../../exhibits/charts/plane-panes.js";
import { type Figure, withoutPaperNumber } from "../../../exhibits/exhibit.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { Sample } from "../sample.js";

const [RHO, NU] = [0.8, 5];
const SKEWNESSES = [
  [0, 0],
  [-0.8, -0.8],
  [0.8, 0.8],
  [-0.8, 0.8],
];
const NOTE = `ρ = ${RHO} and ν = ${NU}, as in the paper. The values of λ₁ and λ₂ are ours.`;
const DRAWS = 800;

function panes(draw: (link: PairCopulaSpec) => Omit<PlanePane, "title">): PlanePane[] {
  return SKEWNESSES.map(([first, second]) => ({
    title: `λ₁ = ${formatNumber(first, 1)}, λ₂ = ${formatNumber(second, 1)}`,
    ...draw({ family: "ghst", parameters: [RHO, NU, first, second] }),
  }));
}

/** Without data of their own, they take from the sample beside which they stand whether to have the paper's numbers. */
const titleBeside = (sample: Sample | undefined, title: string): string =>
  sample?.kind === "own" ? withoutPaperNumber(title) : title;

export function figure1(sample?: Sample): Figure {
  return planePanes({
    id: "figure-1",
    title: titleBeside(sample, "Figure 1. Density of the skewed-t copula"),
    panes: panes((link) => copulaSurface(link, "uniform")),
    ...UNIFORM_PLANE,
    levels: { start: 0.5, end: 5, size: 0.5 },
    notes: [`${NOTE} Contours are 0.5 apart, from 0.5 to 5; darker is higher.`],
    basis: [],
  });
}

export function figure2(sample?: Sample): Figure[] {
  return [
    planePanes({
      id: "figure-2a",
      title: titleBeside(sample, "Figure 2a. Draws from the skewed-t copula"),
      panes: panes((link) => copulaDraws(link, DRAWS)),
      ...UNIFORM_PLANE,
      notes: [`${NOTE} Each pane has ${formatNumber(DRAWS, 0)} draws.`],
      basis: [],
    }),
    planePanes({
      id: "figure-2b",
      title: titleBeside(sample, "Figure 2b. Density of two normal variables joined by the skewed-t copula"),
      panes: panes((link) => copulaSurface(link, "normal")),
      ...NORMAL_PLANE,
      levels: { start: 0.01, end: 0.29, size: 0.04 },
      notes: [`${NOTE} Contours are 0.04 apart, from 0.01; darker is higher.`],
      basis: [],
    }),
  ];
}
