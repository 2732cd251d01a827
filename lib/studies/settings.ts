import type { DatedEvent } from "../exhibits/charts/time-chart.js";
import { checkDate } from "../panel/dates.js";
import { checkFlag, checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

/** What the settings of every study have. */
export interface CommonSettings {
  readonly full: boolean;
  readonly seed: number;
}

/** A private copy of the defaults with the changes. The study checks the settings that are its own. */
export function withChanges<Settings extends CommonSettings>(
  owner: string,
  defaults: Settings,
  changes: Partial<Settings>,
): Settings {
  checkOptions(owner, changes, Object.keys(defaults));
  const chosen = structuredClone({ ...defaults, ...changes });
  checkFlag("full", chosen.full);
  checkInteger("seed", chosen.seed, 0);
  return chosen;
}

/** The setting `events`, which may be undefined. */
export function checkEvents(events: readonly DatedEvent[] | undefined): void {
  if (events === undefined) return;
  if (!(Array.isArray(events) && events.every((event) => typeof event?.label === "string"))) {
    throw new InputError('events must be a list such as [{ "date": "2023-03-10", "label": "SVB fails" }].');
  }
  for (const { date, label } of events) checkDate(`The date of the event "${label}"`, date);
}
