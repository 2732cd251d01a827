/** Why a date has two rows with different values, and what to do about it. */

import { range } from "../../numerics/vectors.js";
import { quoted } from "../../runtime/text.js";
import type { Body } from "./body.js";
import { isClockTime, spellingOf } from "./date-spellings.js";
import { isField } from "./field-names.js";
import { TIME_HEADING } from "./headings.js";
import type { Layout, Selection } from "./layout.js";
import { headingOf } from "./names.js";
import type { Row } from "./sheet.js";

const MOST_KINDS = 30;

/** Undefined if the column has more values than kinds of a contract or of a share could have. */
function kindsIn(body: Body, column: number): string[] | undefined {
  const kinds = new Set<string>();
  for (const { cells } of body.rows) if (kinds.add(headingOf(cells[column])).size > MOST_KINDS) return undefined;
  return [...kinds];
}

export function cureForRepeat(
  { header, dateColumn }: Layout,
  body: Body,
  selection: Selection,
  row: Row,
  line: number,
): string {
  let earlier = row;
  for (earlier of body.rows) if (earlier.line === line) break;
  const differing = range(0, header.length).filter((c) => row.cells[c] !== earlier.cells[c]);
  const isTime = (c: number): boolean =>
    c === dateColumn
      ? spellingOf(row.cells[c])?.time !== undefined || /^\d{5}[.,]\d/.test(String(row.cells[c]))
      : TIME_HEADING.test(header[c]) || isClockTime(row.cells[c]);
  if (differing.some(isTime))
    return "The file has several times of day, and the models take one value a day. Export daily data, or keep each day's last row.";

  const labels = differing
    .filter((c) => c !== dateColumn && !selection.series.some(({ column }) => column === c) && !isField(header[c]))
    .filter((c) => header[c] !== "" && row.cells[c] && earlier.cells[c] && body.columns[c].holds !== "row numbers");
  for (const column of labels) {
    const kinds = kindsIn(body, column);
    if (!kinds || kinds.length >= body.height) continue;
    const [heading, example] = [header[column], headingOf(earlier.cells[column])];
    const asFirms = selection.keyOf ? "" : " If these are firms, give it as nameColumn (--name-column).";
    return `The rows differ in "${heading}", which has ${quoted(kinds, 6)}. Choose one, with where (--where "${heading}=${example}").${asFirms}`;
  }
  return `Keep one row for each date${selection.keyOf ? " and firm" : ", or name the column of firms with nameColumn (--name-column)"}.`;
}
