/** An R vector as the cells of a column: dates as ISO text, factors as their labels, NA as an empty cell. */
import { InputError } from "../../../runtime/errors.js";
import { dateOfDay, isoDate } from "../../dates.js";
import { type RObject, stringsOf } from "./unserialize.js";

type Cells = (string | number)[];

export function classesOf(object: RObject): string[] {
  return stringsOf(object.attributes.get("class"));
}

/** Beyond this many days from 1970, a year does not have four digits. */
const LAST_DAY = 2_900_000;

/** The calendar day of an instant, in the vector's time zone. Without one it is this computer's, as in R. */
function dayOfInstant(where: string, vector: RObject, notes: string[]): (seconds: number) => string {
  const timeZone = stringsOf(vector.attributes.get("tzone"))[0] || undefined;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  } catch {
    throw new InputError(`${where} has the unknown time zone "${timeZone}". Convert it in R with as.Date.`);
  }
  const used = format.resolvedOptions().timeZone;
  notes.push(`times dated in ${timeZone ?? `this computer's time zone, ${used}, since they name none`}.`);
  return (seconds) => {
    if (Math.abs(seconds) > 86_400 * LAST_DAY) return String(seconds);
    const [month, day, year] = format.format(1000 * seconds).split("/");
    return `${year}-${month}-${day}`;
  };
}

function converterOf(where: string, vector: RObject, notes: string[]): (value: number) => string | number {
  const classes = classesOf(vector);
  if (vector.kind === "logicals") return (value) => (value ? "TRUE" : "FALSE");
  if (classes.includes("factor")) {
    const levels = stringsOf(vector.attributes.get("levels"));
    return (code) => levels[code - 1]?.trim() ?? `level ${code}`;
  }
  if (classes.includes("Date")) return (day) => (Math.abs(day) > LAST_DAY ? String(day) : dateOfDay(Math.floor(day)));
  // The index of an xts object is in seconds, and has "tclass" in place of a class.
  if (classes.includes("POSIXct") || vector.attributes.has("tclass")) return dayOfInstant(where, vector, notes);
  if (classes.includes("yearqtr")) return (time) => `${Math.floor(time)} Q${Math.round(4 * (time % 1)) + 1}`;
  if (classes.includes("yearmon")) {
    return (time) => `${Math.floor(time)}-${String(Math.round(12 * (time % 1)) + 1).padStart(2, "0")}`;
  }
  if (classes.includes("integer64")) {
    throw new InputError(`${where} holds 64-bit integers. Convert it in R with as.numeric.`);
  }
  return (value) => value;
}

/** Undefined for what has no cells, such as a list. */
export function cellsOf(where: string, vector: RObject, notes: string[]): Cells | undefined {
  if (vector.kind === "strings") return vector.values.map((text) => text?.trim() ?? "");
  if (vector.kind === "other") return undefined;
  if (vector.kind === "list") {
    if (!classesOf(vector).includes("POSIXlt")) return undefined;
    const [days = [], months = [], years = []] = vector.values.slice(3, 6).map((part) => cellsOf(where, part, notes));
    return days.map((day, t) => (day === "" ? "" : (isoDate(+years[t] + 1900, +months[t] + 1, +day) ?? "")));
  }
  const convert = converterOf(where, vector, notes);
  return Array.from(vector.values, (value) => {
    if (Number.isFinite(value)) return convert(value);
    return Number.isNaN(value) ? "" : value > 0 ? "Inf" : "-Inf";
  });
}
