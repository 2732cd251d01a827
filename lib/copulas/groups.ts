/** The ways in which a caller may put variables into groups. */
import { checkKnown } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { quoted } from "../runtime/text.js";

/** The group of each column in turn, the group of each name, or the names in each group. */
export type FactorGroups =
  readonly string[] | Readonly<Record<string, string>> | Readonly<Record<string, readonly string[]>>;

type Assignment = readonly [name: string, group: unknown];

function assignmentsOf(groups: FactorGroups, names: readonly string[]): Assignment[] {
  if (typeof groups !== "object" || groups === null) {
    throw new InputError(
      `groups must be a list of labels, or an object such as { ${JSON.stringify(names[0])}: "Europe", … }.`,
    );
  }
  if (Array.isArray(groups)) {
    if (groups.length === names.length) return names.map((name, i) => [name, groups[i]]);
    throw new InputError(`groups has ${groups.length} labels for ${names.length} variables.`);
  }
  return Object.entries(groups).flatMap(([key, value]): Assignment[] =>
    Array.isArray(value) ? value.map((name) => [String(name), key]) : [[key, value]],
  );
}

/** The group of each name in turn. */
export function groupLabels(groups: FactorGroups, names: readonly string[]): string[] {
  const assignments = assignmentsOf(groups, names);
  const listed = assignments.map(([name]) => name);
  checkKnown("groups", listed, names);
  const twice = listed.find((name, i) => listed.indexOf(name) < i);
  if (twice !== undefined) throw new InputError(`groups lists "${twice}" twice.`);
  const groupOf = new Map(assignments);
  const left = names.filter((name) => groupOf.get(name) === undefined || groupOf.get(name) === null);
  if (left.length > 0) throw new InputError(`groups gives no group for ${quoted(left)}.`);
  return names.map((name) => String(groupOf.get(name)));
}

/** The groups of `names`, without those that are absent. */
export function groupsWithout(groups: FactorGroups, names: readonly string[], absent: readonly string[]): FactorGroups {
  const kept = assignmentsOf(groups, names).filter(([name]) => !absent.includes(name));
  return Object.fromEntries(kept) as FactorGroups;
}
