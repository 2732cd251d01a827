/** The rules that every copula shares for uniforms: a margin's probability integral transforms (PITs), or ranks. */

import { InputError } from "../runtime/errors.js";
import { NO_REMARKS, type Remarks, remark } from "../runtime/remarks.js";
import { counted } from "../runtime/text.js";

export function outsideUnitInterval(name: string, value: unknown): InputError {
  return new InputError(
    `${name} is ${String(value)}, but a copula takes uniforms from 0 to 1. Turn data into ranks first, with pseudoObservations.`,
  );
}

export function checkUniformColumn(name: string, values: Float64Array): void {
  const row = values.findIndex((value) => value < 0 || value > 1);
  if (row >= 0) throw outsideUnitInterval(`Row ${row + 1} of ${name}`, values[row]);
}

/** Ranks over n put one value at 1. Many at the edge mean that the margin does not fit. */
const FEW_MOVED = { count: 2, share: 0.01 };

/** Moves each exact 0 or 1 inside by half a rank, or by half the distance of the nearest other value if that is less. */
export function moveInside(name: string, values: Float64Array): Remarks {
  const distances = values.map((value) => Math.min(value, 1 - value));
  const count = distances.filter((distance) => distance === 0).length;
  if (count === 0) return NO_REMARKS;
  const gap = distances.reduce((least, d) => (d > 0 ? Math.min(least, d) : least), 1 / (values.length + 1)) / 2;
  values.set(values.map((value) => Math.min(1 - gap, Math.max(gap, value))));
  const moved = `Moved ${counted(count, "value")} of ${name} from exactly 0 or 1 inside, by ${gap.toPrecision(2)}.`;
  return remark(moved, count > Math.max(FEW_MOVED.count, FEW_MOVED.share * values.length));
}
