import type { JointModel } from "../../forecast/joint-model.js";
import { type CoVaR, coVaR } from "../../measures/market/covar.js";
import {
  type LongRunMes,
  longRunMes,
  type MarginalShortfall,
  marginalExpectedShortfall,
} from "../../measures/market/shortfall.js";
import { type Srisk, srisk } from "../../measures/market/srisk.js";
import { type ScenarioResult, worstScenario } from "../../measures/spillovers/scenarios.js";
import { type Vulnerability, vulnerabilityIndex } from "../../measures/spillovers/vulnerability.js";
import { InputError } from "../../runtime/errors.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { quoted } from "../../runtime/text.js";
import { type MonitorData, weightsOn } from "./data.js";
import { backtest, type History, history, type ModelTest } from "./history.js";
import { fitModel, updated } from "./model.js";
import { DISTRESS_SHARE, pathsOf } from "./settings.js";

/** What every exhibit needs. */
export interface Fitted {
  readonly data: MonitorData;
  readonly model: JointModel;
}

export interface FirmMeasures {
  readonly mes: MarginalShortfall;
  readonly covar: CoVaR;
  /** With SRISK where there are liabilities. */
  readonly crash: LongRunMes | Srisk;
  readonly vulnerability: Vulnerability;
}

export interface Analysis extends Fitted, FirmMeasures {
  readonly history: History;
  readonly worst: ScenarioResult;
  readonly backtest: ModelTest | undefined;
}

export interface Today {
  readonly weights: Record<string, number> | undefined;
  /** What `srisk` needs. Undefined without liabilities. */
  readonly balanceSheets:
    | { readonly equity: Record<string, number>; readonly liabilities: Record<string, number> }
    | undefined;
}

/** The latest weights and liabilities of the firms in the forecast. */
export function today({ data, model }: Fitted): Today {
  const { names, date } = model.forecast();
  const weights = weightsOn(data, date, names);
  if (!weights || !data.liabilities) return { weights, balanceSheets: undefined };
  const known = data.liabilities.on(date);
  const lacking = names.filter((name) => !Object.hasOwn(known, name));
  if (lacking.length > 0) {
    throw new InputError(
      `The liabilities have no value for ${quoted(lacking)} on or before ${date}. Add them, or set these firms aside with without.`,
    );
  }
  return {
    weights,
    balanceSheets: { equity: weights, liabilities: Object.fromEntries(names.map((name) => [name, known[name]])) },
  };
}

function measureFirms(fitted: Fitted, options: RunOptions): Promise<FirmMeasures> {
  const { settings, period } = fitted.data;
  const { level, seed, capitalRatio } = settings;
  const [forecast, paths] = [fitted.model.forecast(), pathsOf(settings)];
  const { weights, balanceSheets } = today(fitted);
  return runTask("Firms", options, async (task) => {
    const tail = { weights, level, seed, paths: paths.today };
    const month = {
      weights,
      seed,
      crash: settings.crash,
      horizon: period.inMonth,
      paths: paths.crash,
      units: "decimal",
      ...task.part(0.4, 0.9),
    } as const;
    return {
      mes: await marginalExpectedShortfall(forecast, { ...tail, ...task.part(0, 0.15) }),
      covar: await coVaR(forecast, { ...tail, ...task.part(0.15, 0.4) }),
      crash: await (balanceSheets
        ? srisk(forecast, { ...month, ...balanceSheets, capitalRatio })
        : longRunMes(forecast, month)),
      vulnerability: await vulnerabilityIndex(forecast, { probability: DISTRESS_SHARE, ...task.part(0.9, 1) }),
    };
  });
}

/** A search from every first firm finds worse scenarios than one from the best, at a cost cubic in the firms. */
const MOST_FIRMS_FOR_RESTARTS = 60;

/** All the monitor's steps. With a saved model, nothing is fitted. */
export async function analyse(
  data: MonitorData,
  { saved, ...options }: PoolOptions & { readonly saved?: JointModel } = {},
): Promise<Analysis> {
  const { threads, ...run } = options;
  const model = saved ? updated(saved, data) : await fitModel(data.returns, data, options);
  const { weights } = today({ data, model });
  return {
    data,
    model,
    history: await history(model, data, options),
    ...(await measureFirms({ data, model }, run)),
    worst: await worstScenario(model.forecast(), {
      weights,
      probability: DISTRESS_SHARE,
      alpha: data.settings.plausible,
      search: model.margins.names.length <= MOST_FIRMS_FOR_RESTARTS ? "restarts" : "greedy",
      ...run,
    }),
    backtest: await backtest(data, { saved: saved && model, ...options }),
  };
}
