/** Named sets of firms, with their weights. */
import { checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { weightShares } from "../weights.js";

export type Weights = Readonly<Record<string, number>>;

export interface GroupOptions {
  /** Each firm's region or sector, by name. By default all are in one group, "All". */
  readonly groups?: Readonly<Record<string, string>>;
  /**
   * The firms' relative weights by name, such as capitalisations, which matter only within a group. By default they are
   * equal.
   */
  readonly weights?: Weights;
}

export interface Basket {
  readonly name: string;
  /** Positions among the forecast's names. */
  readonly firms: readonly number[];
  /** They sum to one. */
  readonly shares: readonly number[];
}

export const ALL = "All";

/** Refuses groups and weights that name a firm that is not known. */
export function checkGroups({ groups, weights }: GroupOptions, known: readonly string[]): void {
  for (const [option, given] of Object.entries({ groups, weights })) {
    if (given === undefined) continue;
    if (typeof given !== "object" || given === null || Array.isArray(given)) {
      throw new InputError(`${option} must be an object with an entry for each firm's name.`);
    }
    checkKnown(option, Object.keys(given), known);
  }
}

export function basketOf(name: string, firms: readonly number[], names: readonly string[], weights?: Weights): Basket {
  const members = firms.map((firm) => names[firm]);
  const given = weights && Object.fromEntries(members.map((member) => [member, weights[member]]));
  return { name, firms, shares: firms.length > 0 ? weightShares(members, given) : [] };
}

export function groupNames(groups: GroupOptions["groups"]): string[] {
  return groups ? [...new Set(Object.values(groups))] : [ALL];
}

/** The groups that have any of the forecast's firms, in the order of their first mention. */
export function basketsOf(names: readonly string[], { groups, weights }: GroupOptions): Basket[] {
  const members = new Map(groupNames(groups).map((group): [string, number[]] => [group, []]));
  names.forEach((name, firm) => {
    const group = groups ? groups[name] : ALL;
    if (typeof group !== "string") throw new InputError(`"${name}" needs the name of its group in groups.`);
    members.get(group)?.push(firm);
  });
  return [...members]
    .filter(([, firms]) => firms.length > 0)
    .map(([group, firms]) => basketOf(group, firms, names, weights));
}

/** The positions of the firms that an option lists. All, if it is left out. */
export function firmsNamed(option: string, listed: readonly string[] | undefined, names: readonly string[]): number[] {
  if (listed === undefined) return names.map((_, firm) => firm);
  if (!Array.isArray(listed) || listed.length === 0) {
    throw new InputError(`${option} must be a list of one or more firms, such as ["${names[0]}"].`);
  }
  checkKnown(option, listed, names);
  return [...new Set(listed)].map((name) => names.indexOf(name));
}
