/** The names of months and weekdays, from the locale data that come with Node. */
import { range } from "../../numerics/vectors.js";

const ENGLISH = "january february march april may june july august september october november december".split(" ");
/** Croatian is left out, as it gives Polish and Czech names to other months. */
const LOCALES = "de de-AT fr es it pt nl sv da nb fi is pl cs sk sl hu ro bg el tr ru uk et lv lt id ar he".split(" ");

function folded(word: string): string {
  return word
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\p{M}.]/gu, "");
}

function namesIn(part: "month" | "weekday", date: Date, formats: readonly Intl.DateTimeFormat[]): string[] {
  return formats.flatMap((format) =>
    format.formatToParts(date).flatMap(({ type, value }) => (type === part ? folded(value) : [])),
  );
}

let known: { months: string[][]; weekdays: Set<string> } | undefined;

function knownNames(): NonNullable<typeof known> {
  if (known) return known;
  // A month alone and a month after a day differ in many languages.
  const formats = LOCALES.flatMap((locale) =>
    (["long", "short"] as const).flatMap((month) =>
      [{ month }, { month, day: "numeric", weekday: month } as const].map(
        (parts) => new Intl.DateTimeFormat(locale, { ...parts, timeZone: "UTC" }),
      ),
    ),
  );
  const months = range(0, 12).map((month) => namesIn("month", new Date(Date.UTC(2020, month, 15)), formats));
  months[2].push("mrz");
  const weekdays = range(1, 8).flatMap((day) => namesIn("weekday", new Date(Date.UTC(2020, 0, day)), formats));
  known = { months, weekdays: new Set(weekdays) };
  return known;
}

/** From 1 to 12, or 0 for a word that begins the name of no month, or of several. */
export function monthNamed(word: string): number {
  const start = folded(word);
  const english = ENGLISH.findIndex((month) => month.startsWith(start));
  if (english >= 0) return english + 1;
  for (const fits of [(name: string) => name === start, (name: string) => name.startsWith(start)]) {
    const found = range(1, 13).filter((month) => knownNames().months[month - 1].some(fits));
    if (found.length > 0) return found.length === 1 ? found[0] : 0;
  }
  return 0;
}

export function isWeekday(word: string): boolean {
  return knownNames().weekdays.has(folded(word));
}
