import { checkNumbers, type Numbers } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { quoted } from "../runtime/text.js";
import { isPanel, type Panel, valuesOf } from "./panel.js";

/** One series: plain numbers, or a panel of one column, whose name, sources and warnings then reach the result. */
export type Series = Numbers | Panel;

export interface NamedSeries extends Provenance {
  /** As it appears in messages. */
  readonly name: string;
  readonly values: Float64Array;
}

export function readSeries(series: Series, unnamed: string = "the series"): NamedSeries {
  if (!isPanel(series)) return { name: unnamed, values: checkNumbers(unnamed, series), ...provenanceOf() };
  const { names } = series;
  if (names.length !== 1) {
    throw new InputError(
      `One series is needed, but the panel has ${quoted(names)}. Choose one with select(["${names[0]}"]).`,
    );
  }
  return { name: `"${names[0]}"`, values: valuesOf(series, names[0]), ...provenanceOf(series) };
}
