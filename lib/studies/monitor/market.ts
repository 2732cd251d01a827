import { GRACE_ROWS } from "../../forecast/forecast.js";
import { fittable, type LeftOut, returnsOf } from "../../margins/cleaning.js";
import { coverageOf } from "../../panel/coverage.js";
import { type Panel, valuesOf } from "../../panel/panel.js";
import { InputError } from "../../runtime/errors.js";
import type { Settings } from "./settings.js";

/** The returns of some firms and of the index that `market` names. Undefined without one. */
export function returnsWithMarket(panel: Panel, firms: readonly string[], settings: Settings): Panel | undefined {
  const { market } = settings;
  if (market === undefined) return undefined;
  const refused: LeftOut[] = [];
  const returns = returnsOf(panel.select([market, ...firms]), settings, refused);
  fittable(returns, refused);
  const reason = refused.find(({ name }) => name === market)?.reason;
  if (reason) throw new InputError(`The market "${market}" cannot be used. ${reason}`);
  const { last } = coverageOf(valuesOf(returns, market));
  if (returns.dates.length - last <= GRACE_ROWS) return returns;
  throw new InputError(
    `The market "${market}" ends on ${returns.dates[last]}, and the firms on ${returns.dates.at(-1)}. Bring it up to date, or set to.`,
  );
}
