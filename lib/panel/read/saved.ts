/**
 * Files that `savePanel` or a study wrote are read as they stand. The guesses that other files need would take
 * "Open" and "Close" for one firm's prices, or -99 for a missing value.
 */
import { parse } from "csv-parse/sync";
import type { DataSource } from "../../runtime/provenance.js";
import { isoDate } from "../dates.js";
import { buildPanel, type Column, type Panel, withHistory } from "../panel.js";
import { ABOUT, FORMULA, type Saved, SIMULATED_MARK } from "../saved-form.js";
import { checkShape } from "./limits.js";
import type { Request } from "./options.js";
import type { Cell, Content, Row, Sheet } from "./sheet.js";

const DATE_HEADING = new RegExp(`^date( \\(${SIMULATED_MARK}\\))?_*$`);
const CSV_START = /^\ufeffdate[^,"\n]*,"/;
const NUMBER = /^-?\d+(\.\d+)?(e[-+]\d+)?$/;

/** The header of a CSV file ends at the first line break outside quotes. */
function endOfHeader(text: string): number {
  let isQuoted = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    else if (text[at] === "\n" && !isQuoted) return at;
  }
  return text.length;
}

/** Undefined unless the header is written as `panelToCsv` writes it. Git may have changed the line endings. */
export function savedCsv(bytes: Buffer): Content | undefined {
  if (!CSV_START.test(bytes.toString("utf8", 0, 60))) return undefined;
  const text = bytes.toString("utf8", 3);
  const end = endOfHeader(text);
  const header = text.slice(0, end).replace(/\r$/, "");
  if (!/^[^,]*(,@)+$/.test(header.replace(/("[^"]*")+/g, "@"))) return undefined;
  const [[heading, ...escaped]]: string[][] = parse(header, { record_delimiter: "\n" });
  const names = escaped.map((name) => (name.startsWith("'") && FORMULA.test(name) ? name.slice(1) : name));
  const lines = text.slice(end + 1).split(/\r?\n/);
  if (!DATE_HEADING.test(heading) || lines.some((line) => /[^\d,.e+-]/.test(line))) return undefined;
  const rows = {
    *[Symbol.iterator](): Generator<Row> {
      yield { line: 1, cells: [heading, ...names.map((name) => name.trim())] };
      for (const [t, line] of lines.entries()) yield { line: t + 2, cells: line.split(",") };
    },
  };
  return { rows, notes: [], separator: ",", saved: { names } };
}

/** Whether a workbook's sheet is the one in which this library says where the series come from. */
export function isAboutSheet([first]: Iterable<Row>): boolean {
  return ABOUT.writer.every((text, c) => first?.cells[c] === text);
}

/** What the sheet `about` tells of another, or undefined if that does not hold series. */
export function savedSheet(name: string, [header]: Iterable<Row>, about: Iterable<Row>): Saved | undefined {
  if (!DATE_HEADING.test(String(header?.cells[0]))) return undefined;
  const under = (label: string): string[][] =>
    [...about].filter(({ cells }) => cells[0] === label).map(({ cells }) => cells.slice(1).map(String));
  const names = header.cells.slice(1).map(String);
  for (const [json, sheet, column] of under(ABOUT.name)) {
    const exact = sheet === name ? jsonText(json) : undefined;
    if (exact !== undefined && exact.trim() === names[Number(column) - 2]) names[Number(column) - 2] = exact;
  }
  const [warnings, notes] = [ABOUT.warning, ABOUT.note].map((label) => under(label).map(([text]) => text));
  const sources = under(ABOUT.source).flatMap(([credit, own, sha256, kind]): DataSource[] =>
    own && credit !== own ? [{ name: own, sha256, kind: kind === "simulated" ? kind : "real", credit }] : [],
  );
  return { names, sources, warnings, notes };
}

function jsonText(json: string): string | undefined {
  try {
    return String(JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** A file keeps the mark of simulated data in its header, also after it was edited and saved by another program. */
export function kindOfData({ top }: Sheet): "real" | "simulated" {
  const mark = new RegExp(`^(date \\()?${SIMULATED_MARK}\\b`);
  return top.slice(0, 20).some(({ cells }) => cells.some((cell) => mark.test(String(cell)))) ? "simulated" : "real";
}

function isDate(cell: Cell): cell is string {
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(String(cell)) ?? [];
  return isoDate(Number(year), Number(month), Number(day)) !== undefined;
}

function numberOf(cell: Cell): number | undefined {
  if (cell === "") return NaN;
  const value = typeof cell === "number" || NUMBER.test(cell) ? Number(cell) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Undefined if the sheet was edited into another shape, or the request needs the general reader. */
export function readSaved(sheet: Sheet, { columns, where, nameColumn, dateColumn }: Request): Panel | undefined {
  const { saved, file, sha256, top } = sheet;
  if (!saved || where || nameColumn || (dateColumn ?? top[0].cells[0]) !== top[0].cells[0]) return undefined;
  const { names, sources = [], notes } = saved;
  const chosen = columns?.filter((name) => names.includes(name));
  if (new Set(names).size < names.length || chosen?.length !== columns?.length) return undefined;
  const dates: string[] = [];
  const series = names.map((): number[] => []);
  for (const { line, cells } of sheet.rows) {
    if (line === top[0].line) continue;
    const date = cells[0];
    if (cells.length !== names.length + 1 || !isDate(date) || date <= (dates.at(-1) ?? "")) return undefined;
    checkShape(file, dates.push(date), names.length);
    for (const [j, values] of series.entries()) {
      const value = numberOf(cells[j + 1]);
      if (value === undefined) return undefined;
      values.push(value);
    }
  }
  if (dates.length === 0) return undefined;
  const plain = buildPanel(
    dates,
    names.map((name, j): Column => [name, Float64Array.from(series[j])]),
    { notes, sources: [{ name: file, sha256, kind: kindOfData(sheet) }, ...sources] },
  );
  const warnings = [...(saved.warnings ?? []), ...(sheet.warnings ?? []).map((text) => `${file}: ${text}`)];
  const panel = withHistory(plain, { warnings });
  return chosen ? panel.select([...new Set(chosen)]) : panel;
}
