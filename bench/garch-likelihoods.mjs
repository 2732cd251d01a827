/**
 * Compares fitGarch's likelihood with arch's on every real series under SYSRISK_DATA, from the same starting variance.
 * Usage: node bench/garch-likelihoods.mjs PYTHON [ar4-gjr-skew-t | garch-normal | garch-t] [last rows]
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fitGarch, InputError, logReturns, readPanel } from "../dist/index.js";

const MODELS = {
  "ar4-gjr-skew-t": { ar: 4, asymmetric: true, innovations: "skew-t" },
  "garch-normal": { ar: 0, asymmetric: false, innovations: "normal" },
  "garch-t": { ar: 0, asymmetric: false, innovations: "t" },
};
const RETURNS = /^(europe72-returns\/.*csv|frm-us100-daily\/100)/;
const PRICES = /^(canada|cds-|europe50|gsib18|belluzzo|msci|sifi-|us-market).*\.(csv|xlsx)$/;
const TOLERANCE = 1e-4;

const [python, model = "ar4-gjr-skew-t", rows = "Infinity"] = process.argv.slice(2);
const root = process.env.SYSRISK_DATA;
if (!python || !root || !MODELS[model]) throw new Error("Set SYSRISK_DATA, and give a Python that has arch.");

async function seriesIn(file) {
  const columns = file.startsWith("cds-banks") ? ["Mid Spread"] : undefined;
  const panel = await readPanel(join(root, file), { columns });
  return panel.names.flatMap((name) => {
    try {
      const one = panel.select([name]);
      const returns = RETURNS.test(file) ? one : logReturns(one, { zeroMeans: "missing" });
      // arch takes no holes, and works best in per cent.
      const values = returns.column(name).filter(Number.isFinite).slice(-Number(rows));
      return [{ name: `${file} ${name}`, values: values.map((value) => 100 * value) }];
    } catch (error) {
      return passOver(`${file} ${name}`, error);
    }
  });
}

function passOver(name, error) {
  if (!(error instanceof InputError)) throw error;
  console.log(`Passed over ${name}: ${error.message.slice(0, 100)}`);
  return [];
}

function fitted({ name, values }) {
  const startingVariance = values.reduce((total, value) => total + value * value, 0) / values.length || 1;
  const options = { ...MODELS[model], startingVariance };
  try {
    const began = process.cpuUsage();
    const { logLikelihood, converged, warnings } = fitGarch(values, options);
    const { user, system } = process.cpuUsage(began);
    const floored = warnings.some((warning) => warning.includes("would collapse"));
    return [{ name, values, options, logLikelihood, converged, floored, seconds: (user + system) / 1e6 }];
  } catch (error) {
    return passOver(name, error);
  }
}

const series = [];
for (const file of readdirSync(root, { recursive: true }).sort()) {
  if (RETURNS.test(file) || PRICES.test(file))
    series.push(...(await seriesIn(file).catch((error) => passOver(file, error))));
}
const ours = series.flatMap(fitted);

const folder = mkdtempSync(join(tmpdir(), "garch-"));
writeFileSync(join(folder, "cases.json"), JSON.stringify(ours));
const script = fileURLToPath(new URL("garch-likelihoods.py", import.meta.url));
const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
const lines = execFileSync(python, [script, join(folder, "cases.json")], { encoding: "utf8", env });
rmSync(folder, { recursive: true });

const results = lines
  .trim()
  .split("\n")
  .map((line, i) => {
    const peer = JSON.parse(line.replaceAll(/NaN|-?Infinity/g, "null"));
    return { ...ours[i], peer, gap: ours[i].logLikelihood - (peer.logLikelihood ?? -Infinity) };
  });
const lower = results.filter(({ gap }) => gap < -TOLERANCE).sort((a, b) => a.gap - b.gap);
for (const { name, gap, floored, peer } of lower) {
  const notes = [
    floored && "our floor for stale series applies",
    peer.persistence > 1 + 1e-9 && `arch's persistence is ${peer.persistence}`,
  ];
  console.log(`Lower by ${(-gap).toPrecision(3)}: ${name}. ${notes.filter(Boolean).join("; ")}`);
}
const count = (test) => results.filter(test).length;
const ratios = results.map(({ seconds, peer }) => peer.seconds / seconds).sort((a, b) => a - b);
console.log(
  `${model}: ${results.length} series, ${lower.length} lower than arch by over ${TOLERANCE}, ${count(({ gap }) => gap > 0.01)} higher by over 0.01.`,
);
console.log(
  `${count((r) => !r.converged)} did not converge, and ${count((r) => r.floored)} needed the floor for stale series.`,
);
console.log(`Median ratio of arch's processor time to ours: ${ratios[ratios.length >> 1].toFixed(1)}.`);
