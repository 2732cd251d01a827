import type { Table, TableCell } from "../../../exhibits/exhibit.js";
import { table } from "../../../exhibits/tables/table.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { type Heading, inParts } from "../../parts.js";
import { countedWarnings, ownWarnings } from "../../warnings.js";
import type { Analysis, Year } from "../steps.js";

const STEPS = ["network", "margin", "copula fit", "forecast"] as const;

export type Steps = Pick<Analysis, "years"> &
  Partial<Pick<Analysis, "tail" | "pearson" | "spearman" | "margins" | "latent" | "conditional" | "risks" | "other">>;

export interface Raised {
  readonly year: number;
  readonly step: (typeof STEPS)[number];
  readonly subject: string;
  readonly warnings: readonly string[];
  readonly converged?: boolean;
}

/** Every network, margin, copula fit and forecast of the steps given, with the warnings that arose in it. */
export function raisedBy({ years, margins, latent, conditional, risks, other, ...networks }: Steps): Raised[] {
  return years.flatMap(({ year, returns, market }, y) => {
    const entry = (
      step: Raised["step"],
      subject: string,
      result: Provenance & Pick<Raised, "converged">,
      ...inputs: Provenance[]
    ): Raised => ({
      year,
      step,
      subject,
      warnings: ownWarnings(result, returns, market, ...inputs),
      converged: result.converged,
    });
    const fitted = margins?.[y];
    return [
      ...(["pearson", "spearman", "tail"] as const).flatMap((kind) =>
        networks[kind] ? [entry("network", kind, networks[kind][y].centrality)] : [],
      ),
      ...(fitted?.names.map((name) => entry("margin", name, fitted.fits[name])) ?? []),
      ...[...(latent?.[y] ?? []), ...(conditional?.[y] ?? []), ...(other?.conditional[y] ?? [])].map((fit) =>
        entry("copula fit", fit.given ?? "", fit, fitted ?? returns),
      ),
      ...(risks && conditional ? [entry("forecast", "", risks[y][0], conditional[y][0])] : []),
    ];
  });
}

/** The data's provenance, and in place of hundreds of warnings one that counts those of each step. */
export function basisOf(steps: Steps): Provenance {
  const raised = raisedBy(steps);
  const warnings = countedWarnings(
    STEPS.map((noun) => ({ noun, results: raised.filter(({ step }) => step === noun) })),
  );
  return provenanceOf(
    ...steps.years.flatMap(({ returns, market }) => (steps.margins ? [returns, market] : [returns])),
    { warnings },
  );
}

export interface YearTableSpec extends Heading {
  readonly corner: string;
  /** Each row's name, and its cell for the y-th year. */
  readonly rows: readonly (readonly [name: string, cell: (y: number) => TableCell])[];
  readonly notes: readonly string[];
  readonly basis: readonly Partial<Provenance>[];
}

/** Tables with a column for each year, ten years to a table. */
export function yearTables(years: readonly Year[], { corner, rows, notes, basis, ...heading }: YearTableSpec): Table[] {
  return inParts([...years.keys()], 10, heading, (part, own) =>
    table({
      ...own,
      columns: [corner, ...part.map((y) => String(years[y].year))],
      rows: rows.map(([name, cell]) => [name, ...part.map(cell)]),
      notes,
      basis,
    }),
  );
}

/** Where each fit's warnings arose. Their full texts are in the report and in results.json. */
export function warningsTable(steps: Steps): Table {
  const raised = raisedBy(steps).filter(({ warnings }) => warnings.length > 0);
  const subjects = (year: number, step: Raised["step"]): string =>
    [
      ...new Set(
        raised.filter((entry) => entry.year === year && entry.step === step).map(({ subject }) => subject || "all"),
      ),
    ].join(", ") || "–";
  return table({
    id: "warnings",
    title: "Table of warnings",
    columns: ["Year", "Networks", "Margins", "Copula fits, by conditioning bank", "Forecasts"],
    rows: steps.years.map(({ year }) => [String(year), ...STEPS.map((step) => subjects(year, step))]),
    notes: ['Each result lists its own under "warnings", and the report and results.json list them all.'],
    basis: steps.years.map(({ returns }) => returns),
  });
}
