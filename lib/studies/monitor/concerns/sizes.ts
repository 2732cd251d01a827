/** Doubts about the capitalisations and the liabilities. */

import { dayNumber } from "../../../panel/dates.js";
import type { FirmValues } from "../../../panel/read/firm-values.js";
import { ownRemarks } from "../../../runtime/remarks.js";
import { sampleQuantile } from "../../../statistics/simulated.js";
import type { Fitted } from "../model.js";
import { today } from "../steps.js";
import { type Concern, firmsByStake, pronouns, type Reach, type Stakes } from "./concern.js";

interface Shelf {
  readonly subject: string;
  readonly noun: string;
  /** The days between a value and the report from which that is a concern, and from which a warning. */
  readonly noted: number;
  readonly warned: number;
  readonly reach: Reach;
  readonly harm: string;
}

/** Market values are out of date after a quarter. Accounts may be yearly, and are published late. */
const SHELF_LIVES: Readonly<Record<"weights" | "liabilities", Shelf>> = {
  weights: {
    subject: "Weights",
    noun: "weights",
    noted: 10,
    warned: 100,
    reach: "system",
    harm: "each firm's part in the system may be wrong",
  },
  liabilities: {
    subject: "Liabilities",
    noun: "liabilities",
    noted: 190,
    warned: 460,
    reach: "srisk",
    harm: "SRISK may be wrong",
  },
};
/** Capitalisations of any age are out of date once the prices have moved by this much since. */
const LARGE_MOVE = 0.15;

/** The size of the firms' log returns between each one's date and the report's, averaged by their stakes. */
function movedSince({ data }: Fitted, dated: readonly (readonly [string, string])[], stakes: Stakes): number {
  const { dates, names } = data.returns;
  return dated.reduce((total, [name, since]) => {
    const returns = names.includes(name) ? data.returns.column(name) : [];
    const move = returns.reduce((change, value, t) => change + (dates[t] > since ? value || 0 : 0), 0);
    return total + stakes(name) * Math.abs(move);
  }, 0);
}

function ageConcerns(fitted: Fitted, input: keyof typeof SHELF_LIVES, stakes: Stakes): Concern[] {
  const { subject, noun, noted, warned, reach, harm } = SHELF_LIVES[input];
  const { names, date } = fitted.model.forecast();
  const ageOf = (since: string): number => Math.abs(dayNumber(date) - dayNumber(since));
  const old = Object.entries(fitted.data[input]?.datesOn?.(date) ?? {}).filter(
    ([name, since]) => names.includes(name) && ageOf(since) > noted,
  );
  if (old.length === 0) return [];
  const firms = old.map(([name]) => name);
  const dates = old.map(([, since]) => since).sort();
  const [first, last] = [dates[0], dates[dates.length - 1]];
  const age = Math.max(ageOf(first), ageOf(last));
  const moved = input === "weights" ? movedSince(fitted, old, stakes) : 0;
  const whose = firms.length < names.length ? ` of ${firmsByStake(firms, stakes)}` : "";
  const when = first === last ? first : `${first} to ${last}`;
  const text = `The ${noun}${whose} date from ${when}, but are used for ${date}, so ${harm}. Give ${noun} of that date.`;
  // Sizes drift by about a tenth in a year.
  const effect = Math.min(1, Math.max(moved, stakes(...firms) * 0.1 * (age / 365)));
  return [{ subject, text, effect, ...((age > warned || moved > LARGE_MOVE) && { warns: reach }) }];
}

/** The first date on which two firms have a weight, if that is after the returns begin. */
export function lateWeightsFrom({ data, model }: Fitted): string | undefined {
  const { weights } = data;
  const { dates } = model.margins.uniforms;
  const covers = (values: FirmValues, date: string): boolean =>
    Object.values(values.on(date)).filter((value) => value > 0).length >= 2;
  if (!weights || covers(weights, dates[Math.floor(0.05 * dates.length)])) return undefined;
  return dates.find((date) => covers(weights, date));
}

/** Liabilities outside these multiples of market value suggest that the two are in different units. */
const USUAL_LEVERAGE = [0.5, 300];

function weightConcerns(fitted: Fitted, stakes: Stakes): Concern[] {
  const { weights } = today(fitted);
  const subject = "Weights";
  if (!weights)
    return [{ subject, text: "No weights were given, so a small firm counts as much as a large one.", effect: 0.15 }];
  const names = Object.keys(weights);
  const weightless = names.filter((name) => weights[name] === 0);
  const start = lateWeightsFrom(fitted);
  const absent: Concern = {
    subject,
    text: `The weights have no value for ${firmsByStake(weightless, stakes)} on ${fitted.model.date}, so the system gives ${pronouns(weightless.length).them} no weight.`,
    effect: weightless.length / names.length,
    warns: "system",
  };
  const late: Concern = {
    subject,
    text: `The weights begin only on ${start}, so today's risk is compared with no earlier date than that. Give earlier weights, or one number for each firm.`,
    effect: 0.2,
    warns: "system",
  };
  return [
    ...(weightless.length > 0 ? [absent] : []),
    ...(start ? [late] : []),
    ...ageConcerns(fitted, "weights", stakes),
  ];
}

function liabilityConcerns(fitted: Fitted, stakes: Stakes): Concern[] {
  const { balanceSheets } = today(fitted);
  if (!balanceSheets) return [];
  const { equity, liabilities } = balanceSheets;
  const ratios = Float64Array.from(Object.keys(equity), (name) => liabilities[name] / equity[name]);
  const leverage = sampleQuantile(ratios.sort(), 0.5);
  const units = `Liabilities are typically ${leverage.toPrecision(2)} times the weights. SRISK is wrong unless both are in the same units.`;
  const doubts = [
    ...ownRemarks(fitted.data.liabilities, fitted.data.weights).warnings,
    ...(leverage > USUAL_LEVERAGE[0] && leverage < USUAL_LEVERAGE[1] ? [] : [units]),
  ];
  return [
    ...doubts.map((text): Concern => ({ subject: "Liabilities", text, effect: 1, warns: "srisk" })),
    ...ageConcerns(fitted, "liabilities", stakes),
    {
      subject: "SRISK",
      text: "SRISK takes each balance sheet as known on its date, though it was published weeks later, and compares book liabilities across accounting rules.",
      effect: 0.05,
    },
  ];
}

export function sizeConcerns(fitted: Fitted, stakes: Stakes): Concern[] {
  return [...weightConcerns(fitted, stakes), ...liabilityConcerns(fitted, stakes)];
}
