import type { AnyFamilyName, PairFamilyName } from "../../copulas/pair/family.js";
import { DEFAULT_FAMILIES, estimableNames } from "../../copulas/pair/registry.js";
import type { RankScope } from "../../copulas/pair/rolling.js";
import type { DatedEvent } from "../../exhibits/charts/time-chart.js";
import { checkEvents } from "../../exhibits/charts/time-chart.js";
import type { Combination } from "../../measures/stress/subindices.js";
import type { SwitchingPart } from "../../regimes/model.js";
import { checkChoices, checkFlag, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import type { Criterion } from "../../statistics/fit.js";
import { withChanges } from "../settings.js";

export interface Settings<Family extends string = PairFamilyName> {
  /** The sample. Undefined for all that the data allow. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  /** The returns in a beta and in a volatility, and the decay of the latter's weights: 260, 60 and 0.94 by default. */
  readonly betaWindow?: number;
  readonly volatilityWindow?: number;
  readonly decay?: number;
  readonly combine: Combination | Readonly<Record<string, Combination>>;
  readonly weights: Readonly<Record<string, number>> | undefined;
  /** Whether the index is √(I·C·I′), the inferred reading. Undefined for true in the replication, and false on other data. */
  readonly root?: boolean;
  readonly window: number;
  readonly otherWindows: readonly number[];
  readonly ranks: RankScope;
  /** Any that `fitPairCopula` can fit, which includes "bb1" and a registered family. By default the paper's six. */
  readonly families: readonly Family[];
  readonly criterion: Criterion;
  /** Regime models are fitted with 1 to this many lags. */
  readonly lags: number;
  readonly switching: readonly SwitchingPart[];
  /** Spells of high stress with at most this many dates between them are one episode; 20 by default. */
  readonly bridge?: number;
  /** Marked on the index and its regimes. Undefined for those of the data, which on the user's own are none. */
  readonly events?: readonly DatedEvent[];
  /** Runs the check with ranks inside the window on every day, not on every 50th, and every step for each reading. */
  readonly full: boolean;
  /** Of the simulated stand-in. Nothing else is random. */
  readonly seed: number;
}

export type AnySettings = Settings<AnyFamilyName>;

export const PAPER_SETTINGS: Settings = frozen({
  from: "2001-03-30",
  to: "2021-03-05",
  betaWindow: 260,
  volatilityWindow: 60,
  decay: 0.94,
  combine: { securities: "sum" },
  weights: undefined,
  root: undefined,
  window: 500,
  otherWindows: [400, 600],
  ranks: "sample",
  families: DEFAULT_FAMILIES,
  criterion: "aic",
  lags: 6,
  switching: ["mean"],
  bridge: 20,
  events: undefined,
  full: false,
  seed: 1,
});

/** The paper's settings with the given changes. */
export function settings<Family extends AnyFamilyName = PairFamilyName>(
  changes: Partial<Settings<Family>> = {},
): Settings<PairFamilyName | Family> {
  const chosen = withChanges<Settings<PairFamilyName | Family>>("The stress-index study", PAPER_SETTINGS, changes);
  if (!Array.isArray(chosen.otherWindows)) throw new InputError("otherWindows must be a list, such as [400, 600].");
  for (const window of [chosen.window, ...chosen.otherWindows]) checkInteger("A window", window, 10);
  checkChoices("families", chosen.families, estimableNames());
  checkInteger("lags", chosen.lags, 1);
  if (chosen.bridge !== undefined) checkInteger("bridge", chosen.bridge, 0);
  if (chosen.root !== undefined) checkFlag("root", chosen.root);
  checkEvents(chosen.events);
  return frozen(chosen);
}

export function takesRoot({ root }: Pick<Settings, "root">, data: { readonly isReplication?: boolean }): boolean {
  return root ?? data.isReplication ?? false;
}
