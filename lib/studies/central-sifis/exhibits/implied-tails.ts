/** The tail dependence that the copula implies, given the most and the least central bank. */
import type { LinearFactorFit } from "../../../copulas/linear-factor/fit.js";
import { heatMap } from "../../../exhibits/charts/heat-map.js";
import { xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import { argMax, argMin } from "../../../numerics/vectors.js";
import { tailNormOf } from "../rankings.js";
import type { Analysis } from "../steps.js";
import { basisOf } from "./common.js";
import { type Fitted, modelNote } from "./copulas.js";

type Steps = Fitted & Partial<Pick<Analysis, "data">>;

/** The paper shows these. Other samples show their first and last year. */
const SHOWN_YEARS = [2007, 2012];
/** So many banks leave each cell room for its value. */
const MOST_BANKS = 8;

function shownYears({ years, data }: Steps): number[] {
  const papers = SHOWN_YEARS.map((shown) => years.findIndex(({ year }) => year === shown));
  return papers.includes(-1) || data?.isReplication === false ? [...new Set([0, years.length - 1])] : papers;
}

function extremesOf(fits: readonly LinearFactorFit[]): { role: string; fit: LinearFactorFit }[] {
  const norms = fits.map(tailNormOf);
  return [
    { role: "most", fit: fits[argMax(norms)] },
    { role: "least", fit: fits[argMin(norms)] },
  ];
}

/** Among the banks other than the given one, and without the diagonal. */
function impliedTails({ copula, given }: LinearFactorFit, most: number) {
  const all = copula.tailDependence();
  const others = [...copula.names.keys()].filter((j) => copula.names[j] !== given);
  const totals = all.map((row, i) => others.reduce((total, j) => total + (i === j ? 0 : row[j]), 0));
  const kept = others.toSorted((i, j) => totals[j] - totals[i]).slice(0, most);
  return {
    names: kept.map((j) => copula.names[j]),
    values: kept.map((i) => kept.map((j) => (i === j ? NaN : all[i][j]))),
  };
}

export function figure4(steps: Steps): Figure {
  const { years, margins, conditional } = steps;
  const chosen = shownYears(steps);
  const isCut = chosen.some((y) => conditional[y].length - 1 > MOST_BANKS);
  return heatMap({
    id: "figure-4",
    title: "Figure 4. Lower tail dependence among the others, given the most and the least central bank",
    panes: chosen.flatMap((y) =>
      extremesOf(conditional[y]).map(({ role, fit }) => ({
        title: `${years[y].year}, ${role} central: ${fit.given} (tail norm ${formatNumber(tailNormOf(fit), 2)})`,
        matrix: impliedTails(fit, MOST_BANKS),
      })),
    ),
    columns: 2,
    unit: "Tail dependence",
    scale: "sequential",
    notes: [
      `A cell is the chance that one bank has an extreme loss when the other does.${isCut ? ` Each pane shows its ${MOST_BANKS} most dependent banks.` : ""} The tail norm sums up all pairs, and is 1 without any tail dependence. ${modelNote(conditional)}`,
    ],
    basis: [basisOf({ years, margins, conditional }, { years: chosen, isDependence: true })],
  });
}

/** The figure behind the copula's ranking, for every bank of the last year. */
export function tailNormFigure({ years, margins, conditional }: Fitted): Figure {
  const y = years.length - 1;
  const fits = conditional[y].toSorted((a, b) => tailNormOf(b) - tailNormOf(a));
  const bars = { x: fits.map(({ given }) => String(given)), y: fits.map((fit) => tailNormOf(fit) - 1) };
  return xyChart({
    id: "tail-norms",
    title: `How much tail dependence there is among the others, given each bank in ${years[y].year}`,
    panes: [{ series: [{ name: "Tail norm less 1", style: "bars", ...bars }] }],
    isSideways: true,
    paneHeight: Math.max(120, 17 * (fits.length + 2)),
    yUnit: "Tail norm less 1 (0 means no tail dependence)",
    notes: [
      `The bank with the longest bar is the most central by the copula. The tail norm is the largest singular value of the other banks' matrix of tail dependence. ${modelNote(conditional)}`,
    ],
    basis: [basisOf({ years, margins, conditional }, { years: [y], isDependence: true })],
  });
}
