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
  readonly warnings: readonly string[];
}

/** The sources and warnings of several results together, each listed once. */
export function provenanceOf(...parts: readonly Partial<Provenance>[]): Provenance {
  const sources = parts.flatMap((part) => part.sources ?? []);
  return {
    sources: [...new Map(sources.map((source) => [`${source.name} ${source.sha256}`, source])).values()],
    warnings: [...new Set(parts.flatMap((part) => part.warnings ?? []))],
  };
}

export function isSimulated({ sources }: Pick<Provenance, "sources">): boolean {
  return sources.some((source) => source.kind === "simulated");
}
