/** Doubts about the prices, and about which firms are in. */

import { isPresent, sum } from "../../../numerics/vectors.js";
import { coverageOf } from "../../../panel/coverage.js";
import { valuesOf } from "../../../panel/panel.js";
import { ownRemarks } from "../../../runtime/remarks.js";
import { counted, percent } from "../../../runtime/text.js";
import { splitTerms } from "../../../statistics/diagnosis/jumps.js";
import { mixedKinds } from "../../../statistics/diagnosis/panel.js";
import { MANY_MISSING } from "../../../statistics/screening.js";
import { staleLevel, stalenessOf } from "../../../statistics/staleness.js";
import type { Fitted } from "../model.js";
import { type Concern, firmsByStake, pronouns, type Stakes, someOf } from "./concern.js";

/** A move within so many last rows still drives the forecast. */
const RECENT_ROWS = 60;
/** A smaller jump is common in a crisis, and barely bends a fit if it is an error. */
const LARGE_MOVE = Math.log(1.5);

/** What was doubted in reading the files may mean that the report is of something else altogether. */
function readingConcerns({ data }: Fitted): Concern[] {
  const { series, looksLike } = data.inspection;
  const used = series.filter(({ name }) => data.returns.names.includes(name));
  const { warnings } = ownRemarks(data.returns, data.liabilities && ownRemarks(data.liabilities, data.weights));
  return [...warnings, ...mixedKinds(used, looksLike)].map((text) => ({
    subject: "Data",
    text,
    effect: 2,
    warns: "firms",
  }));
}

function jumpConcerns({ data, model }: Fitted, stakes: Stakes): Concern[] {
  const { dates, names } = data.returns;
  const recent = dates[Math.max(0, dates.length - RECENT_ROWS)];
  const series = data.inspection.series.filter(({ name }) => names.includes(name));
  // An old move bends one firm's parameters and the history. A recent one also sets its volatility today.
  const effectOf = (name: string, date: string): number =>
    date >= recent ? Math.min(1, 2 * stakes(name)) : 0.3 * stakes(name) + 0.1 / model.margins.names.length;
  const concern = (cases: { text: string; effect: number }[], words: (list: string) => string, warns: boolean) => {
    if (cases.length === 0) return [];
    const text = words(someOf(cases.toSorted((a, b) => b.effect - a.effect).map((one) => one.text)));
    const effect = Math.min(1, sum(cases.map((one) => one.effect))) * (warns ? 1 : 0.1);
    return [{ subject: "Prices", text, effect, ...(warns && { warns: "firms" as const }) }];
  };
  const splits = series.flatMap(({ name, splits: own }) =>
    own.map(({ date, ratio }) => ({
      text: `"${name}" on ${date} (${splitTerms(ratio)})`,
      effect: effectOf(name, date),
    })),
  );
  const moves = series.flatMap(({ name, jumps, splits: own }) =>
    jumps
      .filter(({ date }) => !own.some((split) => split.date === date))
      .map(({ date, change, reversed }) => ({
        text: `"${name}" on ${date} (${change > 0 ? "up" : "down"} ${percent(Math.abs(Math.expm1(change)))})`,
        effect: effectOf(name, date),
        reversed,
        isRecent: date >= recent,
        isLarge: Math.abs(change) > LARGE_MOVE,
      })),
  );
  const spikes = moves.filter(({ reversed }) => reversed);
  const crashes = moves.filter(({ reversed, isLarge }) => !reversed && isLarge);
  const undone = (list: string): string =>
    `A jump that the next ${data.period.name} undoes may be an error, which would overstate risk: ${list}.`;
  const extreme = (list: string): string => `The figures rest on extreme moves that are taken as real: ${list}.`;
  return [
    ...concern(
      splits,
      (list) =>
        `A price breaks as in a split or a change of unit: ${list}. Unless the move was real, risk is overstated; use adjusted prices.`,
      true,
    ),
    ...[true, false].flatMap((warns) => [
      ...concern(
        spikes.filter(({ isRecent, isLarge }) => (isRecent || isLarge) === warns),
        undone,
        warns,
      ),
      ...concern(
        crashes.filter(({ isRecent }) => isRecent === warns),
        extreme,
        warns,
      ),
    ]),
  ];
}

function staleConcerns({ data }: Fitted, stakes: Stakes): Concern[] {
  const stale = data.returns.names
    .map((name) => ({ name, ...stalenessOf(valuesOf(data.returns, name)) }))
    .filter((found) => staleLevel(found) === "warning")
    .map((found) => ({ ...found, effect: stakes(found.name) * found.share }))
    .sort((a, b) => b.effect - a.effect);
  if (stale.length === 0) return [];
  const unit = data.period.name;
  const cases = stale.map(({ name, share, run }) =>
    staleLevel({ share, run: 0, lastRun: 0 }) === "warning"
      ? `"${name}" (${percent(share)} of ${unit}s)`
      : `"${name}" (${counted(run, unit)} in a row)`,
  );
  const { their } = pronouns(cases.length);
  const text = `Prices often stand still for ${someOf(cases)}, so ${their} risk and ${their} ties to others may be understated.`;
  return [{ subject: "Stale prices", text, effect: sum(stale.map(({ effect }) => effect)), warns: "firms" }];
}

function holeConcerns({ data }: Fitted, stakes: Stakes): Concern[] {
  const firms = data.returns.names.filter((name) => {
    const { holes, present } = coverageOf(valuesOf(data.returns, name));
    return holes > MANY_MISSING * (holes + present);
  });
  const text = `Over ${percent(MANY_MISSING)} of the prices of ${firmsByStake(firms, stakes)} are missing, so returns span several ${data.period.name}s and ${pronouns(firms.length).their} risk may be overstated.`;
  return firms.length > 0 ? [{ subject: "Missing prices", text, effect: 0.3 * stakes(...firms), warns: "firms" }] : [];
}

/** An index, or a column that the user set aside, is no loss to the system. */
function leftOutConcerns({ data, model }: Fitted): Concern[] {
  const weights = data.weights?.on(model.date);
  const lost = data.leftOut.filter(({ name }) => !data.setAside.includes(name));
  const shareOf = (name: string): number =>
    weights && Object.hasOwn(weights, name)
      ? weights[name] / sum(Object.values(weights))
      : 1 / (data.returns.names.length + lost.length);
  return lost.map(({ name, reason }) => ({
    subject: `${name} is left out`,
    text: `The figures are computed with "${name}" left out. ${reason}`,
    effect: shareOf(name),
    warns: "system",
  }));
}

/** A firm that left long ago is history. One that has just stopped may only lack the latest prices. */
function departureConcerns({ data, model }: Fitted): Concern[] {
  const { names, fits, uniforms } = model.margins;
  const present = model.forecast().names;
  const gone = names
    .filter((name) => !present.includes(name))
    .map((name) => ({ name, row: fits[name].values.findLastIndex(isPresent) }))
    .sort((a, b) => b.row - a.row);
  const lately = uniforms.dates.length - 3 * data.period.inMonth;
  return [true, false].flatMap((isRecent): Concern[] => {
    const own = gone.filter(({ row }) => row >= lately === isRecent);
    if (own.length === 0) return [];
    const list = someOf(own.map(({ name, row }) => `"${name}" (${uniforms.dates[row]})`));
    const [subject, effect] = ["Firms that end early", own.length / names.length];
    return isRecent
      ? [
          {
            subject,
            text: `The prices end early for ${list}, so the figures of ${model.date} leave ${pronouns(own.length).them} out.`,
            effect,
            warns: "system",
          },
        ]
      : [
          {
            subject,
            text: `The prices end early for ${list}, so the history is not of the same firms throughout.`,
            effect: 0.2 * effect,
          },
        ];
  });
}

function calendarConcerns({ data }: Fitted, stakes: Stakes): Concern[] {
  const [largest, ...others] = data.inspection.calendars.toSorted((a, b) => b.length - a.length);
  if (others.length === 0 || data.period.name !== "day") return [];
  const text = `The holidays of ${firmsByStake(others.flat(), stakes)} differ from those of ${firmsByStake(largest, stakes)}. If their markets also close at other hours, daily dependence is understated. Set weekly to true to avoid that.`;
  return [{ subject: "Calendars", text, effect: 0.1 }];
}

export function priceConcerns(fitted: Fitted, stakes: Stakes): Concern[] {
  return [
    readingConcerns,
    jumpConcerns,
    staleConcerns,
    holeConcerns,
    leftOutConcerns,
    departureConcerns,
    calendarConcerns,
  ].flatMap((find) => find(fitted, stakes));
}
