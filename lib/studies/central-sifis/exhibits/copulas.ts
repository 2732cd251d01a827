import { LINEAR_FACTOR_FAMILIES } from "../../../copulas/linear-factor/copula.js";
import { familyLabel } from "../../../copulas/linear-factor/fit.js";
import { heatMap } from "../../../exhibits/charts/heat-map.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed } from "../../../exhibits/tables/table.js";
import type { MarginDiagnostics } from "../../../margins/diagnostics.js";
import { argMin } from "../../../numerics/vectors.js";
import { inParts } from "../../parts.js";
import { nuOf } from "../model.js";
import { averageAic, nuLabel } from "../rankings.js";
import { type Analysis, banksOf } from "../steps.js";
import { basisOf, legibleColumns, yearTables } from "./common.js";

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
      "The first three tests look for autocorrelation and for leftover clusters of volatility (autoregressive conditional heteroskedasticity, or ARCH), and the others at the shape of the distribution. One margin in twenty would be rejected by chance. The last three tests take the parameters as known, so they reject too seldom.",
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
      ? ` These are ${compared.length} of the ${banksOf(years).length} banks, and a full run has them all.`
      : "";
  const labels =
    data?.isReplication && readings.length > 1
      ? " The paper's text has ν estimated, and its method implies a fixed one."
      : "";
  return yearTables(years, {
    id: "table-2",
    title: "Table 2. Akaike's information criterion (AIC) of copulas with a latent factor",
    corner: "Bank left out",
    rows: [...compared.map((name) => [name, (y: number) => fixed(aicOf(name, y), 1)] as const), ...averages],
    notes: [
      `A bank's row is the double-t copula of all the other banks, with ${nuLabel(nu)}, where ν is the degrees of freedom. Lower is better, and bold is the year's best family.${scope}${labels}`,
    ],
    basis: [basisOf({ years, margins, latent, latentEstimated }, { isDependence: true })],
  });
}

export type Fitted = Pick<Analysis, "years" | "margins" | "conditional">;

export function modelNote(conditional: Analysis["conditional"], nu: string = nuLabel(nuOf(conditional))): string {
  const [[{ copula, factor }]] = conditional;
  return `${familyLabel(copula.family)} copula (degrees of freedom ${nu}), with ${factor === "observed" ? "the conditioning bank as its factor" : "a latent factor and the conditioning bank left out"}.`;
}

export function figure3({ years, margins, conditional }: Fitted): Figure[] {
  return inParts(
    [...years.keys()],
    9,
    { id: "figure-3", title: "Figure 3. How strongly each bank (row) loads on the factor, given each bank (column)" },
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
        columns: legibleColumns(years),
        unit: "Loading θ",
        scale: "diverging",
        range: [-1, 1],
        notes: [
          `An orange block is a group of banks that move together. ${modelNote(conditional)} The market's return and each bank's changing volatility are removed first.`,
        ],
        basis: [basisOf({ years, margins, conditional }, { years: part, isDependence: true })],
      }),
  );
}
