import { bannerOf, footnotesOf, type Table } from "../exhibit.js";
import { fullHeading, numericColumns, textOf } from "./table.js";

/** For a terminal. */
export function tableToText(table: Table): string {
  const numeric = numericColumns(table);
  const grid = [table.columns.map(fullHeading), ...table.rows.map((row) => row.map(textOf))];
  const widths = numeric.map((_, c) => Math.max(...grid.map((row) => row[c].length)));
  const [header, ...body] = grid.map((row) =>
    row
      .map((text, c) => (numeric[c] ? text.padStart(widths[c]) : text.padEnd(widths[c])))
      .join("  ")
      .trimEnd(),
  );
  const rule = widths.map((width) => "-".repeat(width)).join("  ");
  const lines = [bannerOf(table) ?? [], table.title, header, rule, body, footnotesOf(table).map(({ text }) => text)];
  return lines.flat().join("\n");
}
