/** Reads the chosen cells of a table into series. */

import { InputError } from "../../runtime/errors.js";
import { counted } from "../../runtime/text.js";
import type { Column } from "../panel.js";
import type { Body } from "./body.js";
import { isLetterCode } from "./codes.js";
import type { Layout, Selection } from "./layout.js";
import { checkShape } from "./limits.js";
import { isMissing, isNumeric, isPercentage, numberOf } from "./number-cells.js";
import type { DecimalMark } from "./options.js";
import { cureForRepeat } from "./repeats.js";
import type { Cell } from "./sheet.js";

interface Target {
  readonly name: string;
  readonly column: number;
  readonly values: Float64Array;
  hasPercentages: boolean;
}

function notANumber(where: string, cell: Cell, mark: DecimalMark): InputError {
  const cause = isNumeric(cell) ? `does not have "${mark}" as its decimal mark, as the file does` : "is not a number";
  return new InputError(`${where}: "${String(cell).slice(0, 80)}" ${cause}. Correct it, or leave the cell empty.`);
}

/** `dated` has the date of each of the body's date cells. A row that repeats another exactly is dropped. */
export function readValues(
  file: string,
  layout: Layout,
  body: Body,
  dated: readonly string[],
  selection: Selection,
  mark: DecimalMark,
): { dates: string[]; columns: Column[]; notes: string[] } {
  const [{ header, dateColumn }, { series, keyOf }] = [layout, selection];
  const dates = [...new Set(dated)].sort();
  checkShape(file, dates.length, series.length);
  const positions = new Map(dates.map((date, t) => [date, t]));
  const positionOf = new Map(body.dateCells.map(({ cell }, i) => [cell, positions.get(dated[i]) ?? 0]));
  // For each key, its series, and the line that has given each date: 0 until one has.
  const groups = new Map<string | undefined, { targets: Target[]; lines: Int32Array }>();
  const targets = series.map(({ name, column, key }): Target => {
    const target = { name, column, values: new Float64Array(dates.length).fill(NaN), hasPercentages: false };
    const group = groups.get(key) ?? { targets: [], lines: new Int32Array(dates.length) };
    groups.set(key, group);
    group.targets.push(target);
    return target;
  });

  let repeats = 0;
  for (const row of body.rows) {
    const group = groups.get(keyOf?.(row));
    if (!group) continue;
    const t = positionOf.get(row.cells[dateColumn] ?? "") ?? 0;
    const earlier = group.lines[t];
    if (earlier) repeats++;
    else group.lines[t] = row.line;
    for (const target of group.targets) {
      const cell = row.cells[target.column] ?? "";
      const value =
        numberOf(cell, mark) ?? (isMissing(cell) || isLetterCode(header[target.column], cell) ? NaN : undefined);
      if (value === undefined) throw notANumber(`${file}, line ${row.line}, column "${target.name}"`, cell, mark);
      if (earlier && !Object.is(target.values[t], value)) {
        throw new InputError(
          `${file}, line ${row.line}: ${dates[t]} repeats line ${earlier} with another value of "${target.name}" (${value} against ${target.values[t]}). ${cureForRepeat(layout, body, selection, row, earlier)}`,
        );
      }
      target.values[t] = value;
      target.hasPercentages ||= isPercentage(cell);
    }
  }
  const notes = [
    mark === "," && "numbers read with a decimal comma.",
    ...targets.map(({ name, hasPercentages }) => hasPercentages && `percentages in "${name}" were divided by 100.`),
    !keyOf && dated.some((date, t) => date < dated[t - 1]) && "rows sorted, oldest first.",
    repeats > 0 && `dropped ${counted(repeats, "exact repeat")} of a row.`,
  ];
  return {
    dates,
    columns: targets.map(({ name, values }) => [name, values]),
    notes: notes.filter((note) => note !== false),
  };
}
