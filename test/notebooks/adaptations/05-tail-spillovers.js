import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateRegions } from "../../../dist/datasets/simulated-regions.js";

const REGIONS = { Aspen: "Coast", Birch: "Coast", Cedar: "Coast", Elm: "Inland", Fir: "Inland", Oak: "Inland" };

/** Four years of weekly prices with one crisis, in two regions. */
function write(folder) {
  const { capitalisations: prices } = simulateRegions("banks", 5, REGIONS, "2011-01-05", "2014-12-31");
  const days = prices.dates.map((date, t) => [date, ...prices.names.map((name) => prices.column(name)[t].toFixed(2))]);
  const firms = Object.entries(REGIONS).map(([name, region], j) => [name, region, 10 + j]);
  const save = (file, lines) => writeFileSync(join(folder, file), lines.map(String).join("\n"));
  save("banks.csv", [["date", ...prices.names], ...days]);
  save("firms.csv", [["firm", "region", "weight"], ...firms]);
}

export const adaptations = {
  ownData: {
    write,
    settings: { replications: 2 },
    absent:
      /Canad|United States|Europe|Switzerland|Credit Suisse|JPM|Lehman|Refinitiv|substitute|printed reading|Reproduced/,
  },
  otherCopula: {
    line: "const copula = await fitGaussianCopula(uniforms);",
    absent: /Nested (GH )?skewed|long-run loading|Loading ρ|bootstrap sample|with Europe as one region$/,
  },
};
