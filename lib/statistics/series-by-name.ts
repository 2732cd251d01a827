import { type Column, columnsOf, isPanel, type Panel } from "../panel/panel.js";
import { checkAwaited, checkNumbers, type Numbers } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

/** Series of the same rows: a panel, or a list of numbers for each name. */
export type SeriesByName = Panel | Readonly<Record<string, Numbers>>;

export function readColumns(caller: string, data: SeriesByName): Column[] {
  checkAwaited(`What ${caller} was given`, data);
  if (isPanel(data)) return columnsOf(data);
  if (typeof data !== "object" || data === null || Array.isArray(data) || ArrayBuffer.isView(data)) {
    throw new InputError(`${caller} takes a panel, or an object with an array of numbers for each name.`);
  }
  const columns = Object.entries(data).map(([name, values]): Column => [name, checkNumbers(`"${name}"`, values)]);
  const uneven = columns.find(([, values]) => values.length !== columns[0][1].length);
  if (!uneven) return columns;
  throw new InputError(`"${columns[0][0]}" and "${uneven[0]}" differ in length. They must be paired row by row.`);
}
