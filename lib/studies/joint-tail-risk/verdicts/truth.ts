/** On simulated data, the one-block fits beside the model that made the data. */
import type { FirmTruth } from "../../../datasets/simulated-firms.js";
import { isPresent } from "../../../numerics/vectors.js";
import { correlation } from "../../../statistics/moments.js";
import { type Finding, guess } from "../../findings.js";
import type { Analysis } from "../steps.js";
import { listed, symbolOf } from "./words.js";

export function truthFindings({ small, large, scalings = [] }: Analysis, truth: FirmTruth): Finding[] {
  return [small, large].flatMap(({ sample, blocks, comparison }): Finding[] => {
    // The true A is in the units of Student's information, and multiplies the score of all the firms.
    const fit = scalings.find(({ trace }) => trace === blocks[0])?.information ?? blocks[0];
    const hasTrueA = !fit.model.scaling && fit.names.length === truth.firms;
    const keys = (["A", "B", "omega", "nu", "gamma"] as const).filter((key) => key !== "A" || hasTrueA);
    const firms = `${sample.returns.names.length} firms, ${sample.size} sample`;
    const off = keys.filter(
      (key) => !(Math.abs(fit.parameters[key] - truth.parameters[key]) <= 3 * fit.standardErrors[key]),
    );
    const rows = [...sample.returns.dates.keys()].filter((t) => isPresent(comparison.averages[0][t]));
    const tie = correlation(
      rows.map((t) => comparison.averages[0][t]),
      rows.map((t) => truth.correlation[sample.returns.dates[t]]),
    );
    return [
      {
        claim: `${firms}: ${keys.map(symbolOf).join(", ")}`,
        expected: listed(keys.map((key) => truth.parameters[key])),
        found: listed(keys.map((key) => fit.parameters[key])),
        tolerance: "three standard errors",
        holds: off.length === 0,
        reason: guess(`the standard errors of ${off.map(symbolOf).join(", ")} leave out the margins' error`),
      },
      {
        claim: `${firms}: the path of the correlation`,
        expected: "a correlation above 0.7 with the true path",
        found: tie.toFixed(2),
        holds: tie > 0.7,
      },
    ];
  });
}
