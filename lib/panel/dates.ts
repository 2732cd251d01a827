/** Dates are ISO strings, which sort as they compare. Arithmetic goes through whole days since 1970, free of time zones. */
import { range } from "../numerics/vectors.js";
import { InputError } from "../runtime/errors.js";

const DAY = 86_400_000;

export function dayNumber(date: string): number {
  return Date.parse(`${date}T00:00:00Z`) / DAY;
}

export function dateOfDay(day: number): string {
  return new Date(day * DAY).toISOString().slice(0, 10);
}

/** 0 for Monday to 6 for Sunday. */
export function weekdayOf(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

/** Every Monday to Friday from one date to another, as day numbers. */
export function weekdaysBetween(from: string, to: string): number[] {
  return range(dayNumber(from), dayNumber(to) + 1).filter((day) => weekdayOf(day) < 5);
}

/** Undefined if the calendar has no such day. */
export function isoDate(year: number, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 1000 && year <= 9999 ? date.toISOString().slice(0, 10) : undefined;
}

export function checkDate(name: string, date: unknown): string {
  const parts = typeof date === "string" ? /^(\d{4})-(\d\d)-(\d\d)$/.exec(date) : null;
  const valid = parts && isoDate(Number(parts[1]), Number(parts[2]), Number(parts[3]));
  if (!valid) throw new InputError(`${name} must be a date written yyyy-mm-dd, not ${JSON.stringify(date)}.`);
  return valid;
}

/** The days from one date to the next: 1 for daily data and 7 for weekly. It is the lower median, so a gap that occurs. */
export function typicalSpacing(dates: readonly string[]): number {
  const gaps = Float64Array.from(dates.slice(1), (date, t) => dayNumber(date) - dayNumber(dates[t])).sort();
  return gaps[(gaps.length - 1) >> 1] ?? 1;
}

/** What a row typically spans. Undefined for any other spacing. */
export function periodOf(dates: readonly string[]): "day" | "week" | "month" | undefined {
  const spacing = typicalSpacing(dates);
  if (spacing <= 3) return "day";
  if (spacing >= 5 && spacing <= 9) return "week";
  return spacing >= 27 && spacing <= 32 ? "month" : undefined;
}
