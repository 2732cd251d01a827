/** Joint and conditional default risk on every date of a dynamic copula. */

import type { Copula } from "../../copulas/copula.js";
import type { DynamicCopula } from "../../copulas/ghst/dynamic.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { checkDate } from "../../panel/dates.js";
import { buildPanel, type Column, checkPanel, type Panel } from "../../panel/panel.js";
import { checkInteger, checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { defineJob } from "../../runtime/job.js";
import { resultOf } from "../../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions } from "../../runtime/pool.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import { datedProvenance, gistOf } from "../history/messages.js";
import { runOnDates } from "../history/runner.js";
import { weightShares } from "../weights.js";
import {
  bothDefaultRisks,
  type ConditionalDefaultRisk,
  type DefaultRiskOptions,
  type JointDefaultRisk,
} from "./joint-risk.js";
import { probabilitiesOn } from "./probabilities.js";
import { copulaAmong } from "./subset.js";

export interface DefaultRiskHistoryOptions
  extends PoolOptions,
    Pick<DefaultRiskOptions, "atLeast" | "share" | "method" | "continuityCorrection" | "paths" | "seed"> {
  /**
   * The probabilities of default, by firm and date. Each date takes the latest that is still current, and leaves out a
   * firm that has none.
   */
  readonly probabilities: Panel;
  /** The number of defaults among the other firms that the conditional measure asks for. The default is `atLeast`. */
  readonly othersAtLeast?: number;
  /** The exposure to each firm, by name and in any unit. By default the firms count equally. */
  readonly weights?: Readonly<Record<string, number>>;
  /** The number of dates from one measurement to the next, counted back from the last. The default is 1. */
  readonly every?: number;
  /** The firms among which defaults are counted. The default is all those of the fit. */
  readonly firms?: readonly string[];
  /** The first date to measure. The default is the first of the fit. */
  readonly from?: string;
}

export interface DefaultRiskHistory extends Provenance {
  /** "joint", "conditional" (the average over the firms), their "… error" from simulation, and the number of "firms". */
  readonly risk: Panel;
  /** The conditional measure given each firm. */
  readonly given: Panel;
}

type Week = readonly [joint: DefaultRiskOptions, othersAtLeast: number | undefined];
type Measured = readonly [JointDefaultRisk, ConditionalDefaultRisk];

const DATES_IN_A_JOB = 4;

function measureDates(weeks: readonly Week[]): Measured[] {
  return weeks.map((week) => bothDefaultRisks(...week));
}

const defaultRiskJob = defineJob(import.meta.url, measureDates);

/**
 * Computes `jointDefaultRisk` and `conditionalDefaultRisk` as they stood at the end of each date, from the result of
 * `fitEquicorrelation` or `fitDcc` on a panel. Each date has its own default probabilities and the copula of the next
 * period, under the parameters of the whole sample. Every date uses the same random numbers.
 *
 * It returns two panels. `risk` has the columns "joint" and "conditional", which is the average over the firms, with
 * their simulation errors and the number of firms. `given` has the conditional measure for each firm.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const fit = await fitEquicorrelation(margins.uniforms, { skewed: false });
 * const probabilities = margins.uniforms.map(() => 0.05); // Each bank has a probability of 5% on every date.
 * const { risk } = await defaultRiskHistory(fit, { probabilities, atLeast: 2, from: "2022-12-01" });
 * // Two or more of four independent banks would default with a probability of 0.014.
 * console.log(risk.column("joint")); // → 0.046, 0.046
 */
export async function defaultRiskHistory(
  fit: DynamicCopula<Copula>,
  options: DefaultRiskHistoryOptions,
): Promise<DefaultRiskHistory> {
  const event = ["probabilities", "atLeast", "othersAtLeast", "share", "weights", "firms"];
  const how = ["method", "continuityCorrection", "paths", "seed", "every", "from"];
  checkOptions("defaultRiskHistory", options, [...event, ...how, ...POOL_OPTIONS]);
  if (!fit?.copulaAt || !fit.dates || !fit.rows)
    throw new InputError("defaultRiskHistory takes an equicorrelation or DCC fit to a panel with dates.");
  const {
    probabilities,
    atLeast,
    othersAtLeast = atLeast,
    weights,
    every = 1,
    firms: chosen = fit.names,
    from = fit.dates[0],
    threads,
    signal,
    onProgress,
    ...shared
  } = options;
  checkPanel("probabilities", probabilities);
  checkKnown("probabilities", probabilities.names, fit.names);
  if (!Array.isArray(chosen)) throw new InputError("firms must be a list of names, in square brackets.");
  checkKnown("firms", chosen, fit.names);
  const firms = fit.names.filter((name) => chosen.includes(name));
  if (weights) {
    checkKnown("weights", Object.keys(weights), fit.names);
    weightShares(firms, Object.fromEntries(Object.entries(weights).filter(([name]) => firms.includes(name))));
  }
  const start = checkDate("from", from);
  const first = fit.dates.findIndex((date) => date >= start);
  if (first < 0) throw new InputError(`from is ${from}, but the fit ends on ${fit.dates.at(-1)}.`);
  const rows = range(first, fit.rows).filter((t) => (fit.rows - 1 - t) % checkInteger("every", every, 1) === 0);
  const dates = rows.map((t) => fit.dates?.[t] as string);
  const current = probabilitiesOn(probabilities, dates);
  const columns = firms.map((name) => (current.names.includes(name) ? current.column(name) : []));
  const firmsOn = dates.map((_, d) => range(0, columns.length).filter((i) => isPresent(columns[i][d] ?? NaN)));
  const needed = Math.max(2, atLeast ?? 0, (othersAtLeast ?? 0) + 1);
  const usable = range(0, dates.length).filter((d) => firmsOn[d].length >= needed);
  if (usable.length === 0) {
    throw new InputError(
      `On no date from ${dates[0]} to ${dates.at(-1)} do ${needed} firms have a default probability, as the event needs.`,
    );
  }

  const weeks = usable.map((d): Week => {
    const names = firmsOn[d].map((i) => firms[i]);
    const common = {
      ...shared,
      ...copulaAmong(fit.copulaAt(rows[d] + 1), names),
      probabilities: firmsOn[d].map((i) => columns[i][d]),
      weights: weights && names.map((name) => weights[name]),
    };
    return [{ ...common, atLeast }, othersAtLeast];
  });
  const pool = { label: "Default risk", most: DATES_IN_A_JOB, shared: undefined, threads, signal, onProgress };
  const results = await runOnDates(defaultRiskJob, weeks, pool);

  const column = (name: string, of: (result: Measured) => number): Column => {
    const values = new Float64Array(dates.length).fill(NaN);
    for (const [k, d] of usable.entries()) values[d] = of(results[k]);
    return [name, values];
  };
  const never = firms.filter((_, i) => !columns[i].some(isPresent));
  const warnings = [
    ...(never.length > 0 ? [`The risk measures leave out ${quoted(never)}, for want of default probabilities.`] : []),
    ...(usable.length < dates.length
      ? [`Some dates have no risk measure, because fewer than ${needed} firms have a default probability then.`]
      : []),
  ];
  const measured = usable.map((d) => dates[d]);
  const raised = datedProvenance(
    measured,
    results.map((both) => provenanceOf(...both)),
    gistOf,
  );
  const provenance = provenanceOf(fit, current, { warnings }, raised);
  const totals = [
    column("joint", ([joint]) => joint.probability),
    column("conditional", ([, conditional]) => conditional.probability),
    column("joint error", ([joint]) => joint.standardError),
    column("conditional error", ([, conditional]) => conditional.standardError),
    column("firms", ([, conditional]) => conditional.names.length),
  ];
  const byFirm = firms.map((name) => column(name, ([, one]) => one.probabilities[one.names.indexOf(name)] ?? NaN));
  return resultOf("defaultRiskHistory", {
    risk: buildPanel(dates, totals, provenance),
    given: buildPanel(dates, byFirm, provenance),
    ...provenance,
  });
}
