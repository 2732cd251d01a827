/** A table that Word can edit, with its title and notes. */
import {
  type IBorderOptions,
  Paragraph,
  TableBorders,
  TableRow,
  TextRun,
  TableCell as WordCell,
  Table as WordTable,
} from "docx";
import { sum } from "../../numerics/vectors.js";
import { bannerOf, footnotesOf, type Table, type TableCell } from "../exhibit.js";
import { columnSizes, columnWidths, GAP, lineCount, partsOf, totalOf } from "../tables/layout.js";
import { columnGroups, numericColumns, textOf } from "../tables/table.js";
import { legal, paragraph, TEXT_WIDTH, twips, WARNING_RUN } from "./word-parts.js";

/** In points. A table takes the largest at which it fits. */
const SIZES = [9, 8.5, 8, 7.5, 7];
const SMALLEST = SIZES[SIZES.length - 1];
/** Word breaks a number that is too wide for its cell, so there is room for DejaVu Sans, which may stand in for Arial. */
const STRETCH = 1.16;
/** A table of no more lines than this is kept on one page. */
const SHORT = 24;

const roomAt = (size: number): number => TEXT_WIDTH / (STRETCH * size);
const rule = (eighths: number): IBorderOptions => ({ style: "single", size: eighths, color: "000000" });

interface Look {
  readonly alignment: "left" | "center" | "right";
  readonly span?: number;
  readonly isHeading?: boolean;
  readonly isRuled?: boolean;
  readonly keepNext: boolean;
}

function gridOf(table: Table): WordTable {
  const sizes = columnSizes(table);
  // Sentences ask for twice their least width.
  const wanted = totalOf(sizes.map(({ least, full, wraps }) => (wraps ? Math.min(full, 2 * least) : least)));
  const least = totalOf(sizes.map((column) => column.least));
  const size = SIZES.find((points) => (points > 8 ? wanted : least) <= roomAt(points)) ?? SMALLEST;
  const ems = columnWidths(sizes, roomAt(size));
  const spread = Math.min(1.15, roomAt(size) / totalOf(ems));
  const widths = ems.map((em) => twips((em + GAP) * STRETCH * size * spread));
  const sides = numericColumns(table).map((numeric) => (numeric ? "right" : "left"));
  const cellOf = (
    cell: TableCell,
    c: number,
    { alignment, span = 1, isHeading, isRuled, keepNext }: Look,
  ): WordCell => {
    const emphasis = typeof cell === "string" ? undefined : cell.emphasis;
    const run = {
      size: 2 * size,
      bold: isHeading || emphasis === "bold",
      ...(emphasis === "underline" && { underline: {} }),
    };
    return new WordCell({
      children: [paragraph(textOf(cell), { style: "TableText", alignment, keepNext, run: { size: 2 * size } }, run)],
      width: { size: sum(widths.slice(c, c + span)), type: "dxa" },
      ...(span > 1 && { columnSpan: span }),
      ...(isHeading && { verticalAlign: "bottom" }),
      ...(isRuled && { borders: { bottom: rule(4) } }),
    });
  };
  const heading = { isHeading: true, keepNext: true };
  const groups = columnGroups(table).map(({ name, start, span }) =>
    cellOf(name, start, { ...heading, alignment: "center", span, isRuled: name !== "" }),
  );
  const headings = table.columns.map((column, c) =>
    cellOf(column.heading, c, { ...heading, alignment: sides[c], isRuled: true }),
  );
  const isShort = lineCount(table, ems) <= SHORT;
  const rows = table.rows.map((row, r) => {
    const keepNext = isShort || r === 0 || r === table.rows.length - 1;
    return row.map((cell, c) => cellOf(cell, c, { alignment: sides[c], keepNext }));
  });
  const side = twips((GAP / 3) * size);
  return new WordTable({
    layout: "fixed",
    width: { size: sum(widths), type: "dxa" },
    columnWidths: widths,
    margins: { left: side, right: side, top: twips(1.5), bottom: twips(1.5) },
    borders: { ...TableBorders.NONE, top: rule(8), bottom: rule(8) },
    rows: [
      ...[...(groups.length > 0 ? [groups] : []), headings].map(
        (children) => new TableRow({ children, tableHeader: true, cantSplit: true }),
      ),
      ...rows.map((children) => new TableRow({ children, cantSplit: true })),
    ],
  });
}

/** A table that is too wide for the page comes in parts. */
export function tableToWord(table: Table): (Paragraph | WordTable)[] {
  const banner = bannerOf(table);
  // The mark stands in the title, so that it goes with a table that is copied into another document.
  const caption = (title: string): Paragraph =>
    new Paragraph({
      style: "Caption",
      children: [
        ...(banner ? [new TextRun({ ...WARNING_RUN, text: banner })] : []),
        new TextRun({ text: legal(title), break: banner ? 1 : 0 }),
      ],
    });
  const given = footnotesOf(table);
  // The last row stays with the paragraph after it, which must not be the next table's title.
  const notes = given.length > 0 ? given : [{ text: "", isWarning: false }];
  return [
    ...partsOf(table, roomAt(SMALLEST)).flatMap((part, k) => [
      caption(k === 0 ? table.title : `${table.title} (continued)`),
      gridOf(part),
    ]),
    ...notes.map(({ text, isWarning }, k) =>
      paragraph(text, { style: "Note", keepNext: k < notes.length - 1 }, isWarning ? WARNING_RUN : {}),
    ),
  ];
}
