import type { PairFamilyName } from "../../copulas/pair/family.js";
import { DEFAULT_FAMILIES } from "../../copulas/pair/registry.js";
import type { RankScope } from "../../copulas/pair/rolling.js";
import type { Combination } from "../../measures/stress/subindices.js";
import type { SwitchingPart } from "../../regimes/model.js";
import { checkChoices, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import type { Criterion } from "../../statistics/fit.js";
import { withChanges } from "../settings.js";

export interface Settings {
  /** The sample. Undefined for all that the data allow. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly combine: Combination | Readonly<Record<string, Combination>>;
  readonly weights: Readonly<Record<string, number>> | undefined;
  readonly window: number;
  readonly otherWindows: readonly number[];
  readonly ranks: RankScope;
  readonly families: readonly PairFamilyName[];
  readonly criterion: Criterion;
  /** Regime models are fitted with 1 to this many lags. */
  readonly lags: number;
  readonly switching: readonly SwitchingPart[];
  /** Runs the check with ranks inside the window on every day, not on every 50th. */
  readonly full: boolean;
  /** Of the simulated stand-in. Nothing else is random. */
  readonly seed: number;
}

export const PAPER_SETTINGS: Settings = frozen({
  from: "2001-03-30",
  to: "2021-03-05",
  combine: { securities: "sum" },
  weights: undefined,
  window: 500,
  otherWindows: [400, 600],
  ranks: "sample",
  families: DEFAULT_FAMILIES,
  criterion: "aic",
  lags: 6,
  switching: ["mean"],
  full: false,
  seed: 1,
});

/** The paper's settings with the given changes. */
export function settings(changes: Partial<Settings> = {}): Settings {
  const chosen = withChanges("The stress-index study", PAPER_SETTINGS, changes);
  if (!Array.isArray(chosen.otherWindows)) throw new InputError("otherWindows must be a list, such as [400, 600].");
  for (const window of [chosen.window, ...chosen.otherWindows]) checkInteger("A window", window, 10);
  checkChoices("families", chosen.families, DEFAULT_FAMILIES);
  checkInteger("lags", chosen.lags, 1);
  return frozen(chosen);
}
