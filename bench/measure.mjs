import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/**
 * Times are in seconds.
 * @typedef {{ peer: string, ours: number, theirs: number, target: number }} Race
 * @typedef {{ measured: string, goal: string, met: boolean }} Solo
 * @typedef {{ work: string, agrees: boolean, evidence: string } & (Race | Solo)} Outcome
 * @typedef {(python: string) => Promise<Outcome>} Benchmark
 */

export const QUIET = { onProgress: () => {} };

/** The median time of several runs. @template T @param {number} runs @param {() => T | Promise<T>} work */
export async function timed(runs, work) {
  const all = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const result = await work();
    all.push({ result, seconds: (performance.now() - start) / 1000 });
  }
  return all.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

/** Runs a script of this folder that reads and writes JSON, and times itself. @param {string} python @param {string} script @param {object} input @returns {unknown} */
export function askPeer(python, script, input) {
  // A forced OpenBLAS kernel would slow NumPy down.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
  const env = { ...inherited, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(python, [path], { input: JSON.stringify(input), env, encoding: "utf8", maxBuffer: 1e9 }),
  );
}
