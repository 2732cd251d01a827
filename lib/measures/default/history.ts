/** Joint and conditional default risk on every date, under any copula. */

import type { Copula } from "../../copulas/copula.js";
import type { CopulaFit, Dependence } from "../../forecast/forecast.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { checkDate } from "../../panel/dates.js";
import { buildPanel, type Column, checkPanel, type Panel } from "../../panel/panel.js";
import { checkChoice, checkFlag, checkInteger, checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { defineJob } from "../../runtime/job.js";
import { resultOf } from "../../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions } from "../../runtime/pool.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import { batchesOf } from "../batches.js";
import { datedProvenance, gistOf } from "../history/messages.js";
import { runOnDates } from "../history/runner.js";
import { weightShares } from "../weights.js";
import { checkedFit, chooseDefaultRiskMethod, simulateDates } from "./any-copula.js";
import {
  type BothRisks,
  bothDefaultRisks,
  DEFAULT_RISK_METHODS,
  type DefaultRiskMethod,
  type DefaultRiskOptions,
  LEAST_DRAWS,
} from "./joint-risk.js";
import { roughJointRisk, turningPoints } from "./peaks.js";
import { checkEvent, type EventOptions } from "./portfolio.js";
import { probabilitiesOn } from "./probabilities.js";
import { copulaAmong, isGhstFamily, NEEDS_GHST } from "./subset.js";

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
  /**
   * Whether to add the dates on which joint risk peaks or turns between those that `every` takes. A quick
   * approximation on every date finds them. The default is false.
   */
  readonly keepPeaks?: boolean;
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
  /** The dates that `keepPeaks` added. Leave them out of an average over time, since they crowd into crises. */
  readonly addedDates: readonly string[];
  /** What was measured and how, with the defaults filled in. */
  readonly settings: Pick<
    DefaultRiskHistoryOptions,
    "probabilities" | "atLeast" | "othersAtLeast" | "share" | "weights"
  > & {
    readonly method: DefaultRiskMethod;
    readonly continuityCorrection: boolean;
    readonly every: number;
  };
}

type Week = readonly [joint: DefaultRiskOptions, othersAtLeast: number | undefined];

const DATES_IN_A_JOB = 4;
const PLAIN_DRAWS = 100_000;

function measureDates(weeks: readonly Week[]): BothRisks[] {
  return weeks.map((week) => bothDefaultRisks(...week));
}

const defaultRiskJob = defineJob(import.meta.url, measureDates);

/** A constant copula has no dates of its own, and takes those of the probabilities. */
function datesOf(fit: CopulaFit, probabilities: Panel): readonly string[] {
  if (!fit.copulaAt) return probabilities.dates;
  if (fit.dates?.length) return fit.dates;
  throw new InputError("defaultRiskHistory needs a dynamic copula to be fitted to a panel with dates.");
}

/** The copula of the period after a date. */
function copulaAfter(fit: CopulaFit, dates: readonly string[], t: number): Copula {
  return fit.copulaAt && t + 1 < dates.length ? fit.copulaAt(dates[t + 1]) : fit.copula;
}

function checkedFirms(
  known: readonly string[],
  { probabilities, firms, weights }: DefaultRiskHistoryOptions,
): string[] {
  if (firms === undefined) checkKnown("probabilities", probabilities.names, known);
  else if (Array.isArray(firms)) checkKnown("firms", firms, known);
  else throw new InputError("firms must be a list of names, in square brackets.");
  const chosen = known.filter((name) => firms?.includes(name) ?? true);
  if (weights) {
    checkKnown("weights", Object.keys(weights), known);
    weightShares(chosen, Object.fromEntries(Object.entries(weights).filter(([name]) => chosen.includes(name))));
  }
  return chosen;
}

/**
 * Computes `jointDefaultRisk` and `conditionalDefaultRisk` as they stood at the end of each date, from any copula or
 * its fit. Each date has its own default probabilities and the copula of the next period, under the parameters of the
 * whole sample. A constant copula takes the dates of the probabilities. Every date uses the same random numbers. The
 * default method is that of `chooseDefaultRiskMethod`, and a copula that allows only plain draws gets 100,000.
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
  dependence: Dependence,
  options: DefaultRiskHistoryOptions,
): Promise<DefaultRiskHistory> {
  const event = ["probabilities", "atLeast", "othersAtLeast", "share", "weights", "firms"];
  const how = ["method", "continuityCorrection", "paths", "seed", "every", "keepPeaks", "from"];
  checkOptions("defaultRiskHistory", options, [...event, ...how, ...POOL_OPTIONS]);
  const fit = checkedFit("defaultRiskHistory", dependence);
  const { probabilities, atLeast, othersAtLeast = atLeast, share, weights, paths, seed } = options;
  const { threads, signal, onProgress } = options;
  checkPanel("probabilities", probabilities);
  const firms = checkedFirms(fit.copula.names, options);
  const method = checkChoice(
    "method",
    options.method ?? chooseDefaultRiskMethod(fit, { weights }),
    DEFAULT_RISK_METHODS,
  );
  if (method !== "simulation" && !isGhstFamily(fit.copula)) throw new InputError(NEEDS_GHST);
  const continuityCorrection = checkFlag("continuityCorrection", options.continuityCorrection ?? false);
  const every = checkInteger("every", options.every ?? 1, 1);
  const keepPeaks = checkFlag("keepPeaks", options.keepPeaks ?? false);

  const fitted = datesOf(fit, probabilities);
  const from = checkDate("from", options.from ?? fitted[0]);
  const all = fitted.filter((date) => date >= from);
  if (all.length === 0)
    throw new InputError(
      `from is ${from}, but the ${fit.copulaAt ? "fit ends" : "probabilities end"} on ${fitted.at(-1)}.`,
    );
  const current = probabilitiesOn(probabilities, all);
  const columns = new Map(firms.map((name) => [name, current.names.includes(name) ? current.column(name) : []]));
  const probabilityOf = (name: string, t: number): number => columns.get(name)?.[t] ?? NaN;
  const firmsOn = all.map((_, t) => firms.filter((name) => isPresent(probabilityOf(name, t))));
  const needed = Math.max(2, atLeast ?? 0, (othersAtLeast ?? 0) + 1);
  const isUsable = (t: number): boolean => firmsOn[t].length >= needed;
  const eventOn = (t: number, count: number | undefined): EventOptions => ({
    probabilities: firmsOn[t].map((name) => probabilityOf(name, t)),
    weights: weights && firmsOn[t].map((name) => weights[name]),
    atLeast: count,
    share,
  });
  const jointOn = (t: number) => checkEvent(eventOn(t, atLeast), firmsOn[t], false);
  const conditionalOn = (t: number) => checkEvent(eventOn(t, othersAtLeast), firmsOn[t], true);
  const copulaOn = (t: number): Copula => copulaAfter(fit, all, t);

  const regular = range(0, all.length).filter((t) => (all.length - 1 - t) % every === 0);
  const roughOn = (t: number): number => (isUsable(t) ? roughJointRisk(copulaOn(t), jointOn(t)) : NaN);
  const added = keepPeaks && every > 1 ? turningPoints(range(0, all.length).map(roughOn), regular) : [];
  const rows = [...regular, ...added].sort((a, b) => a - b);
  const dates = rows.map((t) => all[t]);
  const usable = rows.filter(isUsable);
  if (usable.length === 0) {
    throw new InputError(
      `On no date from ${dates[0]} to ${dates.at(-1)} do ${needed} firms have a default probability, as the event needs.`,
    );
  }

  const weekOf = (t: number): Week => [
    { method, continuityCorrection, paths, seed, ...copulaAmong(copulaOn(t), firmsOn[t]), ...eventOn(t, atLeast) },
    othersAtLeast,
  ];
  const pool = { label: "Default risk", most: DATES_IN_A_JOB, shared: undefined, threads, signal, onProgress };
  const results = await (isGhstFamily(fit.copula)
    ? runOnDates(defaultRiskJob, usable.map(weekOf), pool)
    : simulateDates(
        usable.map((t) => ({ copula: copulaOn(t), events: [jointOn(t), conditionalOn(t)] })),
        batchesOf(checkInteger("paths", paths ?? PLAIN_DRAWS, LEAST_DRAWS), seed),
        { signal, onProgress },
      ));

  const resultOn = new Map(usable.map((t, k) => [t, results[k]]));
  const column = (name: string, of: (result: BothRisks) => number): Column => [
    name,
    Float64Array.from(rows, (t) => {
      const result = resultOn.get(t);
      return result ? of(result) : NaN;
    }),
  ];
  const never = firms.filter((name) => !rows.some((t) => isPresent(probabilityOf(name, t))));
  const warnings = [
    ...(never.length > 0 ? [`The risk measures leave out ${quoted(never)}, for want of default probabilities.`] : []),
    ...(usable.length < dates.length
      ? [`Some dates have no risk measure, because fewer than ${needed} firms have a default probability then.`]
      : []),
  ];
  const raised = datedProvenance(
    usable.map((t) => all[t]),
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
    addedDates: added.map((t) => all[t]),
    settings: {
      ...{ probabilities, atLeast, othersAtLeast, share, weights: weights && { ...weights } },
      ...{ method, continuityCorrection, every },
    },
    ...provenance,
  });
}
