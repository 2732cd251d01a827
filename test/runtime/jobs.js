import { threadId } from "node:worker_threads";
import { InputError } from "../../dist/runtime/errors.js";

export const scaled = (x, factor) => x * factor;

export function positive(x) {
  if (x < 0) throw new InputError(`${x} is negative.`);
  return x;
}

export function broken() {
  throw new RangeError("A fault in the job.");
}

export function endless() {
  for (;;);
}

let calls = 0;

/** Counts the calls that its thread has had. */
export const counter = () => ++calls;

export function* halfWay() {
  for (;;) yield 0.5;
}

export const threadOf = () => threadId;
