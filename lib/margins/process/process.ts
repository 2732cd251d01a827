/** A margin given by its variance recursion alone, as a volatility process is in arch. */
import { InputError } from "../../runtime/errors.js";
import type { Named } from "../../runtime/kinds.js";
import { NORMAL_MEAN_ABSOLUTE } from "../arma/innovations.js";

type Values<Name extends string> = Readonly<Record<Name, number>>;

export interface ProcessParameter {
  /** Where the search starts. Of several values, it takes the combination that fits best. */
  readonly start: number | readonly number[];
  readonly least: number;
  readonly most: number;
}

/** Its functions see the series scaled to a variance of one, so that starts and bounds suit returns in any units. */
export interface VolatilityProcess<Name extends string = string> extends Named {
  /** What tables call the model. The default is its name. */
  readonly label?: string;
  /** The parameters to estimate, each as `{ start, least, most }`. By default there are none. */
  readonly parameters?: Readonly<Record<Name, ProcessParameter>>;
  /** Gives the next period's variance from this period's variance and shock. The shock is the return less its mean. */
  variance(parameters: Values<Name>, variance: number, shock: number): number;
  /**
   * Gives the next variance where the shock is unknown, as in a gap and in `forecast`. `meanAbsolute` is E|z| of the
   * standardised shocks. The default is the mean of `variance` after a rise and a fall of one standard deviation.
   */
  expected?(parameters: Values<Name>, variance: number, meanAbsolute: number): number;
  /**
   * Gives the persistence that tables report. The default is the slope of `expected` in the variance, at a variance of
   * one.
   */
  persistence?(parameters: Values<Name>): number;
  /**
   * Gives the parameters that depend on the units, for a series whose standard deviation is `scale`. By default they
   * are reported for the scaled series.
   */
  inUnits?(parameters: Values<Name>, scale: number): Partial<Values<Name>>;
  /** The parameter that the option `asymmetric: false` holds at zero. Without it the model has no such option. */
  readonly asymmetry?: string;
}

export function expectedVariance(
  process: VolatilityProcess,
  parameters: Values<string>,
  variance: number,
  meanAbsolute: number,
): number {
  if (process.expected) return process.expected(parameters, variance, meanAbsolute);
  const shock = Math.sqrt(variance);
  return (process.variance(parameters, variance, shock) + process.variance(parameters, variance, -shock)) / 2;
}

export function persistenceOf(process: VolatilityProcess, parameters: Values<string>): number {
  const at = (variance: number): number => expectedVariance(process, parameters, variance, NORMAL_MEAN_ABSOLUTE);
  return process.persistence?.(parameters) ?? (at(1.001) - at(0.999)) / 0.002;
}

/** The recursion at a few points. A model keeps them, and so can tell if its name comes to mean another recursion. */
export function fingerprintOf(process: VolatilityProcess, parameters: Values<string>): number[] {
  return [
    process.variance(parameters, 0.5, -2),
    process.variance(parameters, 2, 0.5),
    expectedVariance(process, parameters, 2, NORMAL_MEAN_ABSOLUTE),
  ];
}

export const isVariance = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0;

const HOOKS = ["expected", "persistence", "inUnits"] as const;
export const PROCESS_FIELDS: readonly string[] = ["name", "label", "parameters", "variance", ...HOOKS, "asymmetry"];
/** The names of the parameters of the mean and of the innovations. */
const RESERVED = /^(mu|nu|lambda|(ar|ma)\d+)$/;

export function checkProcess(process: VolatilityProcess): void {
  const refuse = (fault: string): never => {
    throw new InputError(`registerMargin: "${process.name}" ${fault}.`);
  };
  if (typeof process.variance !== "function") refuse("needs a function called variance");
  const hook = HOOKS.find((field) => process[field] !== undefined && typeof process[field] !== "function");
  if (hook) refuse(`has a field ${hook} that is not a function`);
  const starts = Object.entries(process.parameters ?? {}).map(([name, parameter]): [string, number] => {
    const { start, least, most } = parameter ?? {};
    const values = [start].flat();
    if (RESERVED.test(name)) refuse(`has a parameter "${name}", as the mean or the innovations do. Rename it`);
    const isInside = (value: number): boolean => Number.isFinite(value) && least <= value && value <= most;
    if (!(least < most && values.length > 0 && values.every(isInside)))
      refuse(`needs its parameter "${name}" as { start, least, most }, with the start between the other two`);
    return [name, values[0]];
  });
  if (process.asymmetry !== undefined && !starts.some(([name]) => name === process.asymmetry))
    refuse(`has no parameter "${process.asymmetry}" for its asymmetry`);
  const found = fingerprintOf(process, Object.fromEntries(starts));
  if (!found.every(isVariance))
    refuse(
      `gives a variance of ${found.find((value) => !isVariance(value))} at its starting values. Its function must take (parameters, variance, shock), use only the parameters that it lists, and return a positive number`,
    );
}
