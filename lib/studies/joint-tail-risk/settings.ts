import { SCORE_SCALINGS, type ScoreScaling } from "../../copulas/equicorrelation/blocks.js";
import type { DatedEvent } from "../../exhibits/charts/time-chart.js";
import { checkEvents } from "../../exhibits/charts/time-chart.js";
import { checkDate } from "../../panel/dates.js";
import { checkChoice, checkFlag, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { checkInputSettings, type InputSettings } from "../own-data.js";
import { withChanges } from "../settings.js";

export interface Settings extends InputSettings {
  /** The first and last week. By default the paper's sample, or all of your own data. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  /** The firms of the large panel. Undefined for all. */
  readonly firms: readonly string[] | undefined;
  /** The firms of the small sample. By default the paper's ten banks, or the first ten of your own. */
  readonly core: readonly string[] | undefined;
  /** The defaults in the large panel that make the event. By default about a tenth of the firms and at least 3, or among ten firms or fewer 30% and at least 2. */
  readonly atLeast: number | undefined;
  /** Exposures in the large panel. The event is then a loss of the share atLeast/N. */
  readonly weights: Readonly<Record<string, number>> | undefined;
  /** Of the headline series. "exact" has no approximation error, and takes ten times as long. */
  readonly method: "clln" | "exact";
  /** Whether the large panel's cLLN takes the share (k − ½)/N, and not the paper's k/N. The other is drawn beside it. */
  readonly continuityCorrection: boolean;
  /** Of the block models' score. By default "trace", which the paper's Table 1 implies, or for your own data "information". */
  readonly scaling: ScoreScaling | undefined;
  /** Marked on the large panel's charts of risk. By default the paper's, and none on your own data. */
  readonly events: readonly DatedEvent[] | undefined;
  /** Weeks between the dates of the headline series. The lines that are compared with it are at least six weeks apart. All lines keep their peaks. */
  readonly every: number;
  /** Gives every line the headline's dates, draws five times as many paths, and fits the DCC model to all pairs. */
  readonly full: boolean;
  readonly seed: number;
  /** For your own files: what the file of probabilities holds. CDS spreads are in basis points. */
  readonly probabilitiesAre: "probabilities" | "cds";
}

export const PAPER_SETTINGS: Settings = frozen({
  from: undefined,
  to: undefined,
  firms: undefined,
  core: undefined,
  atLeast: undefined,
  weights: undefined,
  method: "clln",
  continuityCorrection: false,
  scaling: undefined,
  events: undefined,
  every: 1,
  full: false,
  seed: 1,
  input: "prices",
  zeroMeans: undefined,
  probabilitiesAre: "probabilities",
});

/** The default settings with the given changes. */
export function settings(changes: Partial<Settings> = {}): Settings {
  const chosen = withChanges("The joint-tail-risk study", PAPER_SETTINGS, changes);
  for (const key of ["from", "to"] as const) if (chosen[key] !== undefined) checkDate(key, chosen[key]);
  for (const key of ["firms", "core"] as const) {
    if (chosen[key] !== undefined && !(Array.isArray(chosen[key]) && chosen[key].length >= 3)) {
      throw new InputError(`${key} must be a list of three or more names, in square brackets.`);
    }
  }
  if (chosen.atLeast !== undefined) checkInteger("atLeast", chosen.atLeast, 1);
  if (checkChoice("method", chosen.method, ["clln", "exact"]) === "exact" && chosen.weights) {
    throw new InputError('method: "exact" counts firms, and takes no weights.');
  }
  if (checkFlag("continuityCorrection", chosen.continuityCorrection) && chosen.weights) {
    throw new InputError("continuityCorrection is half a default, so it counts firms and takes no weights.");
  }
  if (chosen.scaling !== undefined) checkChoice("scaling", chosen.scaling, SCORE_SCALINGS);
  checkEvents(chosen.events);
  checkInteger("every", chosen.every, 1);
  checkInputSettings(chosen);
  checkChoice("probabilitiesAre", chosen.probabilitiesAre, ["probabilities", "cds"]);
  return frozen(chosen);
}

const LEAST_SPACING = 6;

/** Weeks between the regular dates of the lines that are compared with the headline, which has those dates too. */
export function sparseSpacing({ full, every }: Settings): number {
  return full ? every : every * Math.ceil(LEAST_SPACING / every);
}
