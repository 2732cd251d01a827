/** Sheets of an xlsx workbook, by write-excel-file, which loads on first use. */
import type { CellObject } from "write-excel-file/node";
import { InputError } from "../../runtime/errors.js";
import { type GivenProvenance, isSimulated } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import type { Panel } from "../panel.js";
import { ABOUT, SIMULATED_MARK } from "../saved-form.js";
import { dateHeading } from "./series-csv.js";

export type SheetCell = CellObject | number | null;

export interface Worksheet {
  readonly name: string;
  /** The first is the header, which stays in view, as does the first column. */
  readonly rows: SheetCell[][];
  /** Of each column, in characters. */
  readonly widths: readonly number[];
}

/** Excel's own limits. */
const MOST = { columns: 16_384, characters: 32_767 };

/** What XML cannot hold or would change, and the start of what Excel would take for the code of such a character. */
const CODED = /(?![\t\n])[\p{Cc}\p{Cs}\ufffd-\uffff]|_(?=x[\dA-Fa-f]{4}_)/gu;

/** A cell that is text, and stays text when it is edited: never a formula, a number or a date. */
export function textCell(text: string, style: CellObject = {}): CellObject {
  const coded = text
    .slice(0, MOST.characters)
    .replace(CODED, (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
  // The writer looks its strings up in a plain object, where "constructor" is taken. It drops the null character.
  const value = coded in Object.prototype ? `${coded}\0` : coded;
  // Excel shows a longer text as ##### in the format "@".
  return { value, type: String, ...(text.length <= 255 && { format: "@" }), alignVertical: "top", ...style };
}

export function headingCell(text: string, align: "left" | "right" = "left"): CellObject {
  return textCell(text, { fontWeight: "bold", wrap: true, align, alignVertical: "bottom", bottomBorderStyle: "thin" });
}

/** Excel's calendar is wrong before this day, so a panel that starts earlier has its dates as text. */
const FIRST_EXCEL_DATE = "1900-03-01";

export function seriesSheet(name: string, panel: Panel): Worksheet {
  const { dates, names } = panel;
  if (names.length >= MOST.columns) {
    throw new InputError(
      `A sheet of Excel holds at most ${counted(MOST.columns - 1, "series", "series")}, not ${names.length}. Save them as CSV.`,
    );
  }
  const columns = names.map((own) => panel.column(own));
  const dateCell = (date: string): CellObject =>
    dates[0] < FIRST_EXCEL_DATE
      ? textCell(date)
      : { value: new Date(`${date}T00:00:00Z`), type: Date, format: "yyyy-mm-dd", align: "left" };
  const heading = dateHeading(panel);
  return {
    name,
    rows: [
      [headingCell(heading), ...names.map((own) => headingCell(own, "right"))],
      ...dates.map((date, t) => [
        dateCell(date),
        ...columns.map((values) => (Number.isFinite(values[t]) ? values[t] : null)),
      ]),
    ],
    widths: [Math.max(12, heading.length + 4), ...names.map((own) => Math.min(30, Math.max(13, own.length + 2)))],
  };
}

/** Where the workbook's numbers come from. `panels` are its sheets of series, by name. */
export function aboutSheet(provenance: GivenProvenance, panels: ReadonlyMap<string, Panel>): Worksheet {
  const { sources, warnings, notes = [] } = provenance;
  const rows = [
    ...(isSimulated(provenance) ? [[SIMULATED_MARK, "These numbers describe no real market."]] : []),
    ...sources.map(({ name, sha256, kind, credit }) => [ABOUT.source, credit ?? name, name, sha256, kind]),
    ...warnings.map((warning) => [ABOUT.warning, warning]),
    ...notes.map((note) => [ABOUT.note, note]),
    ...[...panels].flatMap(([sheet, { names }]) =>
      names.flatMap((name, j) => (name === name.trim() ? [] : [[ABOUT.name, JSON.stringify(name), sheet, `${j + 2}`]])),
    ),
  ];
  return {
    name: ABOUT.sheet,
    rows: [
      ABOUT.writer.map((text) => headingCell(text)),
      ...rows.map((row) => row.map((text, c) => textCell(text, { wrap: c < 2 }))),
    ],
    widths: [18, 120, 40, 68, 10],
  };
}

/** The writer leaves out Excel's default style, and pandas warns of that on every reading. */
function withDefaultStyle(styles: string): string {
  if (styles.includes("<cellStyles")) return styles;
  return styles
    .replace(
      "<cellXfs",
      '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>$&',
    )
    .replace("</cellXfs>", '$&<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>');
}

export async function workbookOf(sheets: readonly Worksheet[]): Promise<Uint8Array> {
  const { default: writeXlsxFile } = await import("write-excel-file/node");
  return writeXlsxFile(
    sheets.map(({ name, rows, widths }) => ({
      sheet: name,
      data: rows,
      columns: widths.map((width) => ({ width })),
      stickyRowsCount: 1,
      // A wide first column would leave no room to scroll.
      stickyColumnsCount: widths[0] <= 32 ? 1 : 0,
    })),
    { features: [{ files: { transform: { "xl/styles.xml": { transform: withDefaultStyle } } } }] },
  ).toBuffer();
}
