import { LINEAR_FACTOR_FAMILIES, type LinearFactorFamily } from "../../copulas/linear-factor/copula.js";
import { FACTOR_KINDS, type FactorKind, fixedNu } from "../../copulas/linear-factor/fit.js";
import { checkChoice, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { checkInputSettings, type InputSettings } from "../own-data.js";
import { withChanges } from "../settings.js";

export interface Settings extends InputSettings {
  /** Calendar years, each analysed on its own. Undefined for all that have enough days. */
  readonly years: readonly number[] | undefined;
  /** Undefined for all. */
  readonly banks: readonly string[] | undefined;
  /** The copula behind the tail-based ranking and the portfolio risk. The Gaussian has no tail dependence to rank by. */
  readonly family: Exclude<LinearFactorFamily, "gaussian">;
  readonly factor: FactorKind;
  /** The copulas' degrees of freedom. The answer is also given for 3, 4, 5, 6 and the estimate. */
  readonly nu: number | "estimated";
  /** "capitalisation" takes the values of each year's end. Data without any get equal weights. */
  readonly weights: "equal" | "capitalisation" | Readonly<Record<string, number>>;
  readonly horizon: number;
  /** Simulates five times as many paths, and takes every bank for the comparison of families and for the risk over a month. */
  readonly full: boolean;
  /** The number of simulated paths, at least 10,000. Undefined for 20,000, or for 100,000 with `full`. */
  readonly paths?: number | undefined;
  readonly seed: number;
  /** For your own files: the column of the market index, if its name does not give it away. */
  readonly market: string | undefined;
}

/** What a value at risk at 99% needs. */
export const LEAST_PATHS: number = 10_000;

export const PAPER_SETTINGS: Settings = frozen({
  years: undefined,
  banks: undefined,
  family: "double-t",
  factor: "observed",
  nu: 4,
  weights: "capitalisation",
  horizon: 1,
  full: false,
  paths: undefined,
  seed: 1,
  market: undefined,
  input: "prices",
  zeroMeans: undefined,
});

/** The default settings with the given changes. */
export function settings(changes: Partial<Settings> = {}): Settings {
  const chosen = withChanges("The central-sifis study", PAPER_SETTINGS, changes);
  for (const key of ["years", "banks"] as const) {
    if (chosen[key] !== undefined && !(Array.isArray(chosen[key]) && chosen[key].length > 0))
      throw new InputError(`${key} must be a list, in square brackets.`);
  }
  for (const year of chosen.years ?? []) checkInteger("A year", year, 1000, 9999);
  checkChoice("family", chosen.family, LINEAR_FACTOR_FAMILIES.slice(1));
  checkChoice("factor", chosen.factor, FACTOR_KINDS);
  fixedNu(chosen.nu, [chosen.family]);
  if (typeof chosen.weights !== "object") checkChoice("weights", chosen.weights, ["equal", "capitalisation"]);
  checkInputSettings(chosen);
  checkInteger("horizon", chosen.horizon, 1);
  if (chosen.paths !== undefined) checkInteger("paths", chosen.paths, LEAST_PATHS);
  return frozen({ ...chosen, nu: chosen.nu ?? "estimated" });
}

export function pathsOf({ full, paths }: Pick<Settings, "full" | "paths">): number {
  return paths ?? (full ? 100_000 : 20_000);
}
