/** How copulas of many variables take their data: checked, and turned into normal scores. */

import { isPresent, range } from "../numerics/vectors.js";
import { columnsOf, isPanel, type Panel } from "../panel/panel.js";
import { checkAwaited, checkNumbers, type Numbers } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { requireDistinctColumns, requireRows, requireVariation } from "../statistics/screening.js";
import { staleRemarks } from "../statistics/staleness.js";
import { scoreOf } from "./pair/rotation.js";
import { checkUniformColumn, moveInside, outsideUnitInterval } from "./uniforms.js";

export { scoreOf };

/** A panel of uniforms, or plain rows of them, whose columns are then named "1", "2", … */
export type Uniforms = Panel | readonly Numbers[];

export interface ScoreColumns extends Provenance {
  readonly names: readonly string[];
  /** Φ⁻¹(u) for each name, with NaN for missing. */
  readonly scores: readonly Float64Array[];
}

function columnsOfRows(rows: readonly Numbers[]): [string, Float64Array][] {
  checkAwaited("What was given as the uniforms", rows);
  if (!Array.isArray(rows) || rows.length === 0)
    throw new InputError("The uniforms must be a panel, or a list of rows.");
  const checked = rows.map((row, t) => checkNumbers(`Row ${t + 1}`, row));
  const ragged = checked.findIndex((row) => row.length !== checked[0].length);
  if (ragged >= 0)
    throw new InputError(`Row ${ragged + 1} has ${checked[ragged].length} values, and row 1 has ${checked[0].length}.`);
  return Array.from(checked[0], (_, j) => [String(j + 1), Float64Array.from(checked, (row) => row[j])]);
}

/** Screens the columns of a fit. `purpose` names the model, as in "a vine". */
export function prepareUniforms(uniforms: Uniforms, leastRows: number, purpose: string): ScoreColumns {
  const columns = isPanel(uniforms) ? columnsOf(uniforms) : columnsOfRows(uniforms);
  const stale = columns.map(([name, values]) => {
    checkUniformColumn(`"${name}"`, values);
    requireRows(`"${name}"`, values.filter(isPresent).length, leastRows, purpose);
    requireVariation(`"${name}"`, values);
    return staleRemarks(`"${name}"`, values);
  });
  requireDistinctColumns(columns);
  const moved = columns.map(([name, values]) => moveInside(`"${name}"`, values));
  return {
    names: columns.map(([name]) => name),
    scores: columns.map(([, values]) => values.map(scoreOf)),
    ...provenanceOf(isPanel(uniforms) ? uniforms : {}, ...stale, ...moved),
  };
}

/** A copy of one row of uniforms. */
export function checkUniformRow(row: Numbers, names: readonly string[]): Float64Array {
  const uniforms = checkNumbers("The row", row);
  if (uniforms.length !== names.length)
    throw new InputError(`The row has ${uniforms.length} values for ${names.length} variables.`);
  const outside = uniforms.findIndex((u) => u < 0 || u > 1);
  if (outside >= 0) throw outsideUnitInterval(`"${names[outside]}"`, uniforms[outside]);
  return uniforms;
}

/** The scores of one row of uniforms. */
export function checkRow(row: Numbers, names: readonly string[]): Float64Array {
  return checkUniformRow(row, names).map(scoreOf);
}

/** The rows on which two or more variables are present. Only those say anything about dependence. */
export function sharedRows(scores: readonly Float64Array[]): number[] {
  return range(0, scores[0].length).filter((t) => scores.filter((column) => isPresent(column[t])).length > 1);
}
