/** The rules for uniforms that every copula shares. */
import { InputError } from "../runtime/errors.js";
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

/** Moves each exact 0 or 1 inside by half a rank, or by half the distance of the nearest other value if that is less. */
export function moveInside(name: string, values: Float64Array): string[] {
  const distances = values.map((value) => Math.min(value, 1 - value));
  const count = distances.filter((distance) => distance === 0).length;
  if (count === 0) return [];
  const gap = distances.reduce((least, d) => (d > 0 ? Math.min(least, d) : least), 1 / (values.length + 1)) / 2;
  values.set(values.map((value) => Math.min(1 - gap, Math.max(gap, value))));
  return [`Moved ${counted(count, "value")} of ${name} from exactly 0 or 1 inside, by ${gap.toPrecision(2)}.`];
}
