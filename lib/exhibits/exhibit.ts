import { type DataSource, isSimulated, type Provenance, provenanceOf } from "../runtime/provenance.js";
import { merged } from "../runtime/remarks.js";
import { capitalised } from "../runtime/text.js";

/** What figures and tables have in common. */
export interface Caption extends Provenance {
  /** The stem of its file names: lower-case letters, digits and hyphens. */
  readonly id: string;
  readonly title: string;
  /** The lines under it, which say what it shows. */
  readonly notes: readonly string[];
  /** The routine notes of the results that it shows. They are not printed with it, but in a report's appendix. */
  readonly basisNotes?: readonly string[];
}

/** A number with the text that shows it. Files for machines get the value, and pages get the text. */
export interface NumberCell {
  readonly value: number | null;
  readonly text: string;
  /** In the units of the value. CSV files and workbooks give it a column of its own. */
  readonly standardError?: number | null;
  readonly emphasis?: "bold" | "underline";
}

export type TableCell = string | NumberCell;

export interface TableColumn {
  readonly heading: string;
  /** A heading above neighbouring columns. */
  readonly group?: string;
}

export interface Table extends Caption {
  readonly kind: "table";
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly TableCell[])[];
  /** On a page: the colour of its title and rules, and the pixels within which it wraps and scrolls. */
  readonly style?: { readonly colour?: string; readonly width?: number; readonly height?: number };
}

export type PlotlyObject = Readonly<Record<string, unknown>>;

export interface FigureCaption extends Caption {
  /** Its notes are not drawn in, so whatever shows the figure prints them beside it. */
  readonly hasNotesBeside?: boolean;
}

/** A Plotly figure with its title, notes and warnings drawn in, so that a picture of it stands alone. */
export interface Figure extends FigureCaption {
  readonly kind: "figure";
  readonly data: readonly PlotlyObject[];
  readonly layout: PlotlyObject & { readonly width: number; readonly height: number };
}

export type Exhibit = Figure | Table;

export interface CaptionSpec {
  /** The stem of its file names. By default it is made from the title. */
  readonly id?: string;
  /** The title. */
  readonly title: string;
  /** Lines of your own to print under it. By default there are none. */
  readonly notes?: readonly string[];
  /** The results that it shows. Their sources and warnings are printed with it. */
  readonly basis: readonly Partial<Provenance>[];
  /**
   * Whether a number at the start of the title is your own, and not a paper's. The library sets it, so you need not.
   */
  readonly isOwnTitle?: boolean;
}

/** Text as a file name that is safe everywhere. */
export function slug(text: string): string {
  return (
    text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 60)
      .replace(/^-|-$/g, "") || "exhibit"
  );
}

/** "Figure 4. ", "Table D.1. ", "Figures 2 to 4. ", "Figure 5, close up. " */
const PAPER_NUMBER = /^(Figure|Table|Chart)s? ([A-Z]\.?)?\d[\w.()]*?([ ,][^.]{1,24})?\. /;

export const withoutPaperNumber = (title: string): string => title.replace(PAPER_NUMBER, "");

/** The library credits the data that it supplies. Series that she asked of FRED or the ECB have a credit too. */
const isHers = ({ name, credit }: DataSource): boolean => credit === undefined || /^\w+-series\//.test(name);

/** Whether results rest on the user's own files or numbers, and not on a replication's public or simulated data. */
export function isOnOwnData({ sources }: Pick<Provenance, "sources">): boolean {
  return sources.length === 0 || sources.some(isHers);
}

/** A study's exhibit keeps its id on the user's data, and loses the paper's number from its title. */
export function captionOf({ id, title: given, notes = [], basis, isOwnTitle }: CaptionSpec): Caption {
  const { sources, warnings, notes: basisNotes } = provenanceOf(...basis);
  const isRenumbered = id !== undefined && !isOwnTitle && basis.length > 0 && isOnOwnData({ sources });
  const title = isRenumbered ? withoutPaperNumber(given) : given;
  return { id: slug(id ?? title), title, notes, sources, warnings, basisNotes };
}

/** The line that heads every output made from simulated data. */
export function bannerOf(provenance: Pick<Provenance, "sources">): string | undefined {
  return isSimulated(provenance) ? "SIMULATED DATA: these results describe no real market." : undefined;
}

export interface Footnote {
  readonly text: string;
  readonly isWarning: boolean;
}

const MOST_WARNINGS = 8;

/** Warnings, then notes, then credits. */
export function footnotesOf({ notes, sources, warnings: all }: Provenance): Footnote[] {
  const warnings = merged(all);
  const credits = [...new Set(sources.flatMap((source) => source.credit ?? []))];
  const files = sources.filter((source) => source.credit === undefined).map((source) => source.name);
  const shown = files.length > 6 ? [...files.slice(0, 5), `${files.length - 5} more files`] : files;
  const origin = [
    ...credits.map((credit, k) => (k > 0 ? capitalised(credit) : credit)),
    ...(shown.length > 0 ? [`${shown.join(", ")}.`] : []),
  ];
  const rest = `There are ${warnings.length - MOST_WARNINGS + 1} more, under this exhibit's "warnings".`;
  return [
    ...(warnings.length > MOST_WARNINGS ? [...warnings.slice(0, MOST_WARNINGS - 1), rest] : warnings).map(
      (warning) => ({ text: `Warning: ${warning}`, isWarning: true }),
    ),
    ...[...notes, ...(origin.length > 0 ? [`Data: ${origin.join(" ")}`] : [])].map((text) => ({
      text,
      isWarning: false,
    })),
  ];
}

export const WARNING_COLOUR: string = "#b33c00";

/** Text that stays text in HTML and in Plotly's labels. The dollar sign would start a formula in Jupyter. */
export function escapeMarkup(text: string): string {
  return text.replace(
    /[&<>"$]/g,
    (sign) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[sign] ?? `&#${sign.charCodeAt(0)};`,
  );
}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"' };

/** The text that markup shows. */
export function plainText(markup: string): string {
  return markup
    .replace(/<[^>]*>/g, "")
    .replace(/&(?:#(\d+)|(amp|lt|gt|quot));/g, (_, code, name) => ENTITIES[name] ?? String.fromCodePoint(code));
}

/** The notes that must be printed beside a figure, because they are not in it. */
export function notesBeside(figure: Figure): readonly string[] {
  return figure.hasNotesBeside ? figure.notes : [];
}
