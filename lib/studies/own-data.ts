/** What the studies of share prices have in common in taking a user's panel. */
import { isPresent } from "../numerics/vectors.js";
import { toWeekly, type WeeklyOptions } from "../panel/calendars.js";
import { compounded } from "../panel/compound.js";
import { periodOf, typicalSpacing } from "../panel/dates.js";
import { doubtsOnFirms } from "../panel/distinct-firms.js";
import { columnsOf, type Panel, withHistory } from "../panel/panel.js";
import { logReturns, type ReturnOptions, ZERO_MEANINGS } from "../panel/returns.js";
import { checkChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { quoted } from "../runtime/text.js";
import { median } from "../statistics/summaries.js";

export interface InputSettings extends ReturnOptions {
  /** What your own files hold. Returns are log returns, with 0.01 for 1%. */
  readonly input: "prices" | "returns";
}

export function checkInputSettings({ input = "prices", zeroMeans }: Partial<InputSettings>): void {
  checkChoice("input", input, ["prices", "returns"]);
  if (zeroMeans !== undefined) checkChoice("zeroMeans", zeroMeans, ZERO_MEANINGS);
}

const INDEX = /^(market|index|msci.*|\^?(gspc|spx|990100.*)|s&?p ?500|sxxp.*|(euro ?)?stoxx.*)$/i;

/** Whether a column's name marks it as a market index, and not a firm. */
export function looksLikeIndex(name: string): boolean {
  return INDEX.test(name);
}

/** So many different values without a negative one are no returns. */
const LEAST_GAINS = 20;
/** No firm's typical log return is as large as this, unless it is in percent. */
const IMPLAUSIBLE_RETURN = 0.2;

/** Refuses returns that are given as prices, prices that are given as returns, and returns in percent. */
export function requireInput(panel: Panel, settings: Partial<InputSettings>, inAnyUnits: boolean = false): void {
  checkInputSettings(settings);
  const series = columnsOf(panel)
    .map(([name, values]) => ({ name, moves: values.filter((value) => isPresent(value) && value !== 0) }))
    .filter(({ moves }) => moves.length > 0)
    .map((one) => ({ ...one, negative: one.moves.filter((value) => value < 0).length / one.moves.length }));
  const isMost = (test: (one: (typeof series)[number]) => boolean): boolean =>
    2 * series.filter(test).length > series.length;

  if (settings.input !== "returns") {
    if (!isMost(({ negative }) => negative > 0.1)) return;
    throw new InputError('The data look like returns, not prices. Say so with input: "returns" (--set input=returns).');
  }
  if (isMost(({ negative }) => negative === 0))
    throw new InputError('The data look like prices, not returns. Leave input at "prices".');
  const prices = series.find(({ negative, moves }) => negative === 0 && new Set(moves).size >= LEAST_GAINS);
  if (prices)
    throw new InputError(`"${prices.name}" is never negative, so it holds no returns. Convert it, or leave it out.`);
  if (!inAnyUnits && isMost(({ moves }) => median(moves.map(Math.abs)) > IMPLAUSIBLE_RETURN))
    throw new InputError("The returns seem to be in percent. Divide them by 100, or give prices.");
}

/** Refuses columns that are plainly not distinct firms, such as volumes, and warns of those that may not be. */
export function withDistinctFirms(panel: Panel, { input = "prices" }: Partial<InputSettings> = {}): Panel {
  const { refusal, warnings } = doubtsOnFirms(panel, input);
  if (refusal) throw new InputError(refusal);
  return warnings.length > 0 ? withHistory(panel, { warnings }) : panel;
}

/** Refuses groups or weights that leave out a firm. `cure` is the other way than adding it. */
export function requireCovered(
  option: "groups" | "weights",
  given: readonly string[],
  firms: readonly string[],
  cure: string = "drop their columns",
): void {
  const left = firms.filter((name) => !given.includes(name));
  if (left.length > 0) throw new InputError(`The ${option} leave out ${quoted(left)}. Add them, or ${cure}.`);
}

/**
 * Weekly log returns. Daily data are taken on one day of the week, and weekly data keep their dates. With
 * `inAnyUnits`, for a study whose results do not depend on their scale, weekly returns may be in percent.
 */
export function weeklyReturns(
  panel: Panel,
  settings: Partial<InputSettings>,
  day: WeeklyOptions["day"],
  inAnyUnits: boolean = false,
): Panel {
  const spacing = typicalSpacing(panel.dates);
  const isWeekly = periodOf(panel.dates) === "week";
  if (!isWeekly && spacing > 7)
    throw new InputError(`This study needs daily or weekly data, but the dates are ${spacing} days apart.`);
  requireInput(panel, settings, inAnyUnits && isWeekly);
  const { input, zeroMeans } = settings;
  const firms = withDistinctFirms(panel, settings);
  if (isWeekly) return input === "returns" ? firms : logReturns(firms, { zeroMeans });
  return logReturns(toWeekly(input === "returns" ? compounded(firms, "log") : firms, { day }), { zeroMeans });
}
