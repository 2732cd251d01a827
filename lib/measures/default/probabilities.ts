import { isPresent } from "../../numerics/vectors.js";
import { dayNumber, typicalSpacing } from "../../panel/dates.js";
import { buildPanel, type Column, columnsOf, type Panel } from "../../panel/panel.js";
import { InputError } from "../../runtime/errors.js";

/** On each date, the latest value that is no older than the series' usual spacing and a half, or than six days. */
export function currentOn(panel: Panel, dates: readonly string[]): Column[] {
  const [own, wanted] = [panel.dates.map(dayNumber), dates.map(dayNumber)];
  return columnsOf(panel).map(([name, values]) => {
    const life = Math.max(6, 1.5 * typicalSpacing(panel.dates.filter((_, t) => isPresent(values[t]))));
    let [row, latest] = [0, -1];
    const current = Float64Array.from(wanted, (day) => {
      for (; own[row] <= day; row++) if (isPresent(values[row])) latest = row;
      return day - own[latest] <= life ? values[latest] : NaN;
    });
    return [name, current];
  });
}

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
