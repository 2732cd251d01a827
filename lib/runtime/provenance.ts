/** A file that a result was computed from. */
export interface DataSource {
  readonly name: string;
  readonly sha256: string;
  readonly kind: "real" | "simulated";
  /** Printed under every exhibit: whose data it is, and what it stands in for. */
  readonly credit?: string;
}

/** What a result hands on to everything made from it, down to each chart and table. */
export interface Provenance {
  readonly sources: readonly DataSource[];
  /** What could change a conclusion, such as a failed fit or a likely split. Every exhibit prints these. */
  readonly warnings: readonly string[];
  /** What is routine, such as a holiday, or what was read and assumed. A report lists these in its appendix. */
  readonly notes: readonly string[];
}

/** The provenance of something that a user may write herself, or that was stored without notes. */
export type GivenProvenance = Omit<Provenance, "notes"> & Partial<Pick<Provenance, "notes">>;

/** An exhibit's `notes` are its caption, so it hands on its `basisNotes` instead. */
type Part = Partial<Provenance> & { readonly basisNotes?: readonly string[] };

export function sourceKey({ name, sha256 }: DataSource): string {
  return `${name} ${sha256}`;
}

/** The sources, warnings and notes of several results together, each listed once. */
export function provenanceOf(...parts: readonly Part[]): Provenance {
  const sources = parts.flatMap((part) => part.sources ?? []);
  return {
    sources: [...new Map(sources.map((source) => [sourceKey(source), source])).values()],
    warnings: [...new Set(parts.flatMap((part) => part.warnings ?? []))],
    notes: [...new Set(parts.flatMap((part) => part.basisNotes ?? part.notes ?? []))],
  };
}

/**
 * The provenance without the warnings and notes that are only about series that are not used. A message is about the
 * series that it names in double quotes. One that names none of `all`, or whose list is cut short, stays.
 */
export function concerning(whole: Part, used: readonly string[], all: readonly string[]): Provenance {
  const { sources, warnings, notes } = provenanceOf(whole);
  const kept = new Set(used);
  const unused = all.filter((name) => !kept.has(name));
  const bears = (text: string): boolean => {
    const isNamed = (name: string): boolean => text.includes(`"${name}"`);
    return !text.includes('"') || used.some(isNamed) || /" and [\d,]+ (more|other)/.test(text) || !unused.some(isNamed);
  };
  return { sources, warnings: warnings.filter(bears), notes: notes.filter(bears) };
}

/** The provenance after some series are renamed, so that each message still follows its series. */
export function withNames({ sources, warnings, notes }: Provenance, names: ReadonlyMap<string, string>): Provenance {
  const quotes = [...names.keys()].map((name) => `"${name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}"`);
  const pattern = new RegExp(quotes.join("|") || "(?!)", "g");
  const reworded = (text: string): string => text.replace(pattern, (quote) => `"${names.get(quote.slice(1, -1))}"`);
  return { sources, warnings: warnings.map(reworded), notes: notes.map(reworded) };
}

export function isSimulated({ sources }: Pick<Provenance, "sources">): boolean {
  return sources.some((source) => source.kind === "simulated");
}
