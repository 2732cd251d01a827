import type { Table, TableCell } from "../../../exhibits/exhibit.js";
import { date } from "../../../exhibits/prose/words.js";
import { table } from "../../../exhibits/tables/table.js";
import { ON_TRIMMING_BOUND } from "../../../measures/networks/adjacency.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { ownRemarks, type Remarks } from "../../../runtime/remarks.js";
import { capitalised, counted } from "../../../runtime/text.js";
import { type Heading, inParts } from "../../parts.js";
import { condensed, throughUniforms, withStatedLimit } from "../../warnings.js";
import { repeatsTokyoLimit } from "../data.js";
import type { Analysis, Network, Year } from "../steps.js";

const STEPS = ["network", "margin", "copula fit", "forecast"] as const;

export type Steps = Pick<Analysis, "years"> &
  Partial<Pick<Analysis, "tail" | "pearson" | "spearman" | "margins" | "conditional" | "risks">> &
  Partial<Pick<Analysis, "latent" | "latentEstimated" | "other" | "sensitivity">>;

export interface Shown {
  /** Positions among the years; all by default. */
  readonly years?: readonly number[];
  /** How far the networks are taken; to their centrality by default. */
  readonly stage?: keyof Network;
  /** Whether it shows only the copulas, which see the margins through their uniforms. */
  readonly isDependence?: boolean;
}

export interface Raised extends Remarks {
  readonly year: number;
  readonly step: (typeof STEPS)[number];
  readonly subject: string;
}

/** Every network, margin, copula fit and forecast of the steps given, with the warnings and notes that arose in it. */
export function raisedBy(
  { years, margins, latent, latentEstimated, conditional, risks, other, sensitivity, ...networks }: Steps,
  { stage = "centrality", isDependence }: Shown = {},
): Raised[] {
  return years.flatMap(({ year, returns, market }, y) => {
    const entry = (step: Raised["step"], subject: string, result: Provenance, ...inputs: Provenance[]): Raised => ({
      year,
      step,
      subject,
      ...withStatedLimit(ownRemarks(result, returns, market, ...inputs), (text) => repeatsTokyoLimit(text, returns)),
    });
    const fitted = margins?.[y];
    const byNu = sensitivity?.byNu.map((reading) => reading.conditional) ?? [];
    const fits = [latent, latentEstimated, conditional, other?.conditional, ...byNu].flatMap((all) => all?.[y] ?? []);
    return [
      ...(["pearson", "spearman", "tail"] as const).flatMap((kind) =>
        networks[kind] ? [entry("network", kind, networks[kind][y][stage], fitted ?? returns)] : [],
      ),
      ...(fitted?.names.map((name) =>
        entry("margin", name, isDependence ? throughUniforms(fitted, name) : fitted.fits[name]),
      ) ?? []),
      ...[...new Set(fits)].map((fit) => entry("copula fit", fit.given ?? "", fit, fitted ?? returns)),
      ...(risks && conditional ? [entry("forecast", "", risks[y][0], conditional[y][0])] : []),
    ];
  });
}

/** A margin's own words name its bank. */
function placeOf({ year, step, subject }: Raised): string {
  if (step === "network") return `the ${subject === "tail" ? subject : capitalised(subject)} network of ${year}`;
  return step === "copula fit" && subject ? `the copula of ${year} given ${subject}` : String(year);
}

/** The data's provenance, and a line for each kind of warning and note in the steps and years that are shown. */
export function basisOf(steps: Steps, shown: Shown = {}): Provenance {
  const years = shown.years?.map((y) => steps.years[y]) ?? steps.years;
  const raised = raisedBy(steps, shown).filter((entry) => years.some(({ year }) => year === entry.year));
  const resultsOf = (noun: Raised["step"]) =>
    raised.filter(({ step }) => step === noun).map((entry) => ({ ...entry, subject: placeOf(entry) }));
  return provenanceOf(
    ...years.flatMap(({ returns, market }) => (steps.margins ? [returns, market] : [returns])),
    condensed(STEPS.map((noun) => ({ noun, results: resultsOf(noun) }))),
  );
}

/** For an exhibit that says in its own words where the break between weak and strong links is on its bound. */
export function withoutBound(basis: Provenance): Provenance {
  const others = basis.warnings.filter((warning) => !warning.includes(ON_TRIMMING_BOUND));
  // The formula of a test is no help on a slide.
  return { ...basis, warnings: others.map((warning) => warning.replace(/ \(√T[^)]*\)/, "")) };
}

/** Those words. `noun` is what one of the networks is called. */
export function boundSentences(networks: readonly Network[], noun: string): string[] {
  const count = networks.filter(({ adjacency }) => adjacency.onBound).length;
  const share = count === networks.length ? `every ${noun}` : `${count} of ${counted(networks.length, noun)}`;
  const where = networks.length === 1 ? "The" : `In ${share} the`;
  const sentence = `${where} data show no clear break between weak and strong pairs, so the method's own limit sets the number of links.`;
  return count > 0 ? [sentence] : [];
}

/** `basisOf` for an exhibit that rests on both networks' rankings, with their warnings in words for a slide. */
export function rankedBasis(steps: Steps & Pick<Analysis, "pearson" | "tail">, shown: Shown = {}): Provenance {
  const networks = [steps.pearson, steps.tail].flatMap((all) => shown.years?.map((y) => all[y]) ?? all);
  const basis = withoutBound(basisOf(steps, shown));
  return { ...basis, warnings: [...boundSentences(networks, "network"), ...basis.warnings] };
}

/** Three heat maps side by side have room for this many names of a legible size. */
const MOST_NAMES_IN_THREE = 20;

/** The columns of a heat map with a pane for each year. Undefined leaves them to the chart. */
export function legibleColumns(years: readonly Year[]): number | undefined {
  return years.some(({ returns }) => returns.names.length > MOST_NAMES_IN_THREE) ? 2 : undefined;
}

/** The day from which a year's risk looks ahead, in words. */
export function lastDayOf({ returns: { dates } }: Year): string {
  return date(dates[dates.length - 1]);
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
    notes: [
      "A cell names the networks or banks whose results carry a warning in that year. The report's appendix has the texts.",
    ],
    basis: steps.years.map(({ returns }) => returns),
  });
}
