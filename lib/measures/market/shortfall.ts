/** What each firm is expected to lose when the system does badly. */
import type { Forecast } from "../../forecast/forecast.js";
import { sum } from "../../numerics/vectors.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { counted, percent, quoted } from "../../runtime/text.js";
import { pooledQuantile, ratioOf, type Simulated } from "../../statistics/simulated.js";
import { BATCHES, inBatches } from "../batches.js";
import {
  byFirm,
  SYSTEM_OPTIONS,
  type SystemOptions,
  systemOf,
  TAIL_OPTIONS,
  type TailOptions,
  tailOf,
} from "./system.js";

/** Losses, as positive numbers in the units of the returns. */
export interface MarginalShortfall extends Provenance {
  readonly level: number;
  /** Of the system. */
  readonly valueAtRisk: Simulated;
  readonly expectedShortfall: Simulated;
  /** By firm: its expected loss while the system's is beyond its value at risk. */
  readonly mes: Readonly<Record<string, Simulated>>;
}

/** The sum of a column over some paths. */
function totalOver(paths: readonly number[], column: Float64Array): number {
  return paths.reduce((total, path) => total + column[path], 0);
}

function pathsWhere(column: Float64Array, test: (value: number) => boolean): number[] {
  return Array.from(column.keys()).filter((path) => test(column[path]));
}

/**
 * MES (Acharya, Pedersen, Philippon and Richardson, 2017), from 100,000 paths by default. Where the system is a
 * portfolio, the firms' weighted values sum to its expected shortfall.
 */
export async function marginalExpectedShortfall(
  forecast: Forecast,
  options: TailOptions = {},
): Promise<MarginalShortfall> {
  checkOptions("marginalExpectedShortfall", options, TAIL_OPTIONS);
  const { firms, split } = systemOf("marginalExpectedShortfall", forecast, options);
  const { level, paths, losses } = tailOf(options, 1, 100_000);
  const batches = await inBatches("Marginal expected shortfall", { ...options, paths }, (batch) => {
    const { firms: own, system } = split(losses(forecast.simulate({ ...batch, horizon: options.horizon })));
    const count = Math.round((1 - level) * system.length);
    const least = system.toSorted()[system.length - count];
    const worst = pathsWhere(system, (loss) => loss >= least);
    return { system, count: worst.length, totals: [...own, system].map((column) => totalOver(worst, column)) };
  });
  const counts = batches.map(({ count }) => count);
  const average = (j: number): Simulated =>
    ratioOf(
      batches.map(({ totals }) => totals[j]),
      counts,
    );
  return frozen({
    level,
    valueAtRisk: pooledQuantile(
      batches.map(({ system }) => system),
      level,
    ),
    expectedShortfall: average(firms.length),
    mes: byFirm(firms, average),
    ...provenanceOf(forecast),
  });
}

export interface CrashOptions extends SystemOptions {
  /** The share of its value that the system loses in a crash; 0.1 by default, within a `horizon` of 22 rows. */
  readonly crash?: number;
  /** How the log returns are written: 1% is 0.01 in "decimal", the default, and 1 in "percent". */
  readonly units?: "decimal" | "percent";
}

export const CRASH_OPTIONS: readonly string[] = [...SYSTEM_OPTIONS, "crash", "units"];

export interface LongRunMes extends Provenance {
  readonly crash: number;
  readonly horizon: number;
  readonly crashProbability: Simulated;
  /** By firm: the share of its value that it is expected to lose in a crash. NaN, with a warning, if too few paths crash. */
  readonly lrmes: Readonly<Record<string, Simulated>>;
}

const FEWEST_CRASHES = 50;
/** A typical firm's log return has no volatility as high as this, unless it is in percent. */
const IMPLAUSIBLE_VOLATILITY = 0.4;

function scaleOf(forecast: Forecast, units: CrashOptions["units"]): number {
  if (units !== undefined) return checkChoice("units", units, ["decimal", "percent"]) === "percent" ? 0.01 : 1;
  const volatilities = forecast.names.map((name) => forecast.margin(name).volatility).sort((a, b) => a - b);
  const median = volatilities[volatilities.length >> 1];
  if (median < IMPLAUSIBLE_VOLATILITY) return 1;
  throw new InputError(
    `The typical volatility is ${median.toPrecision(3)}, so the returns seem to be in percent. Say which, with units: "percent" or "decimal".`,
  );
}

/**
 * Long-run MES (Brownlees and Engle, 2017): −E[firm's return | system's return < −crash], for simple returns over the
 * horizon. The forecast must be of log returns. It takes 20,000 paths by default.
 */
export async function longRunMes(forecast: Forecast, options: CrashOptions = {}): Promise<LongRunMes> {
  checkOptions("longRunMes", options, CRASH_OPTIONS);
  const { firms, split } = systemOf("longRunMes", forecast, options);
  const { crash = 0.1 } = options;
  if (!(crash > 0 && crash < 1))
    throw new InputError(`crash must be a share between 0 and 1, such as 0.1, not ${crash}.`);
  const horizon = checkInteger("horizon", options.horizon ?? 22, 1);
  const paths = checkInteger("paths", options.paths ?? 20_000, 5 * BATCHES * BATCHES);
  const scale = scaleOf(forecast, options.units);

  const batches = await inBatches("Long-run MES", { ...options, paths }, (batch) => {
    const losses = forecast.simulate({ ...batch, horizon }).map((sums) => sums.map((sum) => -Math.expm1(scale * sum)));
    const { firms: own, system } = split(losses);
    const crashes = pathsWhere(system, (loss) => loss > crash);
    return { size: system.length, count: crashes.length, totals: own.map((column) => totalOver(crashes, column)) };
  });
  const counts = batches.map(({ count }) => count);
  const isKnown = sum(counts) >= FEWEST_CRASHES;
  const lrmes = byFirm(firms, (j) =>
    ratioOf(
      batches.map(({ totals }) => (isKnown ? totals[j] : NaN)),
      counts,
    ),
  );
  const unsteady = isKnown ? firms.filter((name) => !(lrmes[name].standardError < 0.05)) : [];
  const warnings = [
    ...(isKnown
      ? []
      : [
          `The system lost ${percent(crash)} within ${counted(horizon, "row")} on only ${sum(counts)} of ${counted(paths, "path")}, so long-run MES is missing. It needs ${FEWEST_CRASHES}: raise paths or horizon, or lower crash.`,
        ]),
    ...(unsteady.length > 0
      ? [
          `A few explosive paths dominate the long-run MES of ${quoted(unsteady)}, whose simulation error exceeds 5 points.`,
        ]
      : []),
  ];
  return frozen({
    crash,
    horizon,
    crashProbability: ratioOf(
      counts,
      batches.map(({ size }) => size),
    ),
    lrmes,
    ...provenanceOf(forecast, { warnings }),
  });
}
