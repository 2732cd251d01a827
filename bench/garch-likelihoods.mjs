/**
 * Compares fitGarch's likelihood with arch's on every real series under SYSRISK_DATA, from the same starting variance.
 * Usage: node bench/garch-likelihoods.mjs PYTHON [ar4-gjr-skew-t | garch-normal | garch-t] [last rows]
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fitGarch, InputError, logReturns, readPanel } from "../dist/index.js";
import { caseOf } from "./garch.bench.mjs";
import { askPeer } from "./measure.mjs";

/**
 * @typedef {ReturnType<typeof caseOf> & { name: string }} Case
 * @typedef {Record<"logLikelihood" | "insideBounds" | "persistence" | "leastVariance", number | null>} PeerFit
 */

/** @type {Record<string, import("../dist/index.js").GarchOptions>} */
const MODELS = {
  "ar4-gjr-skew-t": { ar: 4, asymmetric: true, innovations: "skew-t" },
  "garch-normal": { ar: 0, asymmetric: false, innovations: "normal" },
  "garch-t": { ar: 0, asymmetric: false, innovations: "t" },
};
const RETURNS = /^(europe72-returns\/.*csv|frm-us100-daily\/100)/;
const PRICES = /^(canada|cds-|europe50|gsib18|belluzzo|msci|sifi-|us-market).*\.(csv|xlsx)$/;
const NOT_QUOTES = /BankDefinitions|liabs/;
const TOLERANCE = 1e-4;

const [python, model = "ar4-gjr-skew-t", rows = "Infinity"] = process.argv.slice(2);
const root = process.env.SYSRISK_DATA ?? "";
if (!python || !root || !MODELS[model]) throw new Error("Set SYSRISK_DATA, and give a Python that has arch.");

/** @param {string} file @returns {import("../dist/index.js").ReadOptions[]} */
function tablesIn(file) {
  // A sheet for each bank, and a column for each tenor in years.
  if (file.startsWith("cds-us-eu10"))
    return Array.from({ length: 10 }, (_, i) => ({ sheet: `Bank_${i + 1}`, columns: ["5"] }));
  if (file.startsWith("gsib18")) return [{ sheet: "Prices (local currency)" }];
  return [file.startsWith("cds-banks") ? { columns: ["Mid Spread"] } : {}];
}

/** @param {string} file @param {import("../dist/index.js").ReadOptions} table @returns {Promise<Case[]>} */
async function casesIn(file, table) {
  const panel = await readPanel(join(root, file), table);
  return panel.names.flatMap((column) => {
    const name = [file, table.sheet, column].filter(Boolean).join(" ");
    try {
      const one = panel.select([column]);
      const returns = RETURNS.test(file) ? one : logReturns(one, { zeroMeans: "missing" });
      const present = returns.column(column).filter(Number.isFinite);
      return [{ name, ...caseOf(present.slice(-Number(rows)), MODELS[model]) }];
    } catch (error) {
      return passOver(name, error);
    }
  });
}

/** @param {string} name @param {unknown} error @returns {never[]} */
function passOver(name, error) {
  if (!(error instanceof InputError)) throw error;
  console.log(`Passed over ${name}: ${error.message.slice(0, 100)}`);
  return [];
}

/** The fit of arch's model, which has no floor for stale rows, and the likelihood with that floor where it applies. @param {Case} one */
function fitted({ name, values, options }) {
  try {
    const { logLikelihood, converged, warnings } = fitGarch(values, { ...options, varianceFloor: false });
    const collapsed = warnings.some((warning) => warning.includes("collapses"));
    const floored = collapsed ? fitGarch(values, options).logLikelihood : undefined;
    return [{ name, values, options, logLikelihood, converged, floored }];
  } catch (error) {
    return passOver(name, error);
  }
}

const cases = [];
for (const file of readdirSync(root, { recursive: true, encoding: "utf8" }).sort()) {
  if (NOT_QUOTES.test(file) || !(RETURNS.test(file) || PRICES.test(file))) continue;
  const reading = tablesIn(file).map((table) => casesIn(file, table).catch((error) => passOver(file, error)));
  cases.push(...(await Promise.all(reading)).flat());
}
const ours = cases.flatMap(fitted);
const theirs = /** @type {PeerFit[]} */ (askPeer(python, "garch-likelihoods.py", ours));

const results = ours.map((fit, i) => {
  const peer = theirs[i];
  const [found, inside] = [peer.logLikelihood ?? -Infinity, peer.insideBounds ?? Infinity];
  const flooredGap = (fit.floored ?? Infinity) - found;
  return { ...fit, peer, gap: fit.logLikelihood - found, insideGap: fit.logLikelihood - inside, flooredGap };
});
const lower = results.filter(({ gap }) => gap < -TOLERANCE).sort((a, b) => a.gap - b.gap);
for (const { name, gap, insideGap, peer } of lower) {
  console.log(
    `Lower by ${(-gap).toPrecision(2)}: ${name}. arch's persistence is ${peer.persistence?.toFixed(8)}; with its estimate inside the bounds, ours less its is ${insideGap.toPrecision(2)}.`,
  );
}
const lowerWithFloor = results.filter(({ flooredGap }) => flooredGap < -TOLERANCE);
for (const { name, flooredGap, peer } of lowerWithFloor) {
  console.log(
    `With the floor, lower by ${(-flooredGap).toFixed(1)}: ${name}. arch's variance falls to ${peer.leastVariance?.toPrecision(2)} of the sample's.`,
  );
}
const unexplained = lower.filter(({ insideGap }) => insideGap < -TOLERANCE);
const unconverged = results.filter(({ converged }) => !converged);
console.log(`${model}: ${results.length} series, of which ${unconverged.length} did not converge.`);
console.log(
  `Ours is higher by over 0.01 on ${results.filter(({ gap }) => gap > 0.01).length}, and lower by over ${TOLERANCE} on ${lower.length}: on ${unexplained.length} once arch is inside its bounds.`,
);
console.log(
  `By default the floor for stale rows applies to ${results.filter(({ floored }) => floored !== undefined).length}, and leaves ${lowerWithFloor.length} lower.`,
);
if (unexplained.length + unconverged.length > 0) process.exitCode = 1;
