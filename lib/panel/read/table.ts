/** From a sheet to a panel. */
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import { joinPanels } from "../join.js";
import { buildPanel, type Panel, withHistory } from "../panel.js";
import { surveyBody } from "./body.js";
import { readDates } from "./date-cells.js";
import { findLayout, type Layout } from "./layout.js";
import { selectLong } from "./long.js";
import { decimalMarkOf } from "./number-cells.js";
import type { TableOptions } from "./options.js";
import { sideBySide, turned } from "./reshape.js";
import type { Sheet } from "./sheet.js";
import { readValues } from "./values.js";
import { selectWide } from "./wide.js";

export interface Table {
  readonly panel: Panel;
  /** The names that `columns` could give. */
  readonly offered: readonly string[];
  readonly priceHistory?: boolean;
}

function readPlain(file: string, sheet: Sheet, layout: Layout, options: TableOptions): Table {
  const body = surveyBody(sheet, layout);
  const dated = readDates(sheet.file, body.dateCells, options.dateOrder);
  const selection =
    selectLong(sheet.file, layout, body, options) ?? selectWide(sheet.file, layout, body, options.columns);
  const columns = [...new Set(selection.series.map(({ column }) => column))];
  const mark = options.decimal ?? decimalMarkOf(sheet, body.rows, columns);
  const read = readValues(sheet.file, body, layout.dateColumn, dated.dates, selection, mark);
  const panel = buildPanel(read.dates, read.columns, {
    notes: [sheet, body, dated, selection, read].flatMap(({ notes }) => notes.map((note) => `${file}: ${note}`)),
    warnings: [sheet, selection].flatMap(({ warnings = [] }) => warnings.map((warning) => `${file}: ${warning}`)),
    sources: [{ name: file, sha256: sheet.sha256, kind: "real" }],
  });
  return { panel, offered: selection.offered, priceHistory: selection.priceHistory };
}

export function readTable(original: Sheet, options: TableOptions): Table {
  const { file } = original;
  const isFree = options.dateColumn === undefined;
  const sheet = (isFree && turned(original)) || original;
  const layout = findLayout(sheet, options.dateColumn);
  const blocks = isFree ? sideBySide(sheet, layout, options.columns) : undefined;
  if (!blocks) return readPlain(file, sheet, layout, options);
  const { dateOrder, decimal } = options;
  const parts = blocks.sheets.map(
    (part) => readPlain(file, part, findLayout(part, "Date"), { dateOrder, decimal }).panel,
  );
  const notes = blocks.notes.map((note) => `${file}: ${note}`);
  return { panel: withHistory(joinPanels(parts), { notes }), offered: blocks.offered };
}

export function hasTable(sheet: Sheet): boolean {
  try {
    return Boolean(turned(sheet) ?? findLayout(sheet, undefined));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The first sheet or, if that is a cover without dates, the only sheet that has them. */
export function mainSheet(sheets: readonly Sheet[]): Sheet {
  const [first] = sheets;
  const dated = sheets.length === 1 || hasTable(first) ? [first] : sheets.filter(hasTable);
  if (dated.length <= 1) return dated[0] ?? first;
  throw new InputError(
    `${first.file}: the first sheet, "${first.name}", has no dates. Choose one of ${quoted(dated.map(({ name }) => String(name)))}, with sheet (--sheet).`,
  );
}
