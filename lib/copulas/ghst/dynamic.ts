/** What the dynamic GH skewed t copulas share: their rows, their dates, and the search for their shape. */

import { checkDate } from "../../panel/dates.js";
import { isPanel } from "../../panel/panel.js";
import { checkInteger, checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { LOG_SCALE, type Searched } from "../../statistics/maximum-likelihood.js";
import { checkRow, prepareUniforms, type ScoreColumns, type Uniforms } from "../uniform-columns.js";

export interface DatedScores extends ScoreColumns {
  /** Undefined for plain rows. */
  readonly dates: readonly string[] | undefined;
}

/** A copula that moves from row to row, under fixed parameters. */
export interface DynamicCopula<C> extends Provenance, Pick<DatedScores, "names" | "dates"> {
  readonly rows: number;
  /** Of the row after the last. */
  readonly copula: C;
  /** The copula of a row, given the rows before it. Takes its date, or its position from 0 to `rows`. */
  copulaAt(row: string | number): C;
  /** Each row's log copula density, given the rows before it. */
  logDensities(): number[];
  /** The correlation of two variables' normal parts on each row, given the rows before it. */
  correlation(first: string, second: string): number[];
}

export const NU: Searched = { name: "nu", least: 2.5, most: 200, spread: 2.5, scale: LOG_SCALE };
export const GAMMA: Searched = { name: "gamma", least: -3, most: 3, spread: 2 };

export function scoresToFit(uniforms: Uniforms, purpose: string): DatedScores {
  const prepared = prepareUniforms(uniforms, 20, purpose);
  if (prepared.names.length < 2)
    throw new InputError(`There is only "${prepared.names[0]}", but ${purpose} needs two variables.`);
  return { ...prepared, dates: isPanel(uniforms) ? uniforms.dates : undefined };
}

/** Rows for a model that is already fitted. A variable that a panel lacks is absent. */
export function scoresToFilter(uniforms: Uniforms, names: readonly string[]): DatedScores {
  if (!isPanel(uniforms) && !Array.isArray(uniforms))
    throw new InputError("The uniforms must be a panel, or a list of rows.");
  if (isPanel(uniforms)) checkKnown("The panel of uniforms", uniforms.names, names);
  const columns = isPanel(uniforms)
    ? names.map((name) => (uniforms.names.includes(name) ? uniforms.column(name) : []))
    : [];
  const plain = isPanel(uniforms) ? uniforms.dates.map((_, t) => columns.map((column) => column[t] ?? NaN)) : uniforms;
  const rows = plain.map((row) => checkRow(row, names));
  return {
    names,
    scores: names.map((_, i) => Float64Array.from(rows, (row) => row[i])),
    dates: isPanel(uniforms) ? uniforms.dates : undefined,
    ...provenanceOf(isPanel(uniforms) ? uniforms : {}),
  };
}

export function withNewRows(old: DatedScores, uniforms: Uniforms): DatedScores {
  const added = scoresToFilter(uniforms, old.names);
  const last = old.dates?.at(-1);
  if (last && added.dates && added.dates[0] <= last) {
    throw new InputError(`The new rows must come after ${last}, but they begin on ${added.dates[0]}.`);
  }
  return {
    names: old.names,
    scores: old.scores.map((column, i) => Float64Array.from([...column, ...added.scores[i]])),
    dates: old.dates && added.dates && [...old.dates, ...added.dates],
    ...provenanceOf(old, added),
  };
}

/** A date between two rows belongs to the later one, whose period it lies in. */
export function positionOf({ dates, scores }: DatedScores, row: string | number): number {
  if (typeof row === "number") return checkInteger("row", row, 0, scores[0].length);
  checkDate("The date", row);
  if (!dates) throw new InputError("These rows have no dates, so give a row's position.");
  if (row < dates[0] || row > dates[dates.length - 1]) {
    throw new InputError(
      `There is no row for ${row}: the data run from ${dates[0]} to ${dates.at(-1)}. For the row after them, use .copula.`,
    );
  }
  return dates.findIndex((date) => date >= row);
}

export function pairOf(names: readonly string[], first: string, second: string): [number, number] {
  checkKnown("correlation", [first, second], names);
  return [names.indexOf(first), names.indexOf(second)];
}
