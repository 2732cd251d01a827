import { toWeekdays } from "../../panel/calendars.js";
import { typicalSpacing } from "../../panel/dates.js";
import { checkPanel, type Panel, renamed } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { checkOptions } from "../../runtime/checks.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { looksLikeIndex } from "../market-name.js";
import type { StudyData } from "./data.js";
import type { Settings } from "./settings.js";

export interface OwnDataOptions extends Partial<Pick<Settings, "market" | "input">> {
  /** Each bank's country or sector, which colours the networks. */
  readonly groups?: Readonly<Record<string, string>>;
}

/** The study's inputs from a panel of banks and one market index. Returns must be decimal, such as 0.01 for 1%. */
export function ownData(panel: Panel, options: OwnDataOptions = {}): StudyData {
  checkPanel("ownData", panel);
  checkOptions("ownData", options, ["market", "input", "groups"]);
  const likely = panel.names.filter(looksLikeIndex);
  const market = options.market ?? (likely.length === 1 ? likely[0] : undefined);
  if (market === undefined) {
    throw new InputError(
      `Say which column is the market index, with market: "…" (--set market=NAME). The columns are ${quoted(panel.names)}.`,
    );
  }
  const stranger = [market, ...Object.keys(options.groups ?? {})].find((name) => !panel.names.includes(name));
  if (stranger !== undefined)
    throw new InputError(`"${stranger}" is not in the data. ${suggestName(stranger, panel.names)}`);
  if (typicalSpacing(panel.dates) > 3)
    throw new InputError("This study fits each year on its own, and so needs daily data.");
  const negative = panel.column(market).filter((value) => value < 0).length;
  if (options.input !== "returns" && negative > panel.dates.length / 10) {
    throw new InputError(
      `"${market}" is often negative, so the data look like returns, not prices. Say so with input: "returns" (--set input=returns).`,
    );
  }

  if (options.input === "returns" && negative === 0) {
    throw new InputError(
      `"${market}" is never negative, so the data look like prices, not returns. Leave input at "prices".`,
    );
  }

  const returns = options.input === "returns" ? panel : logReturns(toWeekdays(panel));
  return frozen({
    returns: returns.select(panel.names.filter((name) => name !== market)),
    market: renamed(returns.select([market]), () => "market"),
    countries: { ...options.groups },
    buckets: {},
    authorsAdjacency: {},
    isReplication: false,
  });
}
