/** Long-run MES and SRISK, in a crash of the firms' portfolio or of a market index. */

import type { Forecast } from "../../forecast/forecast.js";
import { type LongRunMes, longRunMes } from "../../measures/market/long-run.js";
import { type Srisk, srisk } from "../../measures/market/srisk.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { type Fitted, fitModel } from "./model.js";
import { pathsOf } from "./settings.js";

export interface Today {
  readonly weights: Record<string, number> | undefined;
  /** What `srisk` needs. Undefined without liabilities. */
  readonly balanceSheets:
    | { readonly equity: Record<string, number>; readonly liabilities: Record<string, number> }
    | undefined;
}

/** The index is no firm, so it joins a second model that serves the crash alone. All its series share one factor. */
async function crashForecast({ data, model }: Fitted, options: PoolOptions): Promise<Forecast> {
  const forecast = model.forecast();
  const { market } = data.settings;
  if (market === undefined || !data.withMarket) return forecast;
  const returns = data.withMarket.select([...forecast.names, market]);
  return (await fitModel(returns, { ...data, groups: undefined }, options)).forecast();
}

export function measureCrash(
  fitted: Fitted,
  { weights, balanceSheets }: Today,
  { threads, ...options }: PoolOptions,
): Promise<LongRunMes | Srisk> {
  const { settings, period } = fitted.data;
  const { crash, horizon = period.inMonth, market, capitalRatio, seed } = settings;
  const fitting = market === undefined ? 0 : 0.4;
  return runTask("Crash", options, async (task) => {
    const forecast = await crashForecast(fitted, { threads, ...task.part(0, fitting) });
    const inCrash = {
      ...(market === undefined ? { weights } : { market }),
      ...({ crash, horizon, seed, paths: pathsOf(settings).crash, units: "decimal" } as const),
      ...task.part(fitting, 1),
    };
    return balanceSheets
      ? srisk(forecast, { ...inCrash, ...balanceSheets, capitalRatio })
      : longRunMes(forecast, inCrash);
  });
}
