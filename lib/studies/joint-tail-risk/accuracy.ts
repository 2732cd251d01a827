/** The cLLN beside the exact integral and plain simulation. */

import { type DefaultRiskOptions, type JointDefaultRisk, jointDefaultRisk } from "../../measures/default/joint-risk.js";
import { copulaAmong } from "../../measures/default/subset.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { defineJob } from "../../runtime/job.js";
import { runJobs } from "../../runtime/pool.js";
import type { RunOptions } from "../../runtime/progress.js";
import type { Models, RiskLine } from "./models.js";

const methodJob = defineJob(import.meta.url, function byMethod(options: DefaultRiskOptions) {
  return jointDefaultRisk(options);
});

export interface AccuracyRow {
  readonly portfolio: string;
  readonly firms: number;
  readonly atLeast: number;
  readonly clln: JointDefaultRisk;
  /** The cLLN with the continuity correction. */
  readonly corrected: JointDefaultRisk;
  readonly exact: JointDefaultRisk;
  readonly simulation: JointDefaultRisk;
}

export interface Accuracy {
  readonly paths: number;
  readonly rows: readonly AccuracyRow[];
}

/** Each of the like firms has this default probability. */
export const LIKE_PROBABILITY: number = 0.02;
const METHODS = [
  { method: "clln" },
  { method: "clln", continuityCorrection: true },
  { method: "exact" },
  { method: "simulation" },
] as const;

type Measured = Models & { readonly risks: readonly RiskLine[] };

type Case = readonly [
  label: string,
  options: DefaultRiskOptions & { readonly atLeast: number; readonly probabilities: readonly number[] },
];

/** The weeks of the median and of the highest joint risk. A case is an actual week: of two middle ones, the riskier. */
function weeksOf({ sample, blocks: [fit], risks: [{ history }] }: Measured): Case[] {
  const risk = history.risk.column("joint");
  const order = range(0, risk.length)
    .filter((d) => isPresent(risk[d]))
    .sort((a, b) => risk[a] - risk[b]);
  const regular = order.filter((d) => !history.addedDates.includes(history.risk.dates[d]));
  const median = regular[regular.length >> 1] ?? order[order.length >> 1];
  return Object.entries({ median, worst: order[order.length - 1] }).map(([kind, d]) => {
    const date = history.risk.dates[d];
    const t = sample.returns.dates.indexOf(date);
    const present = sample.probabilities.names.filter((name) => isPresent(sample.probabilities.column(name)[t]));
    const probabilities = present.map((name) => sample.probabilities.column(name)[t]);
    const label = `${sample.size === "small" ? "Small sample" : "Large panel"}, ${kind} week (${date})`;
    return [
      label,
      {
        ...copulaAmong(fit.copulaAt(t + 1), present),
        probabilities,
        atLeast: Math.min(sample.atLeast, present.length),
      },
    ];
  });
}

/** For two weeks of each sample, and for 10, 60 and 300 like firms under the large panel's last copula. */
export async function accuracy(
  { small, large }: Record<"small" | "large", Measured>,
  options: RunOptions = {},
): Promise<Accuracy> {
  const { full, seed } = large.sample.settings;
  const { nu, gamma, loadings } = large.blocks[0].copula;
  const alike = [10, 60, 300].map(
    (n): Case => [
      "Identical firms",
      {
        probabilities: range(0, n).map(() => LIKE_PROBABILITY),
        loadings: loadings[0],
        gamma: gamma[0],
        nu,
        atLeast: n / 10,
      },
    ],
  );
  const cases = [...weeksOf(small), ...weeksOf(large), ...alike];
  const paths = full ? 500_000 : 100_000;
  const jobs = cases.flatMap(([, given]) => METHODS.map((method) => ({ ...given, ...method, paths, seed })));
  const results = await runJobs(methodJob, jobs, { label: "Three methods", ...options });
  const rows = cases.map(([portfolio, { probabilities, atLeast }], k) => {
    const [clln, corrected, exact, simulation] = results.slice(METHODS.length * k);
    return { portfolio, firms: probabilities.length, atLeast, clln, corrected, exact, simulation };
  });
  return { paths, rows };
}
