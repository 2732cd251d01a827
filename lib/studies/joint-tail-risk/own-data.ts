import { cdsDefaultProbabilities } from "../../measures/default/cds.js";
import { probabilitiesOn } from "../../measures/default/probabilities.js";
import { toWeekly } from "../../panel/calendars.js";
import { compounded } from "../../panel/compound.js";
import { typicalSpacing } from "../../panel/dates.js";
import { buildPanel, checkPanel, columnsOf, type Panel } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { chosenFirms, type Grouping, type StudyData } from "./data.js";
import { PAPER_SETTINGS, type Settings } from "./settings.js";

export interface OwnDataOptions extends Partial<Settings> {
  /** Each firm's block, such as its country or sector. */
  readonly groups?: Grouping;
  /** One-year default probabilities, by firm and date. */
  readonly probabilities?: Panel;
}

function weeklyReturns(panel: Panel, { input, zeroMeans }: OwnDataOptions): Panel {
  const spacing = typicalSpacing(panel.dates);
  if (spacing > 7)
    throw new InputError(`This study needs daily or weekly data, but the dates are ${spacing} days apart.`);
  const looksLikePrices = columnsOf(panel).every(([, values]) => !values.some((value) => value < 0));
  if (input === "returns" && looksLikePrices) {
    throw new InputError('No value is negative, so the data look like prices, not returns. Leave input at "prices".');
  }
  if (input !== "returns" && columnsOf(panel).every(([, values]) => values.some((value) => value < 0))) {
    throw new InputError(
      'Every column has negative values, so the data look like returns, not prices. Say so with input: "returns" (--set input=returns).',
    );
  }
  if (spacing === 7) return input === "returns" ? panel : logReturns(panel, { zeroMeans });
  const simple = (): Panel =>
    buildPanel(
      panel.dates,
      columnsOf(panel).map(([name, values]) => [name, values.map(Math.expm1)]),
      panel,
    );
  return logReturns(toWeekly(input === "returns" ? compounded(simple()) : panel), { zeroMeans });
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
  const lacking = names.filter((name) => groups && !Object.hasOwn(groups, name));
  if (lacking.length > 0) throw new InputError(`Every firm needs a group, but there is none for ${quoted(lacking)}.`);

  const returns = weeklyReturns(panel.select(names), options).between(options.from, options.to);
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
