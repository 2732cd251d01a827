/** Options that change with the date, such as weights and balance sheets. Nothing looks ahead. */

import type { Forecast } from "../../forecast/forecast.js";
import { selectFirms } from "../../forecast/history.js";
import { isPresent } from "../../numerics/vectors.js";
import { dayNumber, typicalSpacing } from "../../panel/dates.js";
import { buildPanel, type Column, columnsOf, isPanel, type Panel } from "../../panel/panel.js";
import type { FirmValues } from "../../panel/read/firm-values.js";
import { entryOf } from "../../runtime/by-name.js";
import { InputError, suggestName } from "../../runtime/errors.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import { byName } from "../entry.js";
import { datedProvenance, gistOf } from "./messages.js";

type ByFirm = Readonly<Record<string, number>>;

/** The same options, with a panel allowed wherever there are numbers by firm. */
export type Dated<Options> = {
  readonly [K in keyof Options]: Options[K] | (ByFirm extends Options[K] ? Panel | FirmValues : never);
};

/** On each date, the latest value that is no older than the series' usual spacing and a half, or than `days`. */
export function currentOn(panel: Panel, dates: readonly string[], days: number = 6): Column[] {
  const [own, wanted] = [panel.dates.map(dayNumber), dates.map(dayNumber)];
  return columnsOf(panel).map(([name, values]) => {
    const life = Math.max(days, 1.5 * typicalSpacing(panel.dates.filter((_, t) => isPresent(values[t]))));
    let [row, latest] = [0, -1];
    const current = Float64Array.from(wanted, (day) => {
      for (; own[row] <= day; row++) if (isPresent(values[row])) latest = row;
      return day - own[latest] <= life ? values[latest] : NaN;
    });
    return [name, current];
  });
}

/** The same as numbers by firm for each date, without the firms that have none. */
export function latestOn(panel: Panel, dates: readonly string[], days: number = Infinity): ByFirm[] {
  const columns = currentOn(panel, dates, days);
  return dates.map((_, t) =>
    Object.fromEntries(columns.flatMap(([name, x]) => (isPresent(x[t]) ? [[name, x[t]]] : []))),
  );
}

/** A forecast, and the options that are its alone. */
export interface Step<Options> {
  readonly forecast: Forecast;
  readonly options?: Partial<Options>;
}

/** A value is overdue when it is older than its series' spacing allows, and than this many days. */
const DAYS_OF_GRACE = 31;

/** A dated option as a panel. The example's balance sheets come as `FirmValues`. */
function asPanel(value: unknown, dates: readonly string[]): Panel | undefined {
  if (isPanel(value)) return value;
  if (typeof (value as FirmValues | undefined)?.on !== "function") return undefined;
  const [values, rows] = [value as FirmValues, dates.map((date) => (value as FirmValues).on(date))];
  const column = (name: string): Column => [name, Float64Array.from(rows, (row) => entryOf(row, name) ?? NaN)];
  return buildPanel(dates, values.names.map(column), values);
}

/** Those of the options that name a firm of other dates' models, without it. A refit knows no firm that enters later. */
function withoutStrangers(options: object, { copula, names }: Forecast, firms: readonly string[]): object {
  const strangers = firms.filter((firm) => !(copula?.names ?? names).includes(firm));
  const naming = Object.entries(options).filter(([, value]) =>
    strangers.some((firm) => entryOf(value, firm) !== undefined && !isPanel(value)),
  );
  const without = (value: object) =>
    Object.fromEntries(Object.entries(value).filter(([key]) => !strangers.includes(key)));
  return Object.fromEntries(naming.map(([option, value]) => [option, without(value)]));
}

/**
 * Gives each date the last known values of the options that are panels, other than `wholePanels`. A firm that has no
 * value yet is left out of the date's forecast, and a date on which none has one has no step.
 */
export function datedSteps<Options extends object>(
  forecasts: readonly Forecast[],
  given: Dated<Options>,
  wholePanels: readonly string[] = [],
): Provenance & { steps: Step<Options>[]; fixed: Options } {
  const dates = forecasts.map(({ date }) => date);
  const fixed: Record<string, unknown> = { ...given };
  const isFirm = (name: string): boolean => name !== fixed.market;
  const firms = [...new Set(forecasts.flatMap(({ names }) => names))].filter(isFirm);
  const tables = Object.entries(given).flatMap(([option, value]) => {
    const panel = !wholePanels.includes(option) && asPanel(value, dates);
    if (!panel) return [];
    const lacking = firms.find((name) => !panel.names.includes(name));
    if (lacking) throw new InputError(`${option} has no column for "${lacking}". ${suggestName(lacking, panel.names)}`);
    delete fixed[option];
    const used = panel.select(firms);
    return { option, used, latest: latestOn(used, dates), current: latestOn(used, dates, DAYS_OF_GRACE) };
  });
  const remarks = dates.map(() => ({ warnings: [] as string[] }));
  const steps = forecasts.flatMap((forecast, t) => {
    const { warnings } = remarks[t];
    let names = forecast.names.filter(isFirm);
    for (const { option, latest, current } of tables) {
      const early = names.filter((name) => !Object.hasOwn(latest[t], name));
      names = names.filter((name) => !early.includes(name));
      const old = names.filter((name) => !Object.hasOwn(current[t], name));
      if (early.length > 0) warnings.push(`The measure leaves out ${quoted(early)}, for want of a value in ${option}.`);
      if (old.length > 0) warnings.push(`${option} has no recent value for ${quoted(old)}, so the last one is used.`);
    }
    if (tables.length > 0 && names.length === 0) return [];
    const kept = forecast.names.filter((name) => names.includes(name) || !isFirm(name));
    const dated = tables.map(({ option, latest }) => [option, byName(names, (j) => latest[t][names[j]])]);
    const options = { ...withoutStrangers(fixed, forecast, firms), ...Object.fromEntries(dated) };
    return { forecast: kept.length < forecast.names.length ? selectFirms(forecast, kept) : forecast, options };
  });
  if (steps.length === 0) {
    const options = tables.map(({ option }) => option).join(" and ");
    throw new InputError(`No firm has a value in ${options} on or before ${dates.at(-1)}, the last forecast's date.`);
  }
  const [inherited, raised] = [datedProvenance(dates, forecasts), datedProvenance(dates, remarks, gistOf)];
  return { steps, fixed: fixed as Options, ...provenanceOf(inherited, ...tables.map(({ used }) => used), raised) };
}
