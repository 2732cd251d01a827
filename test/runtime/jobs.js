import { threadId } from "node:worker_threads";
import { InputError } from "../../dist/runtime/errors.js";
import { defineJob } from "../../dist/runtime/job.js";

const scaled = (x, factor) => x * factor;

function positive(x) {
  if (x < 0) throw new InputError(`${x} is negative.`);
  return x;
}

function broken() {
  throw new RangeError("A fault in the job.");
}

function endless() {
  for (;;);
}

let calls = 0;

/** Counts the calls that its thread has had. */
const counter = () => ++calls;

function* halfWay() {
  for (;;) yield 0.5;
}

const threadOf = () => threadId;

const all = [scaled, positive, broken, endless, counter, halfWay, threadOf];

export const JOBS = Object.fromEntries(all.map((work) => [work.name, defineJob(import.meta.url, work)]));
