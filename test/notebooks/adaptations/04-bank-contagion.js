import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateSpreads } from "../../../dist/datasets/simulated-spreads.js";

const groups = { Alder: "North", Birch: "North", Cedar: "North", Maple: "South", Olive: "South" };

export const adaptations = {
  ownData: {
    /** One bank has gaps, one leaves before the end, and one region has only two banks. */
    write(folder) {
      const spec = { label: "cds", groups, from: "2012-01-02", to: "2013-03-29", crisis: "2012-11-01", gaps: true };
      const { dates, names, column } = simulateSpreads(1, spec).spreads;
      const quote = (name, t) => (name === "Cedar" && t > 300 ? "" : column(name)[t] || "");
      const lines = dates.map((date, t) => [date, ...names.map((name) => quote(name, t))]);
      writeFileSync(join(folder, "spreads.csv"), [["date", ...names], ...lines].join("\n"));
      writeFileSync(join(folder, "regions.csv"), [["bank", "region"], ...Object.entries(groups)].join("\n"));
    },
    settings: { families: ["gaussian"], holdOut: 60, paths: 500 },
    absent: /\b(BAC|JPM|UBS|Europe|Credit Suisse|Pandemic|Silicon Valley|20[2]\d-\d\d|paper's)\b/,
  },
  otherCopula: {
    line: "const copula = await fitVineCopula(uniforms, { truncation: 1, families });",
    absent: /(Model|model is|Figure 9 is): Bi-factor copula|Bi-factor copula (by|at) /,
  },
};
