import { cdsDefaultProbabilities } from "../../measures/default/cds.js";
import { probabilitiesOn } from "../../measures/default/probabilities.js";
import { checkPanel, type Panel } from "../../panel/panel.js";
import { checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { requireCovered, weeklyReturns } from "../own-data.js";
import { chosenFirms, type Grouping, type StudyData } from "./data.js";
import { PAPER_SETTINGS, type Settings } from "./settings.js";

export interface OwnDataOptions extends Partial<Settings> {
  /** Each firm's block, such as its country or sector. */
  readonly groups?: Grouping;
  /** One-year default probabilities, by firm and date. */
  readonly probabilities?: Panel;
}

/** The study's inputs from a panel of daily or weekly prices. It takes the settings among its options. */
export function ownData(panel: Panel, options: OwnDataOptions = {}): StudyData {
  checkPanel("ownData", panel);
  checkOptions("ownData", options, [...Object.keys(PAPER_SETTINGS), "groups", "probabilities"]);
  const { groups, probabilities: given } = options;
  if (panel.names.length < 3)
    throw new InputError(`This study needs three firms or more, but there are only ${quoted(panel.names)}.`);
  if (given) checkPanel("probabilities", given);
  checkKnown("probabilities", given?.names ?? [], panel.names);
  checkKnown("groups", Object.keys(groups ?? {}), panel.names);
  const rated = (options.firms ?? panel.names).filter((name) => given?.names.includes(name) ?? true);
  if (rated.length < 3)
    throw new InputError(`Three firms or more need default probabilities, but only ${quoted(rated)} have them.`);
  const { names, ...samples } = chosenFirms(panel.names, rated.slice(0, 10), options);
  if (groups) requireCovered("groups", Object.keys(groups), names);

  const returns = weeklyReturns(panel.select(names), options, "friday", given !== undefined).between(
    options.from,
    options.to,
  );
  const probabilities =
    given && options.probabilitiesAre === "cds" ? cdsDefaultProbabilities(given, { method: "hazard" }) : given;
  return frozen({
    ...samples,
    returns,
    groupings: groups ? [{ ...groups }] : [],
    fullNames: {},
    probabilities: probabilities && probabilitiesOn(probabilities, returns.dates),
    isOwn: true,
    isPaperSample: false,
  });
}
