import { appendFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { defineJob } from "../../dist/runtime/job.js";

async function logged(input, { log, factor }) {
  appendFileSync(log, String(input));
  await setTimeout(50);
  return Float64Array.of(factor * input, NaN);
}

export const loggedJob = defineJob(import.meta.url, logged);
