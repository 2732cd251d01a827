/**
 * Ends code that never pauses, from another thread. V8's inspector does it, since Windows has no signal that could.
 * Such code runs no `finally` block, so work that must not be left half done holds a lock.
 */
import { Session } from "node:inspector";
import Module from "node:module";

const [FREE, SHIELDED, HALTING] = [0, 1, 2];

export function createLock(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

/** On the main thread: does the work, and is not halted in the middle of it. */
export function shielded<T>(lock: Int32Array, work: () => T): T {
  if (Atomics.load(lock, 0) === SHIELDED) return work();
  while (Atomics.compareExchange(lock, 0, FREE, SHIELDED) === HALTING) Atomics.wait(lock, 0, HALTING, 10);
  try {
    return work();
  } finally {
    Atomics.store(lock, 0, FREE);
  }
}

/** A package that was halted as it loaded could never be loaded again. */
export function shieldLoading(lock: Int32Array): void {
  const loader = Module as unknown as { _load(...request: unknown[]): unknown };
  const load = loader._load.bind(Module);
  loader._load = (...request) => shielded(lock, () => load(...request));
}

/** On the other thread: ends what the main thread is running. Gives false if that is shielded. */
export async function haltMainThread(lock: Int32Array): Promise<boolean> {
  if (Atomics.compareExchange(lock, 0, FREE, HALTING) !== FREE) return false;
  const session = new Session();
  try {
    session.connectToMainThread();
    await new Promise((halted) => session.post("Runtime.terminateExecution", halted));
    return true;
  } finally {
    session.disconnect();
    Atomics.store(lock, 0, FREE);
  }
}
