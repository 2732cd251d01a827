/** A report's tables and series as one Excel workbook. */
import type { CellObject } from "write-excel-file/node";
import type { Panel } from "../../panel/panel.js";
import { ABOUT } from "../../panel/saved-form.js";
import {
  aboutSheet,
  headingCell,
  type SheetCell,
  seriesSheet,
  textCell,
  type Worksheet,
  workbookOf,
} from "../../panel/write/workbook.js";
import { counted } from "../../runtime/text.js";
import { bannerOf, type NumberCell, slug, type Table, type TableCell, WARNING_COLOUR } from "../exhibit.js";
import { notesOf, type Report } from "../report.js";
import { type FlatColumn, flatColumns, notesColumn, rowsOf } from "../tables/flat.js";
import { textOf } from "../tables/table.js";

const [CONTENTS, SERIES] = ["Contents", "Series"];
const LONGEST_SHEET_NAME = 31;
/** In characters. Longer text takes several lines. */
const WIDEST_COLUMN = 60;

/** A sheet is named as its table's files are, within Excel's rules. Excel keeps "History" for itself. */
function sheetNames(tables: readonly Table[]): string[] {
  const taken = new Set([CONTENTS, SERIES, ABOUT.sheet, "History"].map((name) => name.toLowerCase()));
  return tables.map(({ id }) => {
    let name = slug(id).slice(0, LONGEST_SHEET_NAME);
    for (let k = 2; taken.has(name); k++) name = `${slug(id).slice(0, LONGEST_SHEET_NAME - `-${k}`.length)}-${k}`;
    taken.add(name);
    return name;
  });
}

/** Shows a number with the decimals and the stars that the table gives it. The cell holds every digit. */
function formatOf({ value, text }: NumberCell): string | undefined {
  const [, whole, decimals = "", stars] = /(\d[\d,]*)(?:\.(\d+))?([*†]*)/.exec(text) ?? [];
  const shown = Number(`${whole?.replaceAll(",", "")}.${decimals}`);
  if (!(Math.abs(shown - Math.abs(value ?? NaN)) <= 0.51 * 10 ** -decimals.length)) return undefined;
  return `${whole.includes(",") ? "#,##0" : "0"}${decimals && `.${"0".repeat(decimals.length)}`}${stars && `"${stars}"`}`;
}

function cellOf(cell: TableCell, wrap: boolean): SheetCell {
  if (typeof cell === "string") return cell === "" ? null : textCell(cell, { wrap });
  if (cell.value === null || !Number.isFinite(cell.value)) return null;
  const emphasis: CellObject =
    cell.emphasis === "bold" ? { fontWeight: "bold" } : cell.emphasis ? { textDecoration: { underline: true } } : {};
  return { value: cell.value, type: Number, format: formatOf(cell), alignVertical: "top", ...emphasis };
}

function widthOf({ heading, cells }: FlatColumn): number {
  const longest = cells.reduce((most, cell) => Math.max(most, textOf(cell).length), Math.min(heading.length, 20));
  return Math.min(WIDEST_COLUMN, Math.max(10, longest + 2));
}

function tableSheet(name: string, table: Table): Worksheet {
  const columns = flatColumns(table);
  const notes = notesColumn(table);
  const headings = columns.map(({ heading, cells }) =>
    headingCell(heading, cells.some((cell) => typeof cell !== "string") ? "right" : "left"),
  );
  const last = { ...headingCell(notes.heading), ...(bannerOf(table) && { textColor: WARNING_COLOUR }) };
  // The notes run on to the right, and leave their row as low as the others.
  const rows = rowsOf([...columns, notes]).map((row) => row.map((cell, c) => cellOf(cell, c < columns.length)));
  return { name, rows: [[...headings, last], ...rows], widths: [...columns.map(widthOf), WIDEST_COLUMN] };
}

function contentsSheet(report: Report, entries: readonly (readonly [sheet: string, title: string])[]): Worksheet {
  const title = [bannerOf(report) ?? [], report.title].flat().join(" ");
  return {
    name: CONTENTS,
    rows: [
      [headingCell("Sheet"), headingCell(title)],
      ...entries.map((entry) => entry.map((text) => textCell(text, { wrap: true }))),
    ],
    widths: [LONGEST_SHEET_NAME + 1, 120],
  };
}

/** A list of the sheets, a sheet for each table, one for all the series, and one for the sources, warnings and notes. */
export function reportToWorkbook(report: Report, series: Panel | undefined): Promise<Uint8Array> {
  const tables = report.sections.flatMap(({ exhibits }) => exhibits.filter((exhibit) => exhibit.kind === "table"));
  const names = sheetNames(tables);
  const panels = new Map(series ? [[SERIES, series]] : []);
  const contents = contentsSheet(report, [
    ...tables.map(({ title }, k) => [names[k], title] as const),
    ...(series ? [[SERIES, "Every series, with a row for each date"] as const] : []),
    [ABOUT.sheet, `The sources, the notes, and ${counted(report.warnings.length, "warning")}`],
  ]);
  return workbookOf([
    contents,
    ...tables.map((table, k) => tableSheet(names[k], table)),
    ...[...panels].map(([name, panel]) => seriesSheet(name, panel)),
    aboutSheet({ ...report, notes: notesOf(report) }, panels),
  ]);
}
