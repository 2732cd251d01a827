import { isPresent, range } from "../numerics/vectors.js";
import { checkChoice, checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { counted } from "../runtime/text.js";
import { coverageOf } from "./coverage.js";
import { dateOfDay, dayNumber, weekdayOf, weekdaysBetween } from "./dates.js";
import { buildPanel, type Column, checkPanel, columnsOf, type Panel, seriesBySeries } from "./panel.js";

export interface WeekdayOptions {
  /**
   * The most consecutive weekdays over which a value is carried forward. The rest of a longer gap stays missing. The
   * default is 25.
   */
  readonly maxCarry?: number;
  /**
   * Whether a series is also carried past its last value, as it must be when you cannot yet tell a holiday from its
   * end. The default is false.
   */
  readonly carryPastEnd?: boolean;
}

/** A value carried for more weekdays than this earns a warning. */
const LONG_CARRY = 10;

/**
 * Puts prices, rates or spreads on a calendar of every Monday to Friday, so that markets with different holidays line
 * up. A holiday takes the last value before it. The new panel has a note that counts those days, and a warning if a
 * value is lacking for more than ten weekdays. Apply it to levels, and not to returns.
 *
 * @example
 * const prices = createPanel({ dates: ["2024-03-28", "2024-04-02"], columns: { A: [100, 103] } });
 * const daily = toWeekdays(prices); // Good Friday and Easter Monday are filled.
 * console.log(daily.dates); // → 2024-03-28, 2024-03-29, 2024-04-01, 2024-04-02
 * console.log(daily.column("A")); // → 100, 100, 100, 103
 */
export function toWeekdays(panel: Panel, options: WeekdayOptions = {}): Panel {
  checkPanel("toWeekdays", panel);
  checkOptions("toWeekdays", options, ["maxCarry", "carryPastEnd"]);
  const maxCarry = checkInteger("maxCarry", options.maxCarry ?? 25, 0);
  const own = panel.dates.map(dayNumber);
  const days = weekdaysBetween(panel.dates[0], panel.dates[own.length - 1]);
  if (days.length === 0) throw new InputError("The data hold no weekday.");
  const weekends = own.filter((day) => weekdayOf(day) >= 5).length;
  const notes =
    weekends > 0
      ? [`Left out ${counted(weekends, "weekend day")}; one counts only where the next weekday has no value.`]
      : [];
  const warnings: string[] = [];

  const columns = columnsOf(panel).map(([name, values]): Column => {
    const lastDay = options.carryPastEnd ? Infinity : own[coverageOf(values).last];
    let [row, latest, age, carried, longest] = [0, NaN, 0, 0, 0];
    const filled = Float64Array.from(days, (day) => {
      age++;
      for (; own[row] <= day; row++) {
        if (isPresent(values[row])) [latest, age] = [values[row], own[row] === day ? 0 : 1];
      }
      if (!isPresent(latest) || day > lastDay) return NaN;
      longest = Math.max(longest, age);
      if (age > maxCarry) return NaN;
      if (age > 0) carried++;
      return latest;
    });
    if (carried > 0) notes.push(`"${name}": the last value was carried forward over ${counted(carried, "weekday")}.`);
    if (longest > Math.min(LONG_CARRY, maxCarry)) {
      warnings.push(
        `"${name}" has no value for ${counted(longest, "weekday")} in a row. Its last value stands in for at most ${maxCarry}.`,
      );
    }
    return [name, filled];
  });
  return seriesBySeries([panel], buildPanel(days.map(dateOfDay), columns, panel, { notes, warnings }));
}

const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;

export interface WeeklyOptions {
  /** The day on which a week ends. The default is "friday". */
  readonly day?: (typeof WEEKDAYS)[number];
}

/**
 * Turns daily prices, rates or spreads into a weekly panel, in which each series has its last value of each week. A
 * week without any value stays missing, and a last week that has not ended is left out with a note. For weekly returns,
 * apply `logReturns` afterwards.
 *
 * @example
 * const dates = ["2024-01-04", "2024-01-05", "2024-01-10", "2024-01-12"];
 * const weekly = toWeekly(createPanel({ dates, columns: { A: [100, 101, 102, 103] } }));
 * console.log(weekly.dates, weekly.column("A")); // → 2024-01-05, 2024-01-12, 101, 103
 */
export function toWeekly(panel: Panel, options: WeeklyOptions = {}): Panel {
  checkPanel("toWeekly", panel);
  checkOptions("toWeekly", options, ["day"]);
  const closing = WEEKDAYS.indexOf(checkChoice("day", options.day ?? "friday", WEEKDAYS));
  const own = panel.dates.map(dayNumber);
  const firstEnd = own[0] + ((closing - weekdayOf(own[0]) + 7) % 7);
  const weeks = Math.floor((own[own.length - 1] - firstEnd) / 7) + 1;
  if (weeks < 1) throw new InputError(`The data end before their first ${WEEKDAYS[closing]}.`);
  const weekOf = own.map((day) => Math.ceil((day - firstEnd) / 7));
  const unfinished = weekOf.filter((week) => week >= weeks).length;
  const notes =
    unfinished > 0 ? [`Left out the last ${counted(unfinished, "day")}, of a week that has not ended.`] : [];

  const columns = columnsOf(panel).map(([name, values]): Column => {
    const weekly = new Float64Array(weeks).fill(NaN);
    values.forEach((value, t) => {
      if (isPresent(value) && weekOf[t] < weeks) weekly[weekOf[t]] = value;
    });
    const { holes } = coverageOf(weekly);
    if (holes > 0) notes.push(`"${name}" has no value in ${counted(holes, "week")}.`);
    return [name, weekly];
  });
  return seriesBySeries(
    [panel],
    buildPanel(
      range(0, weeks).map((week) => dateOfDay(firstEnd + 7 * week)),
      columns,
      panel,
      { notes },
    ),
  );
}
