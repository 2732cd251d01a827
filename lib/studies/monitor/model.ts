/** The monitor's model, fitted afresh or carried on from an earlier run. */
import { fitNestedGhstCopula } from "../../copulas/nested-ghst/fit.js";
import { type JointModel, jointModel } from "../../forecast/joint-model.js";
import { MARGIN_MODEL } from "../../margins/cleaning.js";
import { fitMargins } from "../../margins/fit-margins.js";
import { buildPanel, type Column, type Panel, valuesOf } from "../../panel/panel.js";
import { checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { factorGroups, type MonitorData } from "./own-data.js";

/** What every exhibit needs. */
export interface Fitted {
  readonly data: MonitorData;
  readonly model: JointModel;
}

/** A model of the user's own, for some returns and for the groups that their firms' factors would have. */
export type ModelFitter = (
  returns: Panel,
  groups?: Readonly<Record<string, string>>,
) => JointModel | Promise<JointModel>;

/** The groups of some of the firms, as the copula takes them. */
export function groupsOf({ names }: Panel, data: MonitorData): Record<string, string> | undefined {
  return data.groups && factorGroups(names, data.labels);
}

/** GJR-GARCH margins with skewed t innovations, and the nested GH skewed-t factor copula with moving loadings. */
export function fitModel(returns: Panel, data: MonitorData, options: PoolOptions): Promise<JointModel> {
  const { threads } = options;
  return runTask("Fitting the model", options, async (task) => {
    const margins = await fitMargins(returns, { ...MARGIN_MODEL, threads, ...task.part(0, 0.15) });
    const groups = groupsOf(returns, data);
    return jointModel(margins, await fitNestedGhstCopula(margins.uniforms, { groups, threads, ...task.part(0.15, 1) }));
  });
}

/** A saved model, run on to the data's last date without a refit. */
export function updated(model: JointModel, { allReturns, leftOut }: MonitorData): JointModel {
  const { dates } = allReturns;
  const { names } = model.margins;
  if (dates[dates.length - 1] < model.date) {
    throw new InputError(`The saved model runs to ${model.date}, but the data end on ${dates.at(-1)}. Fit a new one.`);
  }
  const refused = leftOut.find(({ name }) => names.includes(name) && !allReturns.names.includes(name));
  if (refused)
    throw new InputError(`The saved model has "${refused.name}", which cannot be used now. ${refused.reason}`);
  checkKnown("The saved model", model.forecast().names, allReturns.names);
  const columns = names
    .filter((name) => allReturns.names.includes(name))
    .map((name): Column => [name, valuesOf(allReturns, name)]);
  return model.extend(buildPanel(dates, columns, allReturns));
}
