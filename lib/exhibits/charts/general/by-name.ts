/** A number for each firm, from whatever the user has at hand. */
import { isPresent } from "../../../numerics/vectors.js";
import { isPanel, type Panel } from "../../../panel/panel.js";
import { InputError } from "../../../runtime/errors.js";
import { partName } from "../../../runtime/origins.js";
import { entriesOf, estimateOf, isList, partsOf } from "../../options.js";

export interface NamedValue {
  readonly name: string;
  readonly value: number;
  readonly standardError: number;
}

export interface NamedValues {
  readonly entries: readonly NamedValue[];
  /** What the values are, and their date, where that is known. */
  readonly measure?: string;
  readonly date?: string;
  /** What the sources and warnings come from. */
  readonly origins: readonly unknown[];
}

/** The figures by firm that results have, under their keys. A result with several stands for the first of them. */
const MEASURES = new Map([
  ["srisk", "SRISK"],
  ["deltaCoVaR", "ΔCoVaR"],
  ["coVaR", "CoVaR"],
  ["lrmes", "Long-run MES"],
  ["mes", "MES"],
]);

function checked(pairs: readonly (readonly [name: unknown, value: unknown])[]): NamedValue[] {
  const seen = new Set<string>();
  return pairs.map(([key, given]) => {
    const [name, estimate] = [String(key), estimateOf(given)];
    if (seen.has(name)) throw new InputError(`"${name}" is given twice. Each value needs a name of its own.`);
    seen.add(name);
    if (estimate && Math.abs(estimate.value) !== Infinity) return { name, ...estimate };
    const found =
      typeof given === "object" ? "a list or an object" : typeof given === "string" ? "text" : String(given);
    throw new InputError(`"${name}" must be a finite number, or a value with its standardError, but is ${found}.`);
  });
}

/** The last date on which any series has a value. */
function lastRow(values: Panel, errors?: Panel): Pick<NamedValues, "entries" | "date"> {
  const columns = values.names.map((name) => values.column(name));
  const t = Math.max(0, ...columns.map((column) => column.findLastIndex(isPresent)));
  const entries = values.names.map((name, j) => ({
    name,
    value: columns[j][t],
    standardError: errors?.column(name)[t] ?? 0,
  }));
  return { entries, date: values.dates[t] };
}

/** A pair of a name and a value, or a record with one text and one number. */
function pairIn(row: unknown, position: number): readonly [unknown, unknown] {
  if (estimateOf(row) && !(entriesOf(row) ?? []).some(([, field]) => typeof field === "string"))
    return [position + 1, row];
  if (Array.isArray(row) && row.length === 2) return [row[0], row[1]];
  const fields = (entriesOf(row) ?? []).map(([, field]) => field);
  const names = fields.filter((field) => typeof field === "string");
  const values = estimateOf(row) ? [row] : fields.filter((field) => estimateOf(field));
  if (names.length === 1 && values.length === 1) return [names[0], values[0]];
  throw new InputError(`Row ${position + 1} must have one name and one number, such as { bank: "A", value: 1 }.`);
}

export function readByName(caller: string, data: unknown): NamedValues {
  if (isPanel(data)) return { ...lastRow(data), origins: [data] };
  const origins = [data, ...partsOf(data)];
  if (isList(data)) return { entries: checked(Array.from(data, pairIn)), origins };
  const entries = entriesOf(data);
  if (!entries) throw new InputError(`${caller} takes a number for each name, such as { Alpha: 1.2, Beta: 0.8 }.`);
  const fields = new Map(entries);
  const [names, values, errors] = [
    fields.get("names"),
    fields.get("scores") ?? fields.get("values"),
    fields.get("standardErrors"),
  ];
  if (isPanel(values) && isPanel(errors))
    return { ...lastRow(values, errors), measure: String(fields.get("title")), origins };
  if (isList(names) && isList(values) && names.length === values.length) {
    const valueAt = (j: number): unknown =>
      isList(errors) ? { value: values[j], standardError: errors[j] } : values[j];
    return { entries: checked(Array.from(names, (name, j) => [name, valueAt(j)])), origins };
  }
  const key = [...MEASURES.keys()].find((own) => entriesOf(fields.get(own)) && !estimateOf(fields.get(own)));
  return {
    entries: checked((key && entriesOf(fields.get(key))) || entries),
    measure: MEASURES.get(key ?? partName(data) ?? ""),
    origins,
  };
}
