import type { JointModel } from "../../forecast/joint-model.js";
import { type CoVaR, coVaR } from "../../measures/market/covar.js";
import type { LongRunMes } from "../../measures/market/long-run.js";
import { type MarginalShortfall, marginalExpectedShortfall } from "../../measures/market/shortfall.js";
import type { Srisk } from "../../measures/market/srisk.js";
import { type ScenarioResult, worstScenario } from "../../measures/spillovers/scenarios.js";
import { type Vulnerability, vulnerabilityIndex } from "../../measures/spillovers/vulnerability.js";
import { InputError } from "../../runtime/errors.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { quoted } from "../../runtime/text.js";
import { measureCrash, type Today } from "./crash.js";
import { backtest, type History, history, type ModelTest } from "./history.js";
import { type Fitted, fitModel, updated } from "./model.js";
import { type MonitorData, weightsOn } from "./own-data.js";
import { DISTRESS_SHARE, IN_SHARES, pathsOf } from "./settings.js";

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

/** A search from every first firm finds worse scenarios than one from the best, at a cost cubic in the firms. */
const MOST_FIRMS_FOR_RESTARTS = 60;

/** The options that the settings imply: for MES and CoVaR, vulnerability, and the scenario. */
function measureOptions(fitted: Fitted) {
  const { settings } = fitted.data;
  const { level, seed } = settings;
  const [{ weights }, paths] = [today(fitted), pathsOf(settings)];
  const search = fitted.model.margins.names.length <= MOST_FIRMS_FOR_RESTARTS ? "restarts" : "greedy";
  return {
    inTail: { weights, level, seed, paths: paths.today, ...IN_SHARES },
    inDistress: { probability: DISTRESS_SHARE },
    inScenario: { weights, probability: DISTRESS_SHARE, alpha: settings.plausible, search, ...IN_SHARES },
  } as const;
}

function measureFirms(fitted: Fitted, { threads, ...options }: PoolOptions): Promise<FirmMeasures> {
  const forecast = fitted.model.forecast();
  const { inTail, inDistress } = measureOptions(fitted);
  return runTask("Firms", options, async (task) => ({
    mes: await marginalExpectedShortfall(forecast, { ...inTail, ...task.part(0, 0.15) }),
    covar: await coVaR(forecast, { ...inTail, ...task.part(0.15, 0.4) }),
    crash: await measureCrash(fitted, today(fitted), { threads, ...task.part(0.4, 0.9) }),
    vulnerability: await vulnerabilityIndex(forecast, { ...inDistress, ...task.part(0.9, 1) }),
  }));
}

/** All the monitor's steps, in turn, since a large model should be in memory only once. A saved model is not fitted again. */
export async function analyse(
  data: MonitorData,
  { saved, ...options }: PoolOptions & { readonly saved?: JointModel } = {},
): Promise<Analysis> {
  const { threads, ...run } = options;
  const model = saved ? updated(saved, data) : await fitModel(data.returns, data, options);
  const { inScenario } = measureOptions({ data, model });
  return {
    data,
    model,
    history: await history(model, data, options),
    ...(await measureFirms({ data, model }, options)),
    worst: await worstScenario(model.forecast(), { ...inScenario, ...run }),
    backtest: await backtest(data, { saved: saved && model, ...options }),
  };
}
