import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateBanks } from "../../../dist/datasets/simulated-banks.js";

const BANKS = ["Alder", "Birch", "Cedar", "Elm", "Hazel"];
const LATE = "Hazel";

/** The prices of two years, in which one bank is listed only for the second. */
function pricesCsv(returns, headings) {
  const levels = returns.names.map(() => 50);
  const lines = returns.dates.map((date, t) => {
    const cells = returns.names.map((name, j) => {
      levels[j] *= Math.exp(returns.column(name)[t]);
      return name === LATE && date < "2009-12-15" ? "" : levels[j];
    });
    return [date, ...cells];
  });
  return [["Date", ...headings], ...lines].join("\n");
}

export const adaptations = {
  ownData: {
    write(folder) {
      const { returns, market } = simulateBanks(3, BANKS);
      const [banks, index] = [returns, market].map((panel) => panel.between("2009-01-01", "2010-12-31"));
      const firms = BANKS.map((name, i) => [name, i < 3 ? "Norland" : "Sudland", 100 + 40 * i]);
      writeFileSync(join(folder, "banks.csv"), pricesCsv(banks, BANKS));
      writeFileSync(join(folder, "index.csv"), pricesCsv(index, ["Index"]));
      writeFileSync(join(folder, "firms.csv"), [["Bank", "Country", "Market value"], ...firms].join("\n"));
    },
    settings: { paths: 10_000 },
    absent:
      /JPM|HSBC|BNP|Japan|Tokyo|SIFI|[Bb]ucket|Forbes|[ (]paper|authors|(printed|inferred) reading|\b(2007|2014)\b/,
  },
};
