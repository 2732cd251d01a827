/** A bar for the stretches of a cell that report no progress: its compiling, and code that never pauses. */
import { randomUUID } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import type { OutputWriter } from "../exhibits/notebook.js";

/** A busy kernel cannot send, so the bar goes out beforehand, and the browser waits a second before it shows it. */
const HIDDEN_AT_FIRST = `<style>@keyframes sysrisk-busy { from, to { visibility: hidden; height: 0 } }</style>
<div class="sysrisk-busy" style="animation: sysrisk-busy 1s"><progress></progress> <small>Running…</small></div>`;

/** Runs a cell under the bar, and takes it away when the cell ends. */
export async function underBusyBar<T>(write: OutputWriter, runCell: () => Promise<T>): Promise<T> {
  const marks = { metadata: { progress: true }, transient: { display_id: randomUUID() } };
  write({ data: { "text/html": HIDDEN_AT_FIRST }, ...marks }, false);
  await setImmediate();
  try {
    return await runCell();
  } finally {
    write({ data: {}, ...marks }, true);
  }
}
