/** The way from the library to a notebook cell's output. */
import { createRequire } from "node:module";

export interface CellOutput {
  readonly data: Readonly<Record<string, unknown>>;
  readonly metadata: Readonly<Record<string, unknown>>;
  readonly transient?: { readonly display_id: string };
}

/** Adds an output to the running cell, or replaces the one with the same `display_id`. */
export type OutputWriter = (output: CellOutput, update: boolean) => void;

/**
 * Undefined outside a tslab kernel. Its public display functions send one MIME type at a time,
 * so this finds the writer that they use.
 */
export function cellWriter(): OutputWriter | undefined {
  const loaded = createRequire(import.meta.url).cache;
  const kernel = Object.keys(loaded).find((path) => /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/.test(path));
  return (kernel && loaded[kernel]?.exports.lastWriteDisplayData) || undefined;
}
