/** A reader's own files of share prices and of facts about the firms, simulated. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateBanks } from "../../../dist/datasets/simulated-banks.js";

export function writeBanks(folder) {
  const names = ["Alder Bank", "Birch Group", "Cedar & Co", "Douglas Trust", "Elm Savings"];
  const prices = simulateBanks(7, names).capitalisations.tail(520);
  const columns = names.map((name) => prices.column(name));
  const write = (file, rows) => writeFileSync(join(folder, file), rows.map((row) => `${row.join()}\n`).join(""));
  write("banks.csv", [
    ["date", ...names],
    ...prices.dates.map((date, t) => [date, ...columns.map((sizes) => (sizes[t] / 100).toFixed(3))]),
  ]);
  write("firms.csv", [
    ["name", "country", "market cap", "liabilities"],
    ...names.map((name, j) => [name, j < 3 ? "North" : "South", 10 + 3 * j, 200 + 20 * j]),
  ]);
}
