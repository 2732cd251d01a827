import { bannerOf, escapeMarkup, footnotesOf, type Table, type TableCell, WARNING_COLOUR } from "../exhibit.js";
import { columnGroups, numericColumns, textOf } from "./table.js";

const EMPHASIS = { bold: "b", underline: "u" } as const;

function content(cell: TableCell): string {
  const tag = typeof cell !== "string" && cell.emphasis && EMPHASIS[cell.emphasis];
  return tag ? `<${tag}>${escapeMarkup(cell.text)}</${tag}>` : escapeMarkup(textOf(cell));
}

/** Styles are inline, so that a table looks the same in a notebook, in the report and pasted into a document. */
export function tableToHtml(table: Table): string {
  const numeric = numericColumns(table);
  const style = (c: number, cell: TableCell): string =>
    `padding:3px 8px;vertical-align:top;text-align:${numeric[c] ? "right" : "left"}${textOf(cell).length <= 20 ? ";white-space:nowrap" : ""}`;
  const groups = columnGroups(table).map(
    ({ name, span }) =>
      `<th colspan="${span}" style="padding:3px 8px;text-align:center">${name && `<div style="border-bottom:1px solid">${escapeMarkup(name)}</div>`}</th>`,
  );
  const headings = table.columns.map(
    ({ heading }, c) => `<th style="${style(c, heading)}">${escapeMarkup(heading)}</th>`,
  );
  const rows = table.rows.map(
    (row) => `<tr>${row.map((cell, c) => `<td style="${style(c, cell)}">${content(cell)}</td>`).join("")}</tr>`,
  );
  const banner = bannerOf(table);
  const { colour, width = 900, height } = table.style ?? {};
  const ink = colour ? ` ${escapeMarkup(colour)}` : "";
  return [
    `<div style="margin:12px 0 24px;max-width:${width}px;overflow-x:auto${height ? `;max-height:${height}px` : ""}">`,
    banner ? `<div style="color:${WARNING_COLOUR};font-weight:bold">${banner}</div>` : "",
    `<div style="font-weight:bold;font-size:15px;margin-bottom:6px${ink && `;color:${ink}`}">${escapeMarkup(table.title)}</div>`,
    `<table style="border-collapse:collapse;border-top:2px solid${ink};border-bottom:2px solid${ink};font-size:13px;font-variant-numeric:tabular-nums;table-layout:auto;margin:0 0 6px">`,
    `<thead style="border-bottom:1px solid${ink}">${groups.length > 0 ? `<tr>${groups.join("")}</tr>` : ""}<tr>${headings.join("")}</tr></thead>`,
    `<tbody>${rows.join("")}</tbody></table>`,
    ...footnotesOf(table).map(
      ({ text, isWarning }) =>
        `<div style="font-size:11.5px;line-height:1.4;${isWarning ? `color:${WARNING_COLOUR}` : "opacity:.75"}">${escapeMarkup(text)}</div>`,
    ),
    "</div>",
  ].join("");
}
