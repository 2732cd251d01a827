/** A stand-in for financial firms' weekly returns: known score-driven margins, tied by a known one-block copula. */
import {
  type EquicorrelationModel,
  filterEquicorrelation,
  simulateEquicorrelation,
} from "../copulas/equicorrelation/filter.js";
import { filterGhstMargin } from "../margins/ghst/filter.js";
import { range } from "../numerics/vectors.js";
import { dateOfDay, dayNumber } from "../panel/dates.js";
import type { Column, Panel } from "../panel/panel.js";
import { readSeries } from "../panel/series.js";
import { simulatedPanel } from "./load.js";

export interface FirmTruth {
  readonly parameters: Readonly<Record<"A" | "B" | "omega" | "nu" | "gamma", number>>;
  /** How many firms' score moves the correlation. A is the truth only for all of them together. */
  readonly firms: number;
  /** The correlation of any two firms, by date. */
  readonly correlation: Readonly<Record<string, number>>;
}

const PARAMETERS = { A: 0.06, B: 0.97, omega: 0.6, nu: 15, gamma: -0.3 };
/** With this much leverage, a few common falls start a crisis. */
const MARGIN = { kind: "ghst", mu: 0, A: 0.04, B: 0.98, C: 0.1, nu: 9, gamma: -0.2, floor: -20 } as const;
const [FIRST_WEEK, WEEKS] = ["1999-01-08", 762];

/** Every fourth firm outside `complete` lists late. */
export function simulateFirms(
  seed: number,
  names: readonly string[],
  complete: readonly string[],
): { returns: Panel; truth: FirmTruth } {
  const { omega, gamma } = PARAMETERS;
  const model: EquicorrelationModel = {
    kind: "equicorrelation",
    names,
    blocks: ["all"],
    blockOf: names.map(() => 0),
    ...PARAMETERS,
    omega: [omega],
    gamma: [gamma],
  };
  const uniforms = simulateEquicorrelation(model, WEEKS, { seed });
  const dates = range(0, WEEKS).map((week) => dateOfDay(dayNumber(FIRST_WEEK) + 7 * week));
  const columns = names.map((name, i): Column => {
    const margin = filterGhstMargin({ ...MARGIN, omega: -6.2 + 0.1 * (i % 7) }, readSeries([]));
    const returns = margin.propagate(
      Float64Array.from(uniforms, (row) => row[i]),
      { horizon: WEEKS, from: "uniforms" },
    );
    return [name, returns.fill(NaN, 0, i % 4 === 3 && !complete.includes(name) ? 50 + 4 * i : 0)];
  });
  const path = filterEquicorrelation(model, uniforms).correlation(names[0], names[1]);
  return {
    returns: simulatedPanel("simulated-firms", seed, dates, columns),
    truth: {
      parameters: PARAMETERS,
      firms: names.length,
      correlation: Object.fromEntries(dates.map((date, t) => [date, path[t]])),
    },
  };
}
