/** The provenance of a part of a result, such as `fit.residuals` or `result.srisk`, which has none of its own. */
import { type Provenance, provenanceOf } from "./provenance.js";

interface Origin {
  /** The part's key in its result. */
  readonly key: string;
  provenance(): Partial<Provenance>;
}

const origins = new WeakMap<object, Origin>();

/** These are handed on from one result to the next, and so belong to none. */
const SHARED = new Set(["sources", "warnings", "notes", "dates", "names"]);

const hasProvenance = (value: unknown): value is Provenance =>
  Array.isArray((value as Provenance | undefined)?.sources) && Array.isArray((value as Provenance).warnings);

/** The result itself is not kept, so that holding one part of a large fit does not hold the rest in memory. */
export function rememberParts(result: object): void {
  if (!hasProvenance(result) || "basisNotes" in result) return;
  const { sources, warnings, notes } = result;
  const provenance = (): Provenance => ({ sources, warnings, notes });
  for (const [key, part] of Object.entries(result)) {
    if (typeof part === "object" && part !== null && !SHARED.has(key)) origins.set(part, { key, provenance });
  }
}

/** The same for a part that is made on request, as the copy of a panel's column is. */
export function asPart<T extends object>(part: T, key: string, provenance: () => Partial<Provenance>): T {
  origins.set(part, { key, provenance });
  return part;
}

/** The provenance of a result, or of the result that something is a part of. Anything else has an empty one. */
export function originOf(value: unknown): Provenance {
  return provenanceOf(hasProvenance(value) ? value : (origins.get(value as object)?.provenance() ?? {}));
}

/** What a part is called in its result, such as "residuals". */
export function partName(value: unknown): string | undefined {
  return origins.get(value as object)?.key;
}
