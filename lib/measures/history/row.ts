/** What a history keeps of one date's result. */
import { inspect } from "node:util";
import type { Forecast } from "../../forecast/forecast.js";
import { InputError } from "../../runtime/errors.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { ownRemarks, remark } from "../../runtime/remarks.js";
import { quoted } from "../../runtime/text.js";
import type { Measure } from "../entry.js";
import type { Measured } from "../spillovers/law.js";

/** Its warnings and notes are the measure's own, without those of the forecast. */
export interface Row extends Partial<Provenance> {
  readonly cells: ReadonlyMap<string, Measured>;
  /** Why the date has no figures, if the measure refused it. */
  readonly refusal?: string;
}

function cellOf(figure: unknown): Measured | undefined {
  if (typeof figure === "number") return cellOf({ value: figure, standardError: NaN });
  const { value, standardError } = Object(figure);
  if (typeof value !== "number" || typeof standardError !== "number") return undefined;
  return Number.isFinite(value) ? { value, standardError } : { value: NaN, standardError: NaN };
}

function cellsOf({ name }: Measure, figures: unknown): Map<string, Measured> {
  const isByName = !cellOf(figures) && Object.prototype.toString.call(figures) === "[object Object]";
  const cells = Object.entries(isByName ? (figures as object) : { [name]: figures }).map(([key, figure]) => {
    const cell = cellOf(figure);
    if (cell) return [key, cell] as const;
    throw new InputError(
      `The measure "${name}" must give a number, a { value, standardError }, or an object of those by name, but gave ${inspect(figure, { depth: 0, maxArrayLength: 3 })}${isByName ? ` for "${key}"` : ""}.`,
    );
  });
  if (cells.length === 0) throw new InputError(`The measure "${name}" gave no figures.`);
  return new Map(cells);
}

export async function rowOf(measure: Measure, forecast: Forecast, options: object): Promise<Row> {
  try {
    const result = (await measure.compute(forecast, options)) as Partial<Provenance>;
    const cells = cellsOf(measure, measure.figures(result));
    const missing = [...cells].filter(([, { value }]) => Number.isNaN(value)).map(([name]) => name);
    const own = ownRemarks(result, forecast);
    const isUnexplained = missing.length > 0 && own.warnings.length === 0;
    const gap = isUnexplained
      ? remark(`There is no figure for ${quoted(missing)}.`, missing.length === cells.size)
      : {};
    return { cells, ...provenanceOf({ sources: result.sources }, own, gap) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { cells: new Map(), refusal: error.message, warnings: [`There are no figures. ${error.message}`] };
  }
}
