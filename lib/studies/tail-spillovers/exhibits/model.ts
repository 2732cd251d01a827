/** The firms, and the model that is fitted to them. */
import type { DynamicGhstFactor } from "../../../copulas/nested-ghst/spec.js";
import { datedPanes } from "../../../exhibits/charts/dated-panes.js";
import { treeChart } from "../../../exhibits/charts/tree-chart.js";
import type { Exhibit, Figure, Table, TableCell } from "../../../exhibits/exhibit.js";
import { panelSummary } from "../../../exhibits/tables/summaries.js";
import { fixed, formatNumber, table } from "../../../exhibits/tables/table.js";
import { isPresent, sum } from "../../../numerics/vectors.js";
import { entryOf } from "../../../runtime/by-name.js";
import { counted } from "../../../runtime/text.js";
import { averagePath } from "../../../statistics/correlation-paths.js";
import { mean, median } from "../../../statistics/summaries.js";
import { type Fitted, isNested, type NestedFitted } from "../measures.js";
import { distinct, membersOf, type Sample } from "../sample.js";
import { basisOf, headingOf, regionName, subsectorNotes } from "./common.js";

/** A row for each subsector and one for all, and a column for each region. */
function bySubsector(
  sample: Sample,
  cell: (firms: readonly string[]) => TableCell,
): Pick<Table, "rows"> & { columns: string[] } {
  const regions = distinct(sample.regions);
  const row = (name: string, isIn: (firm: string) => boolean): TableCell[] => [
    name,
    ...regions.map((region) => cell(membersOf(sample.regions, region).filter(isIn))),
  ];
  return {
    columns: ["Subsector", ...regions.map((region) => regionName(sample, region))],
    rows: [
      ...distinct(sample.subsectors).map((name) => row(name, (firm) => sample.subsectors[firm] === name)),
      row("All", () => true),
    ],
  };
}

export function table1(sample: Sample): Table {
  const { dates, names } = sample.returns;
  return table({
    ...headingOf(sample, "table-1", "Table 1. Number of firms by region and subsector"),
    ...bySubsector(sample, (firms) => fixed(firms.length || NaN, 0)),
    notes: [
      `${counted(names.length, "firm")} in ${counted(dates.length, "week")}, from ${dates[0]} to ${dates.at(-1)}.`,
      ...subsectorNotes(sample),
    ],
    basis: [sample.returns],
  });
}

/** None for a panel without capitalisations. */
export function table2(sample: Sample): Table[] {
  const { capitalisations } = sample;
  if (!capitalisations) return [];
  const last = (firm: string): number =>
    capitalisations.names.includes(firm) ? (capitalisations.column(firm).at(-1) ?? NaN) : NaN;
  return [
    table({
      ...headingOf(sample, "table-2", "Table 2. Capitalisation by region and subsector, in millions of US dollars"),
      ...bySubsector(sample, (firms) => fixed(sum(firms.map(last).filter(isPresent)) || NaN, 0)),
      notes: [
        `On ${capitalisations.dates.at(-1)}, of the firms still listed. The Canadian files have no capitalisations.`,
        ...subsectorNotes(sample),
      ],
      basis: [capitalisations],
    }),
  ];
}

/** What was read and assumed. */
export function inputsTable({ returns }: Sample): Table {
  return panelSummary(returns, "inputs");
}

export function marginsTable({ sample, margins }: Pick<Fitted, "sample" | "margins">): Table {
  const tests = { ljungBox: "Ljung–Box", arch: "ARCH", andersonDarling: "Anderson–Darling" } as const;
  return table({
    ...headingOf(sample, "margins", "The margins, by region"),
    columns: [
      "Region",
      "Firms",
      ...["Persistence", "ν", "λ"].map((heading) => ({ heading, group: "Median" })),
      ...Object.values(tests).map((heading) => ({ heading, group: "Rejected at 5%" })),
    ],
    rows: distinct(sample.regions).map((region) => {
      const firms = membersOf(sample.regions, region);
      const fits = firms.map((firm) => margins.fits[firm]);
      return [
        regionName(sample, region),
        fixed(firms.length, 0),
        fixed(median(fits.map(({ persistence }) => persistence)), 3),
        fixed(median(fits.map(({ parameters }) => entryOf(parameters, "nu") ?? NaN)), 1),
        fixed(median(fits.map(({ parameters }) => entryOf(parameters, "lambda") ?? NaN)), 2),
        ...(Object.keys(tests) as (keyof typeof tests)[]).map((test) =>
          fixed(firms.filter((firm) => margins.diagnostics[firm][test].pValue < 0.05).length, 0),
        ),
      ];
    }),
    notes: [
      `${margins.fits[margins.names[0]].description}. ν is the degrees of freedom of the innovations, and λ their skewness. The last columns count the firms whose standardised residuals fail a test: for autocorrelation (Ljung–Box), for remaining volatility clustering (ARCH), and for the fitted distribution (Anderson–Darling).`,
    ],
    basis: [basisOf({ sample, margins })],
  });
}

export function figure3({ sample, margins, fit }: NestedFitted): Figure {
  const { groupFactors, globalFactor } = fit.model;
  return treeChart({
    ...headingOf(sample, "figure-3", "Figure 3. The nested factor copula"),
    root: globalFactor && "Global factor",
    branches: groupFactors.map(({ name, names, loadings }, g) => ({
      name: regionName(sample, name),
      edge: `ρ = ${formatNumber(globalFactor?.loadings[g] ?? NaN, 2)}`,
      leaves: names,
      caption: [
        counted(names.length, "firm"),
        `ρ from ${formatNumber(Math.min(...loadings), 2)} to ${formatNumber(Math.max(...loadings), 2)}`,
      ],
    })),
    notes: [
      "Boxes are latent factors, and dots are firms. Each line is a skewed-t pair copula, and ρ its long-run loading.",
    ],
    basis: [basisOf({ sample, margins, fit })],
  });
}

export function copulaTable({ sample, margins, fit }: NestedFitted): Table {
  const { groupFactors, globalFactor } = fit.model;
  const row = (name: string, { loadings, nu, gamma, factorGamma, alpha, beta }: DynamicGhstFactor): TableCell[] => [
    name,
    fixed(loadings.length, 0),
    fixed(mean(loadings), 3),
    fixed(nu, 1),
    ...[gamma, factorGamma, alpha, beta].map((value) => fixed(value, 3)),
  ];
  return table({
    ...headingOf(sample, "copula", "The factors of the nested copula"),
    columns: ["Factor", "Members", "Mean loading", "ν", "λ, members", "λ, factor", "α", "β"],
    rows: [
      ...groupFactors.map((factor) => row(regionName(sample, factor.name), factor)),
      ...(globalFactor ? [row("Global", globalFactor)] : []),
    ],
    notes: [
      `ν is the degrees of freedom, and a negative skewness λ makes joint falls likelier than joint rises. α is the response of a loading to its score, and β its persistence. Log-likelihood ${formatNumber(fit.logLikelihood, 1)}, Akaike information criterion ${formatNumber(fit.aic, 1)}.`,
    ],
    basis: [basisOf({ sample, margins, fit })],
  });
}

export function loadingsChart({ sample, margins, fit }: NestedFitted): Figure {
  const { groupFactors, globalFactor } = fit.model;
  const { dates } = sample.returns;
  const legend = groupFactors.map(({ name }) => regionName(sample, name));
  const meanLoadings = (names: readonly string[]): number[] => averagePath(names.map((name) => fit.loadings[name]));
  const pane = (title: string, values: (factor: (typeof groupFactors)[number]) => readonly number[]) => ({
    title,
    unit: "Loading ρ",
    series: groupFactors.map((factor, g) => ({ name: legend[g], values: values(factor) })),
  });
  return datedPanes({
    ...headingOf(sample, "loadings", "Score-driven loadings"),
    dates,
    legend,
    columns: 1,
    panes: [
      pane("Firms on their region's factor, on average", ({ names }) => meanLoadings(names)),
      ...(globalFactor ? [pane("Regions on the global factor", ({ name }) => fit.groupLoadings[name])] : []),
    ],
    notes: [
      "A loading near one ties a firm or a region closely to its factor, and one near zero leaves it on its own.",
    ],
    basis: [basisOf({ sample, margins, fit })],
  });
}

/** The factors of a nested skewed-t copula, or the size and likelihood of any other. */
export function fitTable(fitted: Fitted): Table {
  if (isNested(fitted)) return copulaTable(fitted);
  const { sample, fit } = fitted;
  return table({
    ...headingOf(sample, "copula", fit.description),
    columns: ["Firms", "Weeks", "Log-likelihood", "Akaike information criterion"],
    rows: [
      [fixed(fit.copula.names.length, 0), fixed(fit.observations, 0), fixed(fit.logLikelihood, 1), fixed(fit.aic, 1)],
    ],
    basis: [basisOf({ sample, margins: fitted.margins, fit })],
  });
}

export function copulaExhibits(fitted: Fitted): Exhibit[] {
  return isNested(fitted) ? [figure3(fitted), copulaTable(fitted), loadingsChart(fitted)] : [fitTable(fitted)];
}
