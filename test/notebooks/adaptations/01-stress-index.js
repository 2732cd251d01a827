import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateMarkets } from "../../../dist/datasets/simulated-markets.js";
import { toWeekly } from "../../../dist/panel/calendars.js";

const COLUMNS = { banks: "Bank index", stocks: "Stock index", ted: "Interbank", credit: "Bonds", currency: "Krona" };

const GROUPS = `name,market,transform,against
Bank index,lenders,beta,Stock index
Interbank,lenders,level
Stock index,equity,loss
Stock index,equity,volatility
Bonds,credit,level
Krona,currency,volatility
`;

/** Four markets by the week, with other names and dates than the example's. */
function write(folder) {
  const weekly = toWeekly(simulateMarkets(7).between("2010-01-01"));
  const columns = Object.keys(COLUMNS).map((name) => weekly.column(name));
  const lines = weekly.dates.map((date, t) => [date, ...columns.map((values) => values[t])].join());
  writeFileSync(join(folder, "markets.csv"), [["date", ...Object.values(COLUMNS)].join(), ...lines].join("\n"));
  writeFileSync(join(folder, "groups.csv"), GROUPS);
}

export const adaptations = {
  ownData: {
    write,
    settings: { families: ["gaussian", "clayton"], lags: 2 },
    absent: /securities|forex|Japan|Canada|Lehman|LIBOR|recession|substitute|inferred|the paper|\bdays?\b|\brows?\b/i,
  },
};
