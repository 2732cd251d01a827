import { isPresent } from "../../numerics/vectors.js";
import { periodOf } from "../../panel/dates.js";
import { checkPanel, columnsOf, type Panel, withHistory } from "../../panel/panel.js";
import { checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { requireRows, requireVariation } from "../../statistics/screening.js";
import { requireCovered, withDistinctFirms } from "../own-data.js";
import { type StudyData, trimmed } from "./data.js";
import { LEAST_BANKS } from "./models.js";
import { LEAST_ROWS, PAPER_SETTINGS, type Settings } from "./settings.js";

/** The study's inputs from daily CDS spreads in basis points, and each bank's region if there are any. */
export function ownData(
  spreads: Panel,
  groups: Readonly<Record<string, string>> = {},
  settings: Settings = PAPER_SETTINGS,
): StudyData {
  checkPanel("ownData", spreads);
  const { names } = spreads;
  if (names.length < LEAST_BANKS)
    throw new InputError(`This study needs at least ${LEAST_BANKS} banks, and the data have ${quoted(names)}.`);
  checkKnown("groups", Object.keys(groups), names);
  if (Object.keys(groups).length > 0) requireCovered("groups", Object.keys(groups), names, "give no groups at all");
  for (const [name, values] of columnsOf(spreads)) {
    requireVariation(`"${name}"`, values);
    requireRows(`"${name}"`, values.filter(isPresent).length, LEAST_ROWS, "its margin");
    const t = values.findIndex((value) => value <= 0);
    if (t < 0) continue;
    const cure =
      values[t] < 0
        ? "Pass levels in basis points, not changes or returns."
        : "Leave the cell empty if there was no quote.";
    throw new InputError(`"${name}": ${values[t]} on ${spreads.dates[t]} is not a spread. ${cure}`);
  }
  const kept = withDistinctFirms(trimmed(spreads, settings));
  requireRows("The panel", kept.dates.length, 2 * LEAST_ROWS + 1, "a window with as many days held out");
  const warnings =
    periodOf(kept.dates) !== "day" ? ["The data are not daily, so a day here stands for one of their dates."] : [];
  return frozen({
    main: { spreads: withHistory(kept, { warnings }), groups: { ...groups }, fullNames: {} },
    events: settings.events ?? [],
    isReplication: false,
  });
}
