import { isPresent } from "../../numerics/vectors.js";
import { buildPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { InputError } from "../../runtime/errors.js";
import { currentOn } from "../history/dated.js";

export function requireAll(panel: Panel, isValid: (value: number) => boolean, wanted: string): void {
  for (const [name, values] of columnsOf(panel)) {
    const t = values.findIndex((value) => isPresent(value) && !isValid(value));
    if (t >= 0) throw new InputError(`"${name}": ${values[t]} on ${panel.dates[t]} is not ${wanted}`);
  }
}

/** Checks a panel of default probabilities, and gives each date the latest that is still current. Nothing looks ahead. */
export function probabilitiesOn(probabilities: Panel, dates: readonly string[]): Panel {
  requireAll(
    probabilities,
    (p) => p >= 0 && p <= 1,
    "a probability from 0 to 1. If the values are in per cent, divide them by 100.",
  );
  return buildPanel(dates, currentOn(probabilities, dates), probabilities);
}
