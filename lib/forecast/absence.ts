import type { Margin } from "../margins/margin.js";
import { regressorsOf } from "../margins/restore.js";
import { isPresent } from "../numerics/vectors.js";
import { InputError } from "../runtime/errors.js";

/** The refusal of a forecast from the last of `dates`, on which no firm is modelled. It names the input that ended. */
export function noFirmError(fits: readonly Margin[], dates: readonly string[]): InputError {
  const date = dates[dates.length - 1];
  const endOf = (values: readonly number[]): number => values.slice(0, dates.length).findLastIndex(isPresent);
  const latest = fits.reduce((a, b) => (endOf(b.values) > endOf(a.values) ? b : a));
  const inputs = [
    { input: "the returns", end: endOf(latest.values) },
    ...(latest.regressorValues ?? []).map((values, k) => ({
      input: `the regressor "${regressorsOf(latest)[k] ?? k + 1}"`,
      end: endOf(values),
    })),
  ];
  const { input, end } = inputs.reduce((a, b) => (b.end < a.end ? b : a));
  if (end < 0 || end === dates.length - 1)
    return new InputError(
      `There is no forecast from ${date}: the model of the returns begins later. Choose a later date.`,
    );
  return new InputError(
    `There is no forecast from ${date}: the last value of ${input} is on ${dates[end]}. Give later values, or forecast from that date.`,
  );
}
