import { ALL, checkGroups, type Weights } from "../../measures/spillovers/baskets.js";
import { isPresent } from "../../numerics/vectors.js";
import { toWeekly } from "../../panel/calendars.js";
import { typicalSpacing } from "../../panel/dates.js";
import { checkPanel, isPanel, type Panel } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { checkChoice, checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { firstOfEach, type Labels, restricted, type StudyData } from "./sample.js";
import type { Settings } from "./settings.js";

export interface OwnDataOptions extends Partial<Pick<Settings, "input" | "firmsPerRegion">> {
  /** Each firm's region, of three firms or more. Without it, all are in one. */
  readonly groups?: Labels;
  /** They colour the charts of the scenarios. */
  readonly subsectors?: Labels;
  /** Fixed, or a panel such as capitalisations. They count within a region only. Equal by default. */
  readonly weights?: Weights | Panel;
}

function weeklyReturns(panel: Panel, input: Settings["input"]): Panel {
  const spacing = typicalSpacing(panel.dates);
  if (spacing > 10)
    throw new InputError(`This study needs daily or weekly data, and these rows are ${spacing} days apart.`);
  if (input === "prices") return logReturns(spacing < 5 ? toWeekly(panel, { day: "wednesday" }) : panel);
  const unsigned = panel.names.find((name) =>
    panel
      .column(name)
      .filter(isPresent)
      .every((value) => value > 0),
  );
  if (unsigned !== undefined) {
    throw new InputError(
      `"${unsigned}" is always positive, so the data look like prices, not returns. Leave input at "prices".`,
    );
  }
  if (spacing < 5) throw new InputError("Returns must be weekly, and these are daily. Give the prices instead.");
  return panel;
}

/** The study's inputs from a panel of prices, which it takes on Wednesdays if they are daily, or of weekly returns. */
export function ownData(panel: Panel, options: OwnDataOptions = {}): StudyData {
  checkPanel("ownData", panel);
  checkOptions("ownData", options, ["input", "firmsPerRegion", "groups", "subsectors", "weights"]);
  const { groups, subsectors, weights } = options;
  checkGroups({ groups, weights: isPanel(weights) ? undefined : weights }, panel.names);
  checkKnown("subsectors", Object.keys(subsectors ?? {}), panel.names);
  if (isPanel(weights)) checkKnown("weights", weights.names, panel.names);
  for (const [option, given] of Object.entries({ groups, weights })) {
    const listed = isPanel(given) ? given.names : Object.keys(given ?? {});
    const left = panel.names.filter((name) => !listed.includes(name));
    if (given && left.length > 0)
      throw new InputError(`The ${option} leave out ${quoted(left)}. Add them, or drop their columns.`);
  }
  const everyone = groups ?? Object.fromEntries(panel.names.map((name) => [name, ALL]));
  const names = firstOfEach(everyone, options.firmsPerRegion ?? Infinity);
  const regions = restricted(everyone, names);
  return frozen({
    main: {
      kind: "own",
      returns: weeklyReturns(
        panel.select(names),
        checkChoice("input", options.input ?? "prices", ["prices", "returns"] as const),
      ),
      regions,
      factors: regions,
      subsectors: Object.fromEntries(names.map((name) => [name, subsectors?.[name] || "Unclassified"])),
      weights: isPanel(weights) ? weights.select(names) : weights && restricted(weights, names),
      events: [],
    },
  });
}
