/** Times the library beside its peers, on the same data and one thread each. Name benchmarks to run only those. */
import { cpus } from "node:os";
import { installAndBuild, installPeers, stop } from "../scripts/environment.mjs";

const python = installPeers();
installAndBuild();
const { stressIndexBenchmarks } = await import("./stress-index.mjs");
const { garch } = await import("./garch.mjs");

/** @type {Record<string, import("./measure.mjs").Benchmark>} */
const all = { ...stressIndexBenchmarks, garch };
const asked = process.argv.slice(2);
if (asked.some((name) => !(name in all))) stop(`The benchmarks are ${Object.keys(all).join(", ")}.`);

console.log(`${cpus()[0].model}, Node ${process.versions.node}\n`);
for (const name of asked.length > 0 ? asked : Object.keys(all)) {
  const { work, peer, ours, theirs, target, agrees, evidence } = await all[name](python);
  const ratio = theirs / ours;
  console.log(work);
  console.log(
    `  ours ${ours.toPrecision(3)} s, ${peer} ${theirs.toPrecision(3)} s: ${ratio.toFixed(1)} times faster (target ${target}, ${ratio >= target ? "met" : "MISSED"})`,
  );
  console.log(`  ${agrees ? "answers agree" : "ANSWERS DIFFER"}: ${evidence}\n`);
  if (!agrees) process.exitCode = 1;
}
