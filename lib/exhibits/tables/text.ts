import { bannerOf, footnotesOf, type Table } from "../exhibit.js";
import { fullHeading, numericColumns, textOf } from "./table.js";

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

/** Chinese, Japanese and Korean characters take two places, and an accent that is a character of its own takes none. */
const placesOf = (text: string): number => text.replace(/\p{Mn}/gu, "").replace(WIDE, "xx").length;

/** For a terminal. */
export function tableToText(table: Table): string {
  const numeric = numericColumns(table);
  const grid = [table.columns.map(fullHeading), ...table.rows.map((row) => row.map(textOf))];
  const widths = numeric.map((_, c) => grid.reduce((most, row) => Math.max(most, placesOf(row[c])), 0));
  const [header, ...body] = grid.map((row) =>
    row
      .map((text, c) => {
        const gap = " ".repeat(widths[c] - placesOf(text));
        return numeric[c] ? gap + text : text + gap;
      })
      .join("  ")
      .trimEnd(),
  );
  const rule = widths.map((width) => "-".repeat(width)).join("  ");
  const lines = [bannerOf(table) ?? [], table.title, header, rule, body, footnotesOf(table).map(({ text }) => text)];
  return lines.flat().join("\n");
}
