import { levelText } from "../../../exhibits/tables/measures.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { ownRemarks } from "../../../runtime/remarks.js";
import { concernsOf } from "../concerns/all.js";
import type { Reach } from "../concerns/concern.js";
import type { Fitted } from "../model.js";

export const ERRORS_NOTE: string =
  "Simulation errors are in brackets. They take the model and its parameters as known.";

export const levelOf = ({ data }: Fitted): string => levelText(data.settings.level);

export function systemNote({ data }: Fitted): string {
  return `The system is the portfolio of all firms, ${data.weights ? "with the weights given for each date" : "equally weighted"}.`;
}

/** What an exhibit shows. Whatever bears on the firms also bears on the system. */
export type Shown = readonly Reach[];
export const SYSTEM: Shown = ["firms", "system"];

/** The sources and notes, and the warnings that bear on what is shown, with the gravest first. Results add their own. */
export function basisOf(steps: Fitted, shown: Shown, ...results: readonly Partial<Provenance>[]): Provenance {
  const { data, model } = steps;
  const warnings = concernsOf(steps).flatMap(({ text, warns }) => (warns && shown.includes(warns) ? [text] : []));
  const { sources, notes } = provenanceOf(data.returns, model);
  return provenanceOf({ sources, notes, warnings }, ownRemarks(provenanceOf(...results), model.forecast()));
}
