import { type Pane, type TimeLine, timeChart } from "../../../exhibits/charts/time-chart.js";
import { xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure, Table, TableCell } from "../../../exhibits/exhibit.js";
import { fixed, table, withError } from "../../../exhibits/tables/table.js";
import { isPresent, range } from "../../../numerics/vectors.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { capitalised, counted, percent } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import { unitHistogram, unitKernelDensity } from "../../../statistics/unit-density.js";
import type { Benchmark } from "../comparison.js";
import { type Models, modelName, plainName, type RiskLine } from "../models.js";
import { type Estimate, TABLE_1, zScore } from "../published.js";
import type { Part } from "../steps.js";

type Compared = Omit<Part, "risks">;

/** What the names of these models mean. */
export function modelsNote(fits: readonly RiskLine["fit"][]): string {
  const names = fits.map(modelName);
  const symmetric = names.some((name) => name.endsWith("-t")) ? ", and -t marks its symmetric version" : "";
  const dcc = names.includes("DCC") ? " DCC has a full matrix of dynamic conditional correlations." : "";
  return `BEq[m] is the equicorrelation copula with m blocks of firms${symmetric}.${dcc}`;
}

/** What the plain names of these models mean. */
export function plainNote(fits: readonly RiskLine["fit"][]): string {
  const full = fits.some(({ model }) => model.kind === "dcc") ? ", and the full matrix gives each pair its own" : "";
  return `A block is a group of firms that share one correlation${full}.`;
}

export function fitsOf({ blocks, symmetric, dcc }: Models): RiskLine["fit"][] {
  return [...blocks, ...symmetric, ...(dcc ? [dcc] : [])];
}

export function basisOf(models: Models): Provenance {
  return provenanceOf(...fitsOf(models), { warnings: models.warnings });
}

export function sampleName({ sample }: Models): string {
  return `the ${sample.size === "small" ? "small sample" : "large panel"} of ${sample.returns.names.length} firms`;
}

export const SCALINGS = {
  trace: { name: "the trace matrix of Eq. B.2", reading: "inferred" },
  information: { name: "the information of Student's t", reading: "printed" },
} as const;

export const Z_NOTE: string =
  "z is our estimate less the paper's, in the paper's standard errors, which are in brackets. It is bold beyond 2.";

export function publishedCell(theirs: Estimate | undefined): TableCell {
  return theirs ? withError({ value: theirs[0], standardError: theirs[1] }, 3) : "–";
}

export function zCell(value: number, theirs: Estimate | undefined): TableCell {
  if (!theirs) return "–";
  const z = zScore(value, theirs);
  return fixed(z, 2, Math.abs(z) > 2 ? "bold" : undefined);
}

/** The estimates of every model of a sample, each beside the paper's where it has one. */
export function table1(models: Models): Table {
  const { size, data, scaling } = models.sample;
  const published = data.isPaperSample ? ["Paper", "z"] : [];
  const rows = fitsOf(models).flatMap((fit) => {
    const model = modelName(fit);
    const estimates = Object.entries(fit.parameters).map(([name, value]): TableCell[] => {
      const theirs = TABLE_1[size][model]?.[name];
      const beside = data.isPaperSample ? [publishedCell(theirs), zCell(value, theirs)] : [];
      return [model, name, fixed(value, 3), fixed(fit.standardErrors[name], 3), ...beside];
    });
    const criteria = Object.entries({ "log-likelihood": fit.logLikelihood, BIC: fit.bic });
    return [
      ...estimates,
      ...criteria.map(([name, value]) => [model, name, fixed(value, 1), "", ...published.map(() => "")]),
    ];
  });
  return table({
    id: `table-1-${size}`,
    title: `Table 1. Copula estimates for ${sampleName(models)}`,
    columns: ["Model", "Parameter", "Estimate", "Standard error", ...published],
    rows,
    notes: [
      modelsNote(fitsOf(models)),
      "The standard errors take the margins as known. BIC is the Bayesian information criterion, which is lower for a better model. That of the DCC model counts each targeted correlation.",
      `The block models' score is scaled by ${SCALINGS[scaling].name}${data.isPaperSample ? ` (${SCALINGS[scaling].reading} reading)` : ""}, which sets the units of A.`,
      ...(data.isPaperSample ? [Z_NOTE] : []),
    ],
    basis: [basisOf(models)],
  });
}

/** Figure 1 for the small sample, and Figure 4 for the large panel. */
export function correlationFigure(part: Compared): Figure {
  const { sample, blocks, comparison } = part;
  const { dates } = sample.returns;
  const line = (name: string, values: ArrayLike<number>): TimeLine => ({ name, dates, values });
  const pane = (title: string, lines: TimeLine[]): Pane => ({ title, unit: "Correlation", lines });
  const firms = Object.values(comparison.byFirm);
  const [one, ...others] = blocks;
  const truth =
    sample.data.truth &&
    line(
      "Truth",
      dates.map((date) => sample.data.truth?.correlation[date] ?? NaN),
    );
  // A block of several models comes first, and so has one colour in all their panes.
  const uses = (block: string): number => others.filter(({ loadings }) => Object.hasOwn(loadings, block)).length;
  const inOrder = (names: string[]): string[] => names.sort((a, b) => uses(b) - uses(a) || a.localeCompare(b, "en"));
  const number = sample.size === "small" ? 1 : 4;
  return timeChart({
    id: `figure-${number}`,
    title: `Figure ${number}. Filtered correlations in ${sampleName(part)}`,
    panes: [
      pane(firms.length > 0 ? "One block, and each firm's average with the others" : "One block", [
        ...firms.map((values) => ({ ...line("Each firm, full matrix", values), faint: true })),
        line(plainName(one), comparison.averages[0]),
        ...(truth ? [truth] : []),
      ]),
      ...others.map((fit) =>
        pane(
          `${counted(fit.model.blocks.length, "block")}: the correlation within each`,
          inOrder(Object.keys(fit.loadings)).map((block) =>
            line(
              capitalised(block),
              fit.loadings[block].slice(0, -1).map((rho) => rho * rho),
            ),
          ),
        ),
      ),
      pane(`Average of ${counted(comparison.pairs, "pair")}`, [
        ...blocks.map((fit, m) => line(plainName(fit), comparison.averages[m])),
        ...comparison.benchmarks.map(({ name, average }) => line(name === "DCC" ? "Full matrix" : name, average)),
      ]),
    ],
    paneLegends: true,
    notes: [
      plainNote(fitsOf({ ...part, symmetric: [] })),
      "The models' correlations are those of the copula's normal parts. The 52-week window is Pearson's correlation of returns.",
    ],
    basis: [basisOf(part)],
  });
}

const GRID = range(0, 101).map((k) => k / 100);
const BINS = 20;

/** Figure 2 for the small sample, and Figure E.1 for the large panel: the R² across pairs, and over time. */
export function rSquaredFigures(part: Compared): Figure[] {
  const { sample, blocks, comparison } = part;
  const [number, id] = sample.size === "small" ? ["2", "figure-2"] : ["E.1", "figure-e1"];
  const benchmarks = comparison.benchmarks
    .slice(0, sample.size === "small" ? 1 : 2)
    .filter(({ overTime }) => overTime[0].length > 2);
  if (benchmarks.length === 0) return [];
  const titleOf = ({ name }: Benchmark): string =>
    `Explaining the correlations of the ${name === "DCC" ? "full matrix" : name}`;
  const basis = [basisOf(part)];
  const across = (): Figure =>
    timeChart({
      id: `${id}-across`,
      title: `Figure ${number}, left. How much of the differences between ${counted(comparison.pairs, "pair")} the blocks explain`,
      panes: benchmarks.map((benchmark) => ({
        title: titleOf(benchmark) + (blocks.length === 2 ? ` by ${plainName(blocks[1]).toLowerCase()}` : ""),
        unit: "R² across pairs",
        lines: blocks.slice(1).map((fit, m) => ({
          name: plainName(fit),
          dates: sample.returns.dates,
          values: benchmark.acrossPairs[m + 1],
        })),
      })),
      order: blocks.map(plainName),
      notes: [
        plainNote(fitsOf({ ...part, symmetric: [] })),
        "Each week, the pairs' correlations are regressed on a constant and the block model's. One block explains nothing, by construction.",
      ],
      basis,
    });
  const overTime = xyChart({
    id: `${id}-over-time`,
    title: `Figure ${number}, right. How much of each pair's movement over time the blocks explain`,
    xUnit: "R² over time",
    yUnit: "Density across pairs",
    panes: benchmarks.map((benchmark) => ({
      title: titleOf(benchmark),
      series: [
        {
          name: `${plainName(blocks[blocks.length - 1])}, histogram`,
          x: range(0, BINS).map((k) => (k + 0.5) / BINS),
          y: unitHistogram(benchmark.overTime[blocks.length - 1], BINS),
          style: "bars",
          faint: true,
        },
        ...blocks.map((fit, m) => ({
          name: plainName(fit),
          x: GRID,
          y: unitKernelDensity(benchmark.overTime[m], GRID),
          style: "line" as const,
        })),
      ],
    })),
    notes: [
      plainNote(fitsOf({ ...part, symmetric: [] })),
      "Each pair's correlation is regressed on a constant and the block model's. The lines are kernel densities.",
    ],
    basis,
  });
  return [...(blocks.length > 1 ? [across()] : []), overTime];
}

export const meanOf = (values: readonly number[]): number => mean(values.filter(isPresent));

/** The principal components of the benchmarks' correlations, and the mean of each R². */
export function explainedTable(part: Compared): Table {
  const models = part.blocks.map(modelName);
  const share = (value: number): TableCell => (isPresent(value) ? { value, text: percent(value, 1) } : "–");
  return table({
    id: `explained-${part.sample.size}`,
    title: `What explains the pairs' correlations in ${sampleName(part)}`,
    columns: [
      "Benchmark",
      ...["First", "Second", "Third"].map((heading) => ({ heading, group: "Principal component" })),
      ...models.slice(1).map((heading) => ({ heading, group: "Mean R² across pairs" })),
      ...models.map((heading) => ({ heading, group: "Mean R² over time" })),
    ],
    rows: part.comparison.benchmarks.map(({ name, principalShares, acrossPairs, overTime }) => [
      name,
      ...[...principalShares, ...[...acrossPairs.slice(1), ...overTime].map(meanOf)].map(share),
    ]),
    notes: [
      modelsNote(fitsOf({ ...part, symmetric: [] })),
      "In the principal components, a week that a pair lacks counts as that pair's mean.",
    ],
    basis: [basisOf(part)],
  });
}
