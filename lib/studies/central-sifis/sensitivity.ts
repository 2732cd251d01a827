/** The answer under other degrees of freedom, and the level of risk over a month. */
import type { PoolOptions } from "../../runtime/pool.js";
import type { RunOptions } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { averageOf, differenceOf, type Simulated } from "../../statistics/simulated.js";
import { mean } from "../../statistics/summaries.js";
import { modelOf } from "./model.js";
import { VAR_99 } from "./rankings.js";
import { LEAST_PATHS, pathsOf } from "./settings.js";
import { type Analysis, reading, type Sensitivity, simulateRisks } from "./steps.js";

type Results = Pick<Analysis, "settings" | "data" | "years" | "margins" | "conditional" | "risks">;

const FIXED_NUS = [3, 4, 5, 6];
/** In trading days. */
export const MONTH: number = 22;

/** A month costs 22 times a day, so only so many conditioning banks stand for a year's average. */
export const TYPICAL_BANKS: number = 2;

/** The fits whose value at risk is nearest to the year's average, or all of them with `full`. */
function typicalFits({ settings, conditional, risks }: Results): Results["conditional"] {
  if (settings.full) return conditional;
  return conditional.map((fits, y) => {
    const levels = risks[y].map((risk) => VAR_99(risk).value);
    const distances = levels.map((level) => Math.abs(level - mean(levels)));
    const nearest = [...fits.keys()].sort((i, j) => distances[i] - distances[j]);
    return nearest.slice(0, TYPICAL_BANKS).map((i) => fits[i]);
  });
}

/** Losses are measured from the median, which takes out the drift that a year's mean return would add. */
async function monthlyRisk(results: Results, options: PoolOptions): Promise<Simulated[][]> {
  const { settings } = results;
  const conditional = typicalFits(results);
  const paths = Math.max(LEAST_PATHS, Math.ceil(pathsOf(settings) / 2));
  const draws = { horizon: MONTH, paths, seed: settings.seed, levels: [0.95, 0.99, 0.5] };
  const risks = await simulateRisks({ ...results, conditional }, draws, options);
  return risks.map((own) =>
    [0, 1].map((l) => averageOf(own.map(({ valueAtRisk }) => differenceOf(valueAtRisk[l], valueAtRisk[2])))),
  );
}

/**
 * Repeats the conditional fits and their risks with ν fixed at 3, 4, 5 and 6, and with ν estimated. For the
 * replication it also simulates the value at risk over 22 days. The options are `threads`, `signal` and `onProgress`.
 *
 * @example
 * const analysis = { ...results, sensitivity: await sifiStudy.sensitivity(results) };
 * display(sifiStudy.sensitivityExhibits(analysis));
 */
export async function sensitivity(results: Results, options: PoolOptions = {}): Promise<Sensitivity> {
  const { settings, data, conditional, risks } = results;
  const model = modelOf(conditional);
  const own = model.nu;
  const fixed = [...new Set([...FIXED_NUS, ...(own === "estimated" ? [] : [own])])].sort((a, b) => a - b);
  const steps = [...fixed, "estimated" as const].map(
    (nu) => async (run: RunOptions) =>
      nu === own ? { conditional, risks } : reading(results, { ...settings, ...model, nu }, { ...options, ...run }),
  );
  const [byNu, monthly] = await together("Sensitivity", options, [
    (run) => together("Degrees of freedom", { ...options, ...run }, steps),
    async (run) => (data.isReplication ? monthlyRisk(results, { ...options, ...run }) : undefined),
  ]);
  return { byNu, monthly };
}
