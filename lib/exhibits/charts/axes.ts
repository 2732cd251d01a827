/** Axes, and how their numbers and dates are written. */
import { range } from "../../numerics/vectors.js";
import { dateOfDay, dayNumber } from "../../panel/dates.js";
import { escapeMarkup, type PlotlyObject } from "../exhibit.js";
import { datePattern, formatDate } from "../locale.js";
import { GREY } from "./colours.js";

export function axis(title: string | undefined, settings: PlotlyObject): PlotlyObject {
  return {
    title: { text: escapeMarkup(title ?? ""), font: { size: 12 }, standoff: 8 },
    showline: true,
    linecolor: GREY,
    ticks: "outside",
    ticklen: 4,
    tickcolor: GREY,
    gridcolor: "#ebebeb",
    zerolinecolor: "#bbbbbb",
    exponentformat: "none",
    ...settings,
  };
}

/** The suffix of Plotly's n-th pair of axes, from 0. */
export function axisSuffix(position: number): string {
  return position === 0 ? "" : String(position + 1);
}

/** Numbers are written out, as 150,000. From `longFrom` they would not fit, and are written as 50k, 1.5M or 2B. */
export function numberTicks(series: readonly ArrayLike<number>[], longFrom: number = 1e6): PlotlyObject {
  let largest = 0;
  for (const values of series)
    for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]) || 0);
  if (largest > 0 && largest < 1e-4) return { exponentformat: "e", hoverformat: ".4~g" };
  return { exponentformat: largest >= longFrom ? "B" : "none", hoverformat: largest >= 1e4 ? ",.0f" : ".4~g" };
}

const DAY = 86_400_000;

/** The first days of months, or for a short span single days, about `most` of them at the most. */
function calendarTicks(from: string, to: string, most: number): { dates: string[]; parts: Intl.DateTimeFormatOptions } {
  const days = dayNumber(to) - dayNumber(from);
  if (days < 90) {
    const step = Math.ceil((days + 1) / most);
    const dates = range(0, Math.floor(days / step) + 1).map((k) => dateOfDay(dayNumber(from) + k * step));
    return { dates, parts: { day: "numeric", month: "short", year: "numeric" } };
  }
  const [first, last] = [from, to].map((date) => 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1);
  const step = [1, 2, 3, 6].find((months) => (last - first) / months <= most);
  const dates = range(first, last + 1)
    .filter((month) => step !== undefined && month % step === 0)
    .map((month) => `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, "0")}-01`);
  return { dates: dates.filter((date) => date >= from), parts: { month: "short", year: "numeric" } };
}

/**
 * An axis of dates that is `width` pixels long. Plotly knows only English months, so in a locale they are written
 * here, and a span of many years has dates in figures when the reader zooms in.
 */
export function dateAxis(from: string, to: string, width: number, locale: string | undefined): PlotlyObject {
  const common = { type: "date", range: [from, to], nticks: Math.max(3, Math.min(12, Math.round(width / 60))) };
  if (locale === undefined) return axis(undefined, { ...common, hoverformat: "%d %b %Y" });
  const hoverformat = datePattern(locale, true);
  const { dates, parts } = calendarTicks(from, to, Math.max(2, Math.floor(width / 95)));
  if (dates.length > 0) {
    const ticktext = dates.map((date) => escapeMarkup(formatDate(date, locale, parts)));
    return axis(undefined, { ...common, hoverformat, tickvals: dates, ticktext });
  }
  const tickformatstops = [
    { dtickrange: [null, 27 * DAY], value: hoverformat },
    { dtickrange: [27 * DAY, "M11"], value: datePattern(locale, false) },
    { dtickrange: ["M11", null], value: "%Y" },
  ];
  return axis(undefined, { ...common, hoverformat, tickformatstops });
}
