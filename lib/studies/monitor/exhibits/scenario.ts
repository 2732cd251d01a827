import type { Table } from "../../../exhibits/exhibit.js";
import { fixed, table } from "../../../exhibits/tables/table.js";
import { percent, quoted } from "../../../runtime/text.js";
import { DISTRESS_SHARE } from "../settings.js";
import type { Analysis } from "../steps.js";
import { basisOf, SYSTEM } from "./common.js";

type Steps = Pick<Analysis, "data" | "model" | "worst">;

const MOST_ROWS = 30;

export function scenarioInWords({ data, worst: { scenario, sharesOfValue } }: Steps): string {
  const { name } = data.period;
  if (!scenario) return `No scenario of distress has a probability of ${percent(data.settings.plausible, 1)} or more.`;
  const { firms, probability, fijd, fsi, affected } = scenario;
  const event = `${quoted(firms)} ${["has", "both have"][firms.length - 1] ?? "all have"} a ${name} among the worst ${percent(DISTRESS_SHARE)} now expected`;
  return `The worst plausible scenario found is that ${event}. Its probability is ${percent(probability.value, 1)}. The system would then be expected to lose ${percent(-fijd.value, 1)} ${sharesOfValue ? "of its value" : "in log returns"}, with ${(fsi.value + DISTRESS_SHARE * affected.length).toFixed(1)} of ${affected.length} firms in distress.`;
}

export function scenarioTable(steps: Steps): Table {
  const { scenario } = steps.worst;
  const order = scenario
    ? [...scenario.affected.keys()].sort((a, b) => scenario.fijdContributions[a] - scenario.fijdContributions[b])
    : [];
  const shown = order.filter((j, place) => place < MOST_ROWS || scenario?.firms.includes(scenario.affected[j]));
  return table({
    id: "worst-scenario",
    title: `The worst plausible scenario for the ${steps.data.period.name} after ${steps.model.date}`,
    columns: [
      "Firm",
      "In the scenario",
      "Probability of distress, %",
      steps.worst.sharesOfValue ? "Expected loss, % of value" : "Expected loss, log return in %",
      "Part of the system's loss, points",
    ],
    rows: scenario
      ? shown.map((j) => [
          scenario.affected[j],
          scenario.firms.includes(scenario.affected[j]) ? "yes" : "",
          fixed(100 * scenario.distressProbabilities[j], 0),
          fixed(-100 * scenario.expectedReturns[j], 1),
          fixed(-100 * scenario.fijdContributions[j], 2),
        ])
      : [],
    notes: [
      scenarioInWords(steps),
      `Firms are added one at a time while the probability stays at ${percent(steps.data.settings.plausible, 1)} or more, so a somewhat worse set may exist. The figures are ${steps.worst.method === "simulation" ? "simulated" : "integrated, not simulated"}, and show what goes together, not what causes what.${shown.length < order.length ? ` The ${order.length - shown.length} firms with the smallest parts are not listed.` : ""}`,
    ],
    basis: [basisOf(steps, SYSTEM, steps.worst)],
  });
}
