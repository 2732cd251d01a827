import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateBanks } from "../dist/datasets/simulated-banks.js";
import { dateOfDay, dayNumber, weekdayOf } from "../dist/panel/dates.js";
import { costOfCommand, inScratchFolder } from "./command.mjs";

const ROWS = 2610;

/** Ten years of prices, from a simulation of eight whose last two are used twice. @param {number} firms */
function pricesCsv(firms) {
  const names = Array.from({ length: firms }, (_, j) => `Bank ${j + 1}`);
  const { returns } = simulateBanks(1, names);
  const columns = names.map((name) => {
    let price = 100;
    const changes = returns.column(name);
    return [...changes, ...changes].slice(-ROWS).map((change) => {
      price *= Math.exp(change);
      return price;
    });
  });
  const days = Array.from({ length: 2 * ROWS }, (_, k) => dayNumber("2010-01-04") + k).filter(
    (day) => weekdayOf(day) < 5,
  );
  const rows = days
    .slice(0, ROWS)
    .map((day, t) => [dateOfDay(day), ...columns.map((prices) => prices[t].toPrecision(8))]);
  return [["Date", ...names], ...rows].join("\n");
}

/** @param {number} firms */
function costOf(firms) {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, "prices.csv"), pricesCsv(firms));
    const cost = costOfCommand(["run", "monitor", "--data", "prices.csv", "--out", "out"], folder);
    const { estimates } = JSON.parse(readFileSync(join(folder, "out/results.json"), "utf8"));
    const isWhole = Object.keys(estimates.firms.mes).length === firms && estimates.backtest[0].kupiec.pValue > 0.01;
    return { ...cost, isWhole };
  });
}

/** @type {import("./measure.mjs").Benchmark} */
async function monitor() {
  const [usual, large] = [costOf(30), costOf(300)];
  return {
    work: "The monitor on ten years of simulated daily prices, from the command line, on all cores",
    measured: [usual, large]
      .map(
        ({ seconds, megabytes }, k) => `${k ? 300 : 30} firms: ${seconds.toFixed(0)} s and ${megabytes.toFixed(0)} MB`,
      )
      .join("; "),
    goal: "about a minute and 1 GB for 30, and twelve times that for 300",
    met:
      usual.seconds < 75 &&
      usual.megabytes < 1024 &&
      large.seconds < 12 * usual.seconds &&
      large.megabytes < 12 * usual.megabytes,
    agrees: usual.isWhole && large.isWhole,
    evidence: "every firm is measured, and Kupiec's test does not reject the 95% value at risk",
  };
}

export const benchmarks = { monitor };
