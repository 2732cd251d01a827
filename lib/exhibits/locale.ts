/** Numbers and dates as a country writes them. Digits stay Western and the calendar Gregorian, as on the axes. */
import { InputError } from "../runtime/errors.js";

const WESTERN = { numberingSystem: "latn", calendar: "gregory", timeZone: "UTC" } as const;
const IN_FIGURES = { day: "2-digit", month: "2-digit", year: "numeric" } as const;

export function checkLocale(locale: unknown): string {
  const isTag = typeof locale === "string" && /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/i.test(locale);
  if (isTag && Intl.NumberFormat.supportedLocalesOf(locale).length > 0) return locale;
  throw new InputError(
    `locale must be the code of a language, such as "fr", "de", "es", "it", "ja", "en-GB" or "pt-BR", not ${JSON.stringify(locale)}.`,
  );
}

const marks = new Map<string, readonly [string, string]>();

/** The decimal mark and the thousands mark. */
export function marksOf(locale: string = "en"): readonly [decimal: string, group: string] {
  if (!marks.has(locale)) {
    const parts = new Intl.NumberFormat(locale, WESTERN).formatToParts(1234567.5);
    const [decimal, group] = ["decimal", "group"].map((kind) => parts.find(({ type }) => type === kind)?.value ?? "");
    // Fonts and LaTeX all have the plain no-break space, and not all the narrow one.
    marks.set(locale, [decimal, group.replace(/\s/, "\u00a0")]);
  }
  return marks.get(locale) as readonly [string, string];
}

/** A text with every number in it, which was written the English way, in the locale's marks. */
export function localNumbers(text: string, locale: string | undefined): string {
  const [decimal, group] = marksOf(locale);
  return text.replace(/(?<=\d)(\.(?=\d)|,(?=\d{3}(?!\d)))/g, (mark) => (mark === "." ? decimal : group));
}

export function formatDate(date: string, locale: string, parts: Intl.DateTimeFormatOptions = IN_FIGURES): string {
  return new Date(date)
    .toLocaleDateString(locale, { ...WESTERN, ...parts })
    .replace(/\p{Cf}/gu, "")
    .replace(/\s/g, " ");
}

/** A text with every ISO date in it as the locale writes it in figures. */
export function localDates(text: string, locale: string | undefined): string {
  if (locale === undefined) return text;
  return text.replace(/(?<![\w-])\d{4}-(0\d|1[0-2])-[0-3]\d(?![\w-])/g, (date) =>
    Number.isNaN(Date.parse(date)) ? date : formatDate(date, locale),
  );
}

/** A date in figures, in the notation of Plotly and strftime, such as "%d/%m/%Y". */
export function datePattern(locale: string, hasDay: boolean): string {
  const sample = formatDate("1999-11-22", locale, { ...IN_FIGURES, day: hasDay ? "2-digit" : undefined });
  return sample.replace("1999", "%Y").replace("11", "%m").replace("22", "%d");
}
