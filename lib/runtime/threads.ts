/** How many threads a call takes when it is not told. */
import { availableParallelism } from "node:os";
import { checkInteger } from "./checks.js";

/** Each thread has a heap of its own, so the default stops short of a large server's cores. */
const MOST_DEFAULT_THREADS = 8;

/** The number asked for, else SYSRISK_THREADS, else one for each core. */
export function threadCount(asked?: number): number {
  if (asked !== undefined) return checkInteger("threads", asked, 1);
  const text = process.env.SYSRISK_THREADS?.trim();
  if (!text) return Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
  return checkInteger("SYSRISK_THREADS", /^\d+$/.test(text) ? Number(text) : (text as never), 1);
}
