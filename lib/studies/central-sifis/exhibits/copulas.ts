import { LINEAR_FACTOR_FAMILIES } from "../../../copulas/linear-factor/copula.js";
import { familyLabel, type LinearFactorFit } from "../../../copulas/linear-factor/fit.js";
import { heatMap } from "../../../exhibits/charts/heat-map.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, formatNumber } from "../../../exhibits/tables/table.js";
import type { MarginDiagnostics } from "../../../margins/diagnostics.js";
import { argMax, argMin } from "../../../numerics/vectors.js";
import { inParts } from "../../parts.js";
import { averageAic, nuLabel, nuOf, tailNormOf } from "../rankings.js";
import { type Analysis, banksOf } from "../steps.js";
import { basisOf, yearTables } from "./common.js";

const TESTS: Readonly<Record<keyof MarginDiagnostics, string>> = {
  ljungBox: "Ljung–Box",
  ljungBoxSquares: "Ljung–Box, squares",
  arch: "ARCH",
  kolmogorovSmirnov: "Kolmogorov–Smirnov",
  andersonDarling: "Anderson–Darling",
  smooth: "Smooth",
};

export function marginsTable({ years, margins }: Pick<Analysis, "years" | "margins">): Table[] {
  const rejected = (test: keyof MarginDiagnostics, y: number): number =>
    Object.values(margins[y].diagnostics).filter((tests) => tests[test].pValue < 0.05).length;
  return yearTables(years, {
    id: "margin-tests",
    title: "Margins that a test rejects at 5%",
    corner: "Test",
    rows: [
      ["Banks fitted", (y) => fixed(margins[y].names.length, 0)],
      ...(Object.keys(TESTS) as (keyof MarginDiagnostics)[]).map(
        (test) => [TESTS[test], (y: number) => fixed(rejected(test, y), 0)] as const,
      ),
    ],
    notes: [
      "One in twenty would be rejected by chance. The last three tests take the parameters as known, so they reject too seldom.",
    ],
    basis: [basisOf({ years, margins })],
  });
}

/** With `latentEstimated`, the averages are also shown for an estimated ν. */
export function table2(
  steps: Pick<Analysis, "years" | "margins" | "latent" | "latentEstimated"> & Partial<Pick<Analysis, "data">>,
): Table[] {
  const { years, margins, latent, latentEstimated, data } = steps;
  const compared = banksOf(years).filter((name) => latent.flat().some(({ given }) => given === name));
  const aicOf = (name: string, y: number): number =>
    latent[y].find(({ given, copula }) => given === name && copula.family === "double-t")?.aic ?? NaN;
  const nu = nuOf(latent);
  const readings = latentEstimated && nu !== "estimated" ? [latent, latentEstimated] : [latent];
  const averages = readings.flatMap((fits) =>
    LINEAR_FACTOR_FAMILIES.map(
      (family, f) =>
        [
          `${fits === latent ? "Average" : "With ν estimated"}, ${familyLabel(family)}`,
          (y: number) => {
            const all = LINEAR_FACTOR_FAMILIES.map((other) => averageAic(fits[y], other));
            return fixed(all[f], 1, argMin(all) === f ? "bold" : undefined);
          },
        ] as const,
    ),
  );
  const scope =
    compared.length < banksOf(years).length
      ? ` These are ${compared.length} of the ${banksOf(years).length} banks; full has them all.`
      : "";
  const labels =
    data?.isReplication && readings.length > 1
      ? " A fixed ν is the inferred reading of the paper, and an estimated ν the printed reading."
      : "";
  return yearTables(years, {
    id: "table-2",
    title: "Table 2. AIC of factor copulas with a latent factor",
    corner: "Bank left out",
    rows: [...compared.map((name) => [name, (y: number) => fixed(aicOf(name, y), 1)] as const), ...averages],
    notes: [
      `A bank's row is the double-t copula of all the other banks, with ${nuLabel(nu)}. Lower is better, and bold is the year's best family.${scope}${labels}`,
    ],
    basis: [basisOf({ years, margins, latent, latentEstimated }, { isDependence: true })],
  });
}

type Fitted = Pick<Analysis, "years" | "margins" | "conditional">;

export function modelNote(conditional: Analysis["conditional"], nu: string = nuLabel(nuOf(conditional))): string {
  const [[{ copula, factor }]] = conditional;
  return `${familyLabel(copula.family)} copula (${nu}), with ${factor === "observed" ? "the conditioning bank as its factor" : "a latent factor and the conditioning bank left out"}.`;
}

export function figure3({ years, margins, conditional }: Fitted): Figure[] {
  return inParts(
    [...years.keys()],
    9,
    { id: "figure-3", title: "Figure 3. Loadings of each bank (row) given each bank (column)" },
    (part, heading) =>
      heatMap({
        ...heading,
        panes: part.map((y) => {
          const { names } = margins[y];
          const values = names.map((name) =>
            conditional[y].map(({ parameters }) => parameters[`loading ${name}`] ?? NaN),
          );
          return { title: String(years[y].year), matrix: { names, values } };
        }),
        unit: "Loading θ",
        scale: "diverging",
        range: [-1, 1],
        notes: [`${modelNote(conditional)} The market's return and each bank's changing volatility are removed first.`],
        basis: [basisOf({ years, margins, conditional }, { years: part, isDependence: true })],
      }),
  );
}

/** The paper shows these. Other samples show their first and last year. */
const SHOWN_YEARS = [2007, 2012];

export function figure4({ years, margins, conditional }: Fitted): Figure {
  const papers = SHOWN_YEARS.map((shown) => years.findIndex(({ year }) => year === shown));
  const chosen = papers.includes(-1) ? [...new Set([0, years.length - 1])] : papers;
  const pane = (y: number, role: string, fit: LinearFactorFit) => {
    const others = [...fit.copula.names.keys()].filter((j) => fit.copula.names[j] !== fit.given);
    const all = fit.copula.tailDependence();
    return {
      title: `${years[y].year}, ${role}: ${fit.given} (norm ${formatNumber(tailNormOf(fit), 2)})`,
      matrix: {
        names: others.map((j) => fit.copula.names[j]),
        values: others.map((i) => others.map((j) => (i === j ? NaN : all[i][j]))),
      },
    };
  };
  return heatMap({
    id: "figure-4",
    title: "Figure 4. Lower tail dependence implied by the most and the least central bank",
    panes: chosen.flatMap((y) => {
      const norms = conditional[y].map(tailNormOf);
      return [pane(y, "most", conditional[y][argMax(norms)]), pane(y, "least", conditional[y][argMin(norms)])];
    }),
    columns: 2,
    unit: "Tail dependence",
    range: [0, 1],
    notes: [
      `${modelNote(conditional)} The norm is the matrix's largest singular value, and is 1 without any tail dependence. The diagonal, which is 1, is left grey.`,
    ],
    basis: [basisOf({ years, margins, conditional }, { years: chosen, isDependence: true })],
  });
}
