/** From a sheet to a panel. */

import { InputError } from "../../runtime/errors.js";
import { joinPanels } from "../join.js";
import { buildPanel, type Panel, withHistory } from "../panel.js";
import { surveyBody } from "./body.js";
import { mendCodes } from "./codes.js";
import { readDates } from "./date-cells.js";
import { withJoinedDates } from "./date-parts.js";
import { decimalMarkOf } from "./decimal-mark.js";
import { findLayout, type Layout, type Selection } from "./layout.js";
import { selectLong } from "./long.js";
import { Ambiguous, type DateOrder, type Request, withFallback } from "./options.js";
import { closeByContent } from "./price-history.js";
import { type Blocks, sideBySide, turned } from "./reshape.js";
import { rowsWhere, withRowNames } from "./rows.js";
import { kindOfData, readSaved } from "./saved.js";
import type { Sheet } from "./sheet.js";
import { readValues } from "./values.js";
import { selectWide } from "./wide.js";

export interface Table extends Pick<Selection, "offered" | "fields" | "isOneFirm"> {
  readonly panel: Panel;
  /** Those of the panel's notes that tell of a change to what the file says. */
  readonly mended: readonly string[];
  readonly dateOrder?: DateOrder;
  /** The first cell of each row above the header. */
  readonly titles?: readonly string[];
}

function readPlain(file: string, sheet: Sheet, layout: Layout, request: Request): Table {
  const { header, dateColumn } = layout;
  const body = surveyBody(sheet, layout);
  const dated = readDates(sheet.file, body.dateCells, request, header[dateColumn]);
  let selection = selectLong(sheet.file, layout, body, request) ?? selectWide(sheet.file, layout, body, request);
  const mark =
    request.decimal ??
    decimalMarkOf(sheet, body.rows, {
      read: [...new Set(selection.series.map(({ column }) => column))],
      labels: [dateColumn, selection.nameColumn ?? -1],
      areSeries: !selection.keyOf,
    });
  const read = readValues(sheet.file, layout, body, dated.dates, selection, mark);
  let { columns } = read;
  const fields = selection.series.map(({ column, field }) => field || header[column]);
  const mended = [...dated.mended, ...mendCodes(columns, fields)];

  const isOpen = !request.columns && !selection.keyOf && !selection.fields?.length;
  const close = isOpen && (request.role ?? "prices") === "prices" && closeByContent(sheet.file, columns, request);
  if (close) {
    columns = columns.filter(([name]) => name === close);
    selection = { ...selection, fields: [close], isOneFirm: true };
    mended.push(`its values are one firm's prices within each day, so only the close, "${close}", was taken.`);
  }
  const ofFile = (texts: readonly string[] = []): string[] => texts.map((text) => `${file}: ${text}`);
  const plain = buildPanel(read.dates, columns, {
    notes: [...[sheet, body, dated, selection, read].flatMap(({ notes }) => ofFile(notes)), ...ofFile(mended)],
    sources: [{ name: file, sha256: sheet.sha256, kind: kindOfData(sheet) }],
  });
  const warnings = [sheet, body, dated, selection].flatMap((part) => ofFile(part.warnings));
  const panel = warnings.length > 0 ? withHistory(plain, { warnings }) : plain;
  const titles = sheet.top.filter(({ line }) => line < layout.headerLine).map(({ cells }) => String(cells[0]));
  const { offered, isOneFirm } = selection;
  return {
    panel,
    titles,
    offered,
    isOneFirm,
    fields: selection.fields,
    mended: ofFile(mended),
    dateOrder: dated.order,
  };
}

/** The parts of one file. A part whose own dates leave their order open has that of the others. */
export function readParts<Part>(
  parts: readonly Part[],
  request: Request,
  read: (part: Part, request: Request) => Table,
): Table[] {
  const alone = parts.map((part) => {
    try {
      return read(part, request);
    } catch (error) {
      if (error instanceof Ambiguous) return undefined;
      throw error;
    }
  });
  const orders = [...new Set(alone.flatMap((table) => table?.dateOrder ?? []))];
  const known = orders.length === 1 ? { dateOrder: orders[0] } : {};
  return parts.map((part, i) => alone[i] ?? withFallback(request, known, (own) => read(part, own)));
}

function readBlocks(file: string, blocks: Blocks, request: Request): Table {
  const { dateOrder, dateOrigin, timeZone } = request;
  const common = { dateOrder, dateOrigin, timeZone, decimal: request.decimal ?? blocks.decimalMark() };
  const parts = readParts(blocks.sheets, common, (part, own) => readPlain(file, part, findLayout(part, "Date"), own));
  const [notes, warnings] = [blocks.notes, blocks.warnings ?? []].map((texts) =>
    texts.map((text) => `${file}: ${text}`),
  );
  return {
    panel: withHistory(joinPanels(parts.map(({ panel }) => panel)), { notes, warnings }),
    offered: blocks.offered,
    fields: blocks.fields,
    mended: [...new Set(parts.flatMap(({ mended }) => mended))],
  };
}

/** The sheet with its dates down one column. */
function upright(original: Sheet, dateColumn: string | undefined): Sheet {
  const sheet = withRowNames(original);
  return (dateColumn === undefined && (turned(sheet) ?? withJoinedDates(sheet))) || sheet;
}

export function readTable(original: Sheet, request: Request): Table {
  const saved = readSaved(original, request);
  if (saved) return { panel: saved, offered: original.saved?.names ?? [], mended: [] };
  const whole = upright(original, request.dateColumn);
  const sheet = request.where ? rowsWhere(whole, findLayout(whole, request.dateColumn), request.where) : whole;
  const layout = findLayout(sheet, request.dateColumn);
  const blocks = request.dateColumn === undefined ? sideBySide(sheet, layout, request) : undefined;
  return blocks ? readBlocks(original.file, blocks, request) : readPlain(original.file, sheet, layout, request);
}

/** Undefined if the sheet has no table by date. */
export function layoutOf(sheet: Sheet): Layout | undefined {
  try {
    return findLayout(upright(sheet, undefined), undefined);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
