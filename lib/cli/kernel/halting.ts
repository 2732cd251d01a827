/**
 * Ends code that never pauses, from another thread. V8's inspector does it, since Windows has no signal that could.
 * Such code runs no `finally` block, so work that must not be left half done holds a lock.
 */
import { Session } from "node:inspector";

const [FREE, SHIELDED, HALTING] = [0, 1, 2];

export function createLock(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

/** On the main thread: does the work, and is not halted in the middle of it. */
export function shielded<T>(lock: Int32Array, work: () => T): T {
  while (Atomics.compareExchange(lock, 0, FREE, SHIELDED) === HALTING) Atomics.wait(lock, 0, HALTING, 10);
  try {
    return work();
  } finally {
    Atomics.store(lock, 0, FREE);
  }
}

/** On the other thread: ends what the main thread is running, unless that is shielded. */
export async function haltMainThread(lock: Int32Array): Promise<void> {
  if (Atomics.compareExchange(lock, 0, FREE, HALTING) !== FREE) return;
  const session = new Session();
  try {
    session.connectToMainThread();
    await new Promise((halted) => session.post("Runtime.terminateExecution", halted));
  } finally {
    session.disconnect();
    Atomics.store(lock, 0, FREE);
  }
}
