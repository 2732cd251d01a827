import { isPresent } from "../numerics/vectors.js";
import { InputError } from "../runtime/errors.js";
import { joinPanels } from "./join.js";
import { buildPanel, type Panel, valuesOf } from "./panel.js";

/** Continues a discontinued index with its successor, rescaled to meet it on the first date that both have. */
export function spliceLevels(name: string, older: Panel, newer: Panel): Panel {
  const both = joinPanels([older, newer]);
  const [before, after] = both.names.map((column) => valuesOf(both, column));
  const seam = before.findIndex((value, t) => isPresent(value) && isPresent(after[t]));
  if (seam < 0) throw new InputError(`"${both.names[0]}" and "${both.names[1]}" share no date on which to join them.`);
  const spliced = before.map((value, t) => (t <= seam ? value : (after[t] * before[seam]) / after[seam]));
  return buildPanel(both.dates, [[name, spliced]], both, {
    notes: [`"${name}" is "${both.names[0]}" up to ${both.dates[seam]}, and moves with "${both.names[1]}" after that.`],
  });
}
