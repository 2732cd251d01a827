/** Whole studies, from the command line, with reading, drawing and writing. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { STUDIES } from "../dist/studies/registry.js";
import { ROOT } from "../scripts/environment.mjs";
import { costOfCommand, inScratchFolder } from "./command.mjs";

const MOST_MEGABYTES = 2048;

/** @param {string} folder @returns {{ data: { kind: string }[], settings: { full: boolean } }} */
const resultsIn = (folder) => JSON.parse(readFileSync(join(folder, "results.json"), "utf8"));

/** @param {ReturnType<typeof costOfCommand>} cost */
const shown = (cost) => `${cost.processorSeconds.toFixed(0)} s of processor time and ${cost.megabytes.toFixed(0)} MB`;

/** @param {string} name @returns {import("./measure.mjs").Benchmark} */
const twoThreads = (name) => async () =>
  inScratchFolder((folder) => {
    const [one, two] = ["1", "2"].map((threads) => ({
      ...costOfCommand(["replicate", name, "--threads", threads, "--out", threads], folder),
      out: join(folder, threads, name),
    }));
    const files = readdirSync(one.out);
    const differing = files.filter(
      (file) => !readFileSync(join(one.out, file)).equals(readFileSync(join(two.out, file))),
    );
    return {
      work: `The study on two threads, ${resultsIn(one.out).data[0].kind} data (${shown(two)}; on one, ${shown(one)})`,
      peer: "one thread",
      ours: two.seconds,
      theirs: one.seconds,
      target: 1.6,
      agrees: differing.length === 0,
      evidence: differing.length === 0 ? `all ${files.length} files are the same, byte for byte` : differing.join(", "),
    };
  });

/** @param {boolean} full @param {number} minutes @returns {import("./measure.mjs").Benchmark} */
const allStudies = (full, minutes) => async () =>
  inScratchFolder((folder) => {
    const args = ["replicate", ...(full ? ["--full"] : [])];
    const { seconds, megabytes } = costOfCommand([...args, "--out", "."], folder);
    const results = STUDIES.map(({ name }) => resultsIn(join(folder, name)));
    return {
      work: `sysrisk ${args.join(" ")}, on all cores, ${results[0].data[0].kind} data`,
      measured: `${seconds.toFixed(0)} s and ${megabytes.toFixed(0)} MB`,
      goal: `${minutes} minutes and 2 GB`,
      met: seconds < 60 * minutes && megabytes < MOST_MEGABYTES,
      agrees: results.every(({ settings }) => settings.full === full),
      evidence: "every study wrote its results, at the size that was asked for",
    };
  });

/** @type {import("./measure.mjs").Benchmark} */
async function importing() {
  const script = `const start = performance.now();
    const names = Object.keys(await import("systemic-risk"));
    console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, names }));`;
  /** @type {{ seconds: number, names: string[] }[]} */
  const runs = Array.from({ length: 9 }, () =>
    JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, encoding: "utf8" })),
  );
  const { seconds, names } = runs.sort((a, b) => a.seconds - b.seconds)[4];
  return {
    work: "Importing the library, in nine new processes",
    measured: `${seconds.toFixed(2)} s`,
    goal: "0.5 s",
    met: seconds < 0.5,
    agrees: names.includes("readPanel"),
    evidence: `${names.length} names are loaded`,
  };
}

export const benchmarks = {
  import: importing,
  ...Object.fromEntries(STUDIES.map(({ name }) => [`threads-${name}`, twoThreads(name)])),
  replicate: allStudies(false, 5),
  "replicate-full": allStudies(true, 30),
};
