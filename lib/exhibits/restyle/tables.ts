/** A table with other names, another locale or another look. The values of its cells never change. */
import { frozen } from "../../runtime/freeze.js";
import type { Caption, Table, TableCell } from "../exhibit.js";
import { localDates, localNumbers } from "../locale.js";
import { type Changes, namesListedIn, renamedText } from "./changes.js";

type Body = Pick<Table, "columns" | "rows">;

/** By its rows, a table's body as it was before a locale was applied, so that a second locale starts from that. */
const plainBodies = new WeakMap<Table["rows"], Body & Pick<Changes, "locale">>();

const textsIn = ({ columns, rows }: Body): string[] => [
  ...columns.flatMap(({ heading, group = "" }) => [group, heading]),
  ...rows.flatMap((row) => row.filter((cell) => typeof cell === "string")),
];

/** The whole headings and cells of text, and the items of those that are lists. */
export function namesInTable(table: Table): { names: string[]; items: string[] } {
  const names = [...new Set(textsIn(plainBodies.get(table.rows) ?? table))].filter((text) => /[\p{L}\d]/u.test(text));
  return { names, items: names.flatMap(namesListedIn) };
}

function mapped({ columns, rows }: Body, text: (text: string) => string, number: (text: string) => string): Body {
  const cellOf = (cell: TableCell): TableCell =>
    typeof cell === "string" ? text(cell) : { ...cell, text: number(cell.text) };
  return {
    columns: columns.map((column) => ({
      ...column,
      heading: text(column.heading),
      ...(column.group === undefined ? {} : { group: text(column.group) }),
    })),
    rows: rows.map((row) => row.map(cellOf)),
  };
}

export function restyledTable(table: Table, caption: Caption, changes: Changes): Table {
  const before = plainBodies.get(table.rows);
  const locale = changes.locale ?? before?.locale;
  const plain = mapped(before ?? table, (text) => renamedText(text, changes.names), String);
  const numbers = (text: string): string => localNumbers(text, locale);
  // Prose and names keep their points and commas, except in a percentage.
  const texts = (text: string): string =>
    localDates(/\p{L}/u.test(text) ? text.replace(/[\d.,]+%/g, numbers) : numbers(text), locale);
  const body = mapped(plain, texts, numbers);
  plainBodies.set(body.rows, { ...plain, locale });
  const { palette, width = table.style?.width, height = table.style?.height } = changes;
  const style = { colour: palette?.[0] ?? table.style?.colour, width, height };
  return frozen({ ...table, ...caption, ...body, ...(Object.values(style).some(Boolean) ? { style } : {}) });
}
