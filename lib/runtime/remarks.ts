/** Warnings and notes, before they join a result's provenance. docs/start/warnings.md says which is which. */
import { type Provenance, provenanceOf } from "./provenance.js";
import { quoted } from "./text.js";

export type Remarks = Pick<Provenance, "warnings" | "notes">;

export const NO_REMARKS: Remarks = Object.freeze({ warnings: Object.freeze([]), notes: Object.freeze([]) });

/** A warning if it could change a conclusion, and a note otherwise. */
export function remark(text: string, isWarning: boolean): Remarks {
  return isWarning ? { warnings: [text], notes: [] } : { warnings: [], notes: [text] };
}

/** Those of all the parts, each listed once. A part that is false or undefined has none. */
export function remarksOf(...parts: readonly (Partial<Remarks> | false | undefined)[]): Remarks {
  const { warnings, notes } = provenanceOf(...parts.map((part) => part || {}));
  return { warnings, notes };
}

/** Each after its subject and a colon. */
export function labelled(subject: string, { warnings, notes }: Remarks): Remarks {
  const label = (text: string): string => `${subject}: ${text}`;
  return { warnings: warnings.map(label), notes: notes.map(label) };
}

/** Those of `result` that it did not inherit from `inputs`. A step that was not taken is undefined. */
export function ownRemarks(
  result: Partial<Remarks> | undefined,
  ...inputs: readonly (Partial<Remarks> | undefined)[]
): Remarks {
  const [own, inherited] = [remarksOf(result), remarksOf(...inputs)];
  const fresh = (level: keyof Remarks): string[] => {
    const known = new Set(inherited[level]);
    return own[level].filter((text) => !known.has(text));
  };
  return { warnings: fresh("warnings"), notes: fresh("notes") };
}

/**
 * One message for all the firms of which the same is said.
 *
 * @example merged(['"A": It is stale.', '"B": It is stale.']); // ['"A", "B": It is stale.']
 */
export function merged(messages: readonly string[]): string[] {
  const firms = new Map<string, string[]>();
  for (const message of new Set(messages)) {
    const [, firm, rest = message] = /^"([^"]+)"(: .+)$/s.exec(message) ?? [];
    firms.set(rest, [...(firms.get(rest) ?? []), ...(firm ? [firm] : [])]);
  }
  return [...firms].map(([rest, names]) => quoted(names, Infinity) + rest);
}
