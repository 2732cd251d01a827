import { isPresent } from "../../../numerics/vectors.js";
import { isPanel, type Panel } from "../../../panel/panel.js";
import { readSeries } from "../../../panel/series.js";
import { checkChoice, checkChoices, checkNumbers, type Numbers } from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { counted, quoted } from "../../../runtime/text.js";
import type { Figure } from "../../exhibit.js";
import {
  type CaptionOptions,
  captionFrom,
  checkCall,
  checkText,
  entriesOf,
  estimateOf,
  isList,
  partsOf,
  titleOfNames,
} from "../../options.js";
import { type XySeries, xyChart } from "../xy-chart.js";
import { AMOUNT_OPTIONS, type AmountOptions, amountsFrom } from "./amounts.js";
import { readByName } from "./by-name.js";

export interface ScatterChartOptions extends CaptionOptions, AmountOptions {
  /** The column on the horizontal axis. The default is the first that is not in `y`. */
  readonly x?: string;
  /**
   * The column on the vertical axis, or a list of columns, which get a colour each. The default is the first that is
   * not `x`.
   */
  readonly y?: string | readonly string[];
  /**
   * The label of the horizontal axis, which by default is its column's name. `unit`, `money` and `divideBy` apply to
   * the vertical axis.
   */
  readonly xUnit?: string;
  /** A field of the records whose values get a colour each, such as a country. It needs a single `y`. */
  readonly colourBy?: string;
}

interface Columns {
  readonly columns: ReadonlyMap<string, ArrayLike<number>>;
  /** Of the rows: their dates, or the firms' names. */
  readonly dates?: readonly string[];
  readonly names?: readonly string[];
}

/** More names than this would cover each other, and are left to the pointer. */
const MOST_NAMED = 30;

function fromRecords(records: readonly unknown[], colourBy?: string): Columns {
  const rows = records.map((record) => new Map(entriesOf(record)));
  const fields = [...new Set(rows.flatMap((row) => [...row.keys()]))].map((key) => ({
    key,
    values: rows.map((row) => row.get(key)),
  }));
  const numeric = fields.filter(({ key, values }) => key !== colourBy && values.every(estimateOf));
  const numbersIn = (values: unknown[]): number[] => values.map((value) => estimateOf(value)?.value ?? NaN);
  return {
    columns: new Map(numeric.map(({ key, values }) => [key, checkNumbers(`"${key}"`, numbersIn(values))])),
    names: fields
      .find(({ key, values }) => key !== colourBy && values.every((value) => typeof value === "string"))
      ?.values.map(String),
  };
}

/** Values by name, or by date, are paired by that and not by their order. */
function matched(keyed: readonly (readonly [string, ReadonlyMap<string, number>])[]): [Columns["columns"], string[]] {
  const keys = [...new Set(keyed.flatMap(([, values]) => [...values.keys()]))];
  return [new Map(keyed.map(([name, values]) => [name, keys.map((key) => values.get(key) ?? NaN)])), keys];
}

/** Each record's value of the field that gives it its colour. */
function categoriesIn(data: unknown, field: string, ys: readonly string[]): string[] {
  const values = Array.isArray(data) ? data.map((record) => new Map(entriesOf(record)).get(field)) : [undefined];
  if (ys.length === 1 && values.every((value) => value !== undefined && value !== null)) return values.map(String);
  throw new InputError(`colourBy needs a single y, and a list of records that all have the field "${field}".`);
}

function columnsIn(data: unknown, colourBy?: string): Columns {
  if (isPanel(data))
    return { columns: new Map(data.names.map((name) => [name, data.column(name)])), dates: data.dates };
  if (Array.isArray(data)) return fromRecords(data, colourBy);
  const entries = entriesOf(data) ?? [];
  if (entries.every(([, part]) => isList(part))) {
    const columns = entries.map(([name, part]) => [name, checkNumbers(`"${name}"`, part as Numbers)] as const);
    const uneven = columns.find(([, { length }]) => length !== columns[0][1].length);
    if (uneven)
      throw new InputError(`"${columns[0][0]}" and "${uneven[0]}" differ in length. They must be paired row by row.`);
    return { columns: new Map(columns) };
  }
  const areDated = entries.every(([, part]) => isPanel(part));
  const keyedValues = (part: unknown): [string, number][] =>
    areDated
      ? Array.from(readSeries(part as Panel).values, (value, t) => [(part as Panel).dates[t], value])
      : readByName("Each entry of scatterChart", part).entries.map(({ name, value }) => [name, value]);
  const [columns, keys] = matched(entries.map(([name, part]) => [name, new Map(keyedValues(part))]));
  return areDated ? { columns, dates: keys } : { columns, names: keys };
}

/**
 * Makes a figure of one column against another, which `display` shows. It takes a panel, a list of records, or named
 * columns, which may be lists, panels of one series, or values by firm. Firms are named beside their points, and a note
 * says what is left out for lack of a value.
 *
 * @example
 * display(scatterChart(toyBanks().returns, { x: "A", y: "B" })); // → SIMULATED DATA … B against A
 */
export function scatterChart(data: Panel | object, options: ScatterChartOptions = {}): Figure {
  checkCall("scatterChart", data, options, ["x", "y", "xUnit", "colourBy", ...AMOUNT_OPTIONS]);
  const { columns, dates, names } = columnsIn(data, options.colourBy);
  const known = [...columns.keys()];
  if (known.length < 2)
    throw new InputError(
      "scatterChart needs two columns of numbers: a panel, or lists such as { x: [1, 2], y: [3, 5] }.",
    );
  const given = options.y === undefined ? undefined : checkChoices("y", [options.y].flat(), known);
  const x = checkChoice("x", options.x ?? known.find((name) => !given?.includes(name)), known);
  const ys = given ?? known.filter((name) => name !== x).slice(0, 1);
  const unused = known.filter((name) => name !== x && !ys.includes(name));
  const amounts = amountsFrom(options, ys.length === 1 ? ys[0] : "");
  const across = Array.from(columns.get(x) ?? []);
  const notes = [...amounts.notes];
  const categories = options.colourBy === undefined ? undefined : categoriesIn(data, options.colourBy, ys);
  const series = ys.flatMap((name): XySeries[] => {
    const up = Array.from(columns.get(name) ?? []);
    const rows = [...across.keys()].filter((t) => isPresent(across[t]) && isPresent(up[t]));
    if (rows.length === 0) throw new InputError(`"${x}" and "${name}" never both have a value.`);
    const kept = new Set(rows);
    const left = names
      ? quoted(names.filter((_, t) => !kept.has(t)))
      : counted(across.length - rows.length, dates ? "date" : "observation");
    if (rows.length < across.length) notes.push(`Left out, for lack of "${x}" or "${name}": ${left}.`);
    const labels = names ?? dates;
    const isNamed = names !== undefined && rows.length <= MOST_NAMED;
    return [...new Set(rows.map((t) => categories?.[t] ?? name))].map((category) => {
      const own = rows.filter((t) => !categories || categories[t] === category);
      return {
        name: category,
        style: "cloud",
        x: own.map((t) => across[t]),
        y: own.map((t) => up[t] / amounts.divisor),
        labels: labels && own.map((t) => labels[t]),
        isNamed,
      };
    });
  });
  if (!given && unused.length > 0)
    notes.push(`The options x and y can choose the other columns: ${quoted(unused, 6)}.`);
  return xyChart({
    ...captionFrom(options, {
      title: `${titleOfNames(ys)} against ${x}`,
      notes,
      shown: isPanel(data) ? [data.select([...new Set([x, ...ys])])] : [data, ...partsOf(data)],
    }),
    xUnit: checkText("xUnit", options.xUnit ?? x),
    yUnit: amounts.unit,
    paneHeight: 420,
    panes: [{ series }],
  });
}
