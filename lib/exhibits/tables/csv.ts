import { bannerOf, footnotesOf, type Table, type TableCell } from "../exhibit.js";
import { fullHeading } from "./table.js";

function field(cell: TableCell): string {
  if (typeof cell !== "string") return String(cell.value ?? "");
  // The apostrophe keeps a spreadsheet from running the text as a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Numbers in full precision. Warnings, notes and credits stand in the first row of a last column, so the
 * file stays rectangular. The byte-order mark makes Excel read UTF-8.
 */
export function tableToCsv(table: Table): string {
  const notes = footnotesOf(table).map(({ text }) => text);
  const header = [...table.columns.map(fullHeading), bannerOf(table) ?? "Notes"];
  const body = table.rows.length > 0 ? table.rows : [table.columns.map(() => "")];
  const rows = body.map((row, r) => [...row, r === 0 ? [`${table.title}.`, ...notes].join(" ") : ""]);
  return `\ufeff${[header, ...rows].map((row) => `${row.map(field).join(",")}\n`).join("")}`;
}
