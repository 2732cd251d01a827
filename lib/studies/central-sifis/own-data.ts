import { weightShares } from "../../measures/weights.js";
import { toWeekdays } from "../../panel/calendars.js";
import { periodOf } from "../../panel/dates.js";
import { checkPanel, type Panel, renamed, withHistory } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { looksLikeIndex, requireInput, withDistinctFirms } from "../own-data.js";
import type { StudyData } from "./data.js";
import type { Settings } from "./settings.js";

export interface OwnDataOptions extends Partial<Pick<Settings, "market" | "input" | "zeroMeans">> {
  /** Each bank's country or sector, which colours the networks. */
  readonly groups?: Readonly<Record<string, string>>;
  /** Each bank's size, such as its market value, which is its weight in the portfolio of every year. Equal by default. */
  readonly weights?: Readonly<Record<string, number>>;
}

/** The study's inputs from a panel of banks and one market index. Returns must be decimal, such as 0.01 for 1%. */
export function ownData(panel: Panel, options: OwnDataOptions = {}): StudyData {
  checkPanel("ownData", panel);
  checkOptions("ownData", options, ["market", "input", "zeroMeans", "groups", "weights"]);
  const likely = panel.names.filter(looksLikeIndex);
  const market = options.market ?? (likely.length === 1 ? likely[0] : undefined);
  if (market === undefined) {
    throw new InputError(
      `Say which column is the market index, with market: "…" (--set market=NAME). The columns are ${quoted(panel.names)}.`,
    );
  }
  checkKnown("market", [market], panel.names);
  checkKnown("groups", Object.keys(options.groups ?? {}), panel.names);
  if (periodOf(panel.dates) !== "day")
    throw new InputError("This study fits each year on its own, and so needs daily data.");
  requireInput(panel, options);

  const banks = panel.names.filter((name) => name !== market);
  const weights =
    options.weights && Object.fromEntries(Object.entries(options.weights).filter(([name]) => name !== market));
  if (weights) weightShares(banks, weights);
  const checked = withHistory(panel, withDistinctFirms(panel.select(banks), options));
  const returns =
    options.input === "returns" ? checked : logReturns(toWeekdays(checked), { zeroMeans: options.zeroMeans });
  return frozen({
    returns: returns.select(banks),
    market: renamed(returns.select([market]), () => "market"),
    ...(weights && { weights }),
    countries: { ...options.groups },
    buckets: {},
    authorsAdjacency: {},
    isReplication: false,
  });
}
