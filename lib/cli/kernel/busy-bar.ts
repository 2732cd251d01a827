/** A bar for the stretches of a cell that report no progress: its compiling, and code that never pauses. */
import { randomUUID } from "node:crypto";
import type { Request } from "./channels.js";

const BAR = '<div class="sysrisk-busy"><progress></progress> <small>Running…</small></div>';
const MILLISECONDS_BEFORE_BAR = 1000;

/** Shows the bar under a cell that has run for a second, and takes it away when the cell ends. */
export async function underBusyBar<T>(request: Request, running: Promise<T>): Promise<T> {
  const marks = { metadata: { progress: true }, transient: { display_id: randomUUID() } };
  let isShown = false;
  const timer = setTimeout(() => {
    isShown = true;
    request.publish("display_data", { data: { "text/html": BAR }, ...marks });
  }, MILLISECONDS_BEFORE_BAR);
  try {
    return await running;
  } finally {
    clearTimeout(timer);
    if (isShown) request.publish("update_display_data", { data: {}, ...marks });
  }
}
