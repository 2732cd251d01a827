import { checkFlag, checkInteger, checkOptions } from "../runtime/checks.js";

/** What the settings of every study have. */
export interface CommonSettings {
  readonly full: boolean;
  readonly seed: number;
}

/** A private copy of the defaults with the changes. The study checks the settings that are its own. */
export function withChanges<Settings extends CommonSettings>(
  owner: string,
  defaults: Settings,
  changes: Partial<Settings>,
): Settings {
  checkOptions(owner, changes, Object.keys(defaults));
  const chosen = structuredClone({ ...defaults, ...changes });
  checkFlag("full", chosen.full);
  checkInteger("seed", chosen.seed, 0);
  return chosen;
}
