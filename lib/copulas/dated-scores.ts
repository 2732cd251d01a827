/** The rows that a dynamic copula has seen, and how it takes more. */

import { normalCdf } from "../distributions/normal.js";
import { concatenated } from "../numerics/vectors.js";
import { checkDate } from "../panel/dates.js";
import { isPanel, type Panel, valuesOf } from "../panel/panel.js";
import { checkAwaited, checkInteger, checkKnown } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { provenanceOf } from "../runtime/provenance.js";
import type { Remarks } from "../runtime/remarks.js";
import { checkUniformRow, prepareUniforms, type ScoreColumns, scoreOf, type Uniforms } from "./uniform-columns.js";
import { checkUniformColumn, moveInside } from "./uniforms.js";

export interface DatedScores extends ScoreColumns {
  /** The dates, which are undefined if the uniforms were plain lists. */
  readonly dates: readonly string[] | undefined;
}

export function scoresToFit(uniforms: Uniforms, leastRows: number, purpose: string): DatedScores {
  const prepared = prepareUniforms(uniforms, leastRows, purpose);
  if (prepared.names.length < 2)
    throw new InputError(`There is only "${prepared.names[0]}", but ${purpose} needs two variables.`);
  return { ...prepared, dates: isPanel(uniforms) ? uniforms.dates : undefined };
}

/** A variable that the panel lacks is absent. */
function panelColumns(uniforms: Panel, names: readonly string[]): Float64Array[] {
  checkKnown("The panel of uniforms", uniforms.names, names);
  return names.map((name) => {
    if (!uniforms.names.includes(name)) return new Float64Array(uniforms.dates.length).fill(NaN);
    const values = valuesOf(uniforms, name);
    checkUniformColumn(`"${name}"`, values);
    return values;
  });
}

function newColumns(uniforms: Uniforms, names: readonly string[]): Float64Array[] {
  checkAwaited("What was given as the uniforms", uniforms);
  if (isPanel(uniforms)) return panelColumns(uniforms, names);
  if (!Array.isArray(uniforms)) throw new InputError("The uniforms must be a panel, or a list of rows.");
  const rows = uniforms.map((row) => checkUniformRow(row, names));
  return names.map((_, j) => Float64Array.from(rows, (row) => row[j]));
}

/**
 * The old rows and new ones, which are not screened as those of a fit are, so one will do. An exact 0 or 1 moves inside
 * as it would in a fit to all the rows.
 */
export function withNewRows(old: DatedScores, uniforms: Uniforms): DatedScores {
  const { names } = old;
  const added = newColumns(uniforms, names);
  const panel = isPanel(uniforms) ? uniforms : undefined;
  const last = old.dates?.at(-1);
  if (last && panel && panel.dates[0] <= last) {
    throw new InputError(`The new dates must come after ${last}, but they begin on ${panel.dates[0]}.`);
  }
  const moved: Remarks[] = [];
  const scores = old.scores.map((known, j) => {
    if (added[j].includes(0) || added[j].includes(1)) {
      const all = concatenated([known.map(normalCdf), added[j]]);
      moved.push(moveInside(`"${names[j]}"`, all));
      added[j] = all.subarray(known.length);
    }
    return concatenated([known, added[j].map(scoreOf)]);
  });
  const dates = old.dates && panel && [...old.dates, ...panel.dates];
  return { names, scores, dates, ...provenanceOf(old, panel ?? {}, ...moved) };
}

/** Rows for a model that is already fitted. */
export function scoresToFilter(uniforms: Uniforms, names: readonly string[]): DatedScores {
  return withNewRows({ names, scores: names.map(() => new Float64Array(0)), dates: [], ...provenanceOf() }, uniforms);
}

export function requireDates(dates: DatedScores["dates"]): readonly string[] {
  if (dates) return dates;
  throw new InputError("The uniforms were plain rows, which have no dates. Pass a panel, or go by row numbers.");
}

/** The position of a row or of a date. A date between two rows belongs to the later one, whose period it lies in. */
export function rowOf(data: DatedScores, when: string | number): number {
  if (typeof when === "number") return checkInteger("The row", when, 0, data.scores[0].length);
  checkDate("The date", when);
  const dates = requireDates(data.dates);
  if (when >= dates[0] && when <= dates[dates.length - 1]) return dates.findIndex((date) => date >= when);
  throw new InputError(
    `There is no observation for ${when}: the data run from ${dates[0]} to ${dates.at(-1)}. For the period after them, use .copula.`,
  );
}
