/** Times the library beside its peers, on the same data and one thread each. Name benchmarks to run only those. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { installAndBuild, installPeers, stop } from "../scripts/environment.mjs";

const python = installPeers();
installAndBuild();

/** Each file `*.bench.mjs` of this folder exports `benchmarks`. @type {Record<string, import("./measure.mjs").Benchmark>} */
const all = {};
for (const file of readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".bench.mjs"))) {
  Object.assign(all, (await import(`./${file}`)).benchmarks);
}
const asked = process.argv.slice(2);
if (asked.some((name) => !(name in all))) stop(`The benchmarks are ${Object.keys(all).join(", ")}.`);

/** @param {string} name */
async function report(name) {
  const outcome = await all[name](python);
  console.log(`${name}: ${outcome.work}`);
  if ("peer" in outcome) {
    const { peer, ours, theirs, target } = outcome;
    const ratio = theirs / ours;
    console.log(
      `  ours ${ours.toPrecision(3)} s, ${peer} ${theirs.toPrecision(3)} s: ${ratio.toFixed(ratio < 10 ? 2 : 1)} times faster (target ${target}, ${ratio >= target ? "met" : "MISSED"})`,
    );
  } else {
    console.log(`  ${outcome.measured} (target ${outcome.goal}, ${outcome.met ? "met" : "MISSED"})`);
  }
  console.log(`  ${outcome.agrees ? "answers agree" : "ANSWERS DIFFER"}: ${outcome.evidence}`);
  console.log(`  peak memory of this process ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB\n`);
  if (!outcome.agrees) process.exitCode = 1;
}

if (asked.length === 1) {
  await report(asked[0]);
} else {
  console.log(`${cpus()[0].model}, Node ${process.versions.node}\n`);
  // Each has a process of its own, so that none inherits another's memory or compiled code.
  for (const name of asked.length > 0 ? asked : Object.keys(all)) {
    if (spawnSync(process.execPath, [process.argv[1], name], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
