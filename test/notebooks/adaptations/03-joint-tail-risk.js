import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateFirms } from "../../../dist/datasets/simulated-firms.js";

const COUNTRIES = { Alder: "North", Birch: "North", Cedar: "South", Dogwood: "South" };

function write(folder) {
  const names = Object.keys(COUNTRIES);
  const returns = simulateFirms(3, names, names).returns.between("2009-06-01");
  const prices = names.map(() => 50);
  const rows = returns.dates.map((date, t) => [
    date,
    ...names.map((name, i) => (prices[i] *= Math.exp(returns.column(name)[t]))),
  ]);
  writeFileSync(join(folder, "prices.csv"), [["date", ...names], ...rows].join("\n"));
  writeFileSync(join(folder, "firms.csv"), [["firm", "country"], ...Object.entries(COUNTRIES)].join("\n"));
}

export const adaptations = {
  ownData: {
    write,
    settings: { every: 26 },
    absent: /Lehman|LTRO|OMT|Whatever it takes|European Central Bank|Bloomberg|Santander|Paper's|Reproduced|stressed/,
  },
  otherCopula: {
    line: "const copula = await fitGaussianCopula(uniforms);",
    absent: /equicorrelation|BEq|One block|approximated/,
  },
};
