/** How a measure of a forecast makes itself known to `measureHistory` and to the threads. */
import type { Forecast } from "../forecast/forecast.js";
import type { RunOptions } from "../runtime/progress.js";

/** A number, with its simulation error if it has one. */
export type Estimate = number | { readonly value: number; readonly standardError: number };

/** One figure, or one for each firm or other name. */
export type Figures = Estimate | Readonly<Record<string, Estimate>>;

export interface Measure<Name extends string = string, Options = object, Result = unknown> {
  readonly name: Name;
  /** The heading of the measure's table and of its progress bar. The default is its name. */
  readonly title: string;
  compute(forecast: Forecast, options: Options & RunOptions): Result | Promise<Result>;
  /** What a history keeps of the result. */
  figures(result: Result): Figures;
  /**
   * The options whose panels the measure receives whole. By default it receives a panel as each firm's value on the
   * forecast's date.
   */
  readonly wholePanels?: readonly string[];
}

/** Gives a maker of entries, since one function's result may hold several measures. */
export function measuresOf<Options, Result>(
  compute: (forecast: Forecast, options: Options) => Result | Promise<Result>,
  wholePanels?: readonly string[],
) {
  return <Name extends string>(
    name: Name,
    title: string,
    figures: (result: Result) => Figures,
  ): Measure<Name, NonNullable<Options>, Result> => ({ name, title, compute, figures, wholePanels });
}

export function byName<T>(names: readonly (string | number)[], of: (j: number) => T): Record<string, T> {
  return Object.fromEntries(names.map((name, j) => [name, of(j)]));
}
