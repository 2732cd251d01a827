import { numberText } from "../../panel/write/series-csv.js";
import type { Table, TableCell } from "../exhibit.js";
import { flatColumns, notesColumn, rowsOf } from "./flat.js";

function field(cell: TableCell): string {
  if (typeof cell !== "string") return numberText(cell.value);
  // The apostrophe keeps a spreadsheet from running the text as a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Numbers in full precision. The standard errors come after the table's own columns, which so have the same places as
 * in results.json. The byte-order mark makes Excel read UTF-8.
 */
export function tableToCsv(table: Table): string {
  const all = flatColumns(table);
  const columns = [
    ...all.filter(({ isError }) => !isError),
    ...all.filter(({ isError }) => isError),
    notesColumn(table),
  ];
  const rows = [columns.map(({ heading }) => heading), ...rowsOf(columns)];
  return `\ufeff${rows.map((row) => `${row.map(field).join(",")}\n`).join("")}`;
}
