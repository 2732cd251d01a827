import type { Forecast } from "../../forecast/forecast.js";
import { dot, mean } from "../../numerics/vectors.js";
import { checkChoice, checkOptions } from "../../runtime/checks.js";
import { resultOf } from "../../runtime/kinds.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { centred } from "../../statistics/moments.js";
import { differenceOf, pooledQuantile, type Simulated, sampleQuantile } from "../../statistics/simulated.js";
import { inBatches } from "../batches.js";
import { byName, measuresOf } from "../entry.js";
import { type InShares, markOf } from "../value.js";
import { systemOf, TAIL_OPTIONS, type TailOptions, tailOf } from "./system.js";

export interface CoVaROptions extends TailOptions {
  /**
   * What the firm's distress means. Its loss is "at" its value at risk, which is the default (Adrian and Brunnermeier
   * 2016), or "beyond" it (Girardi and Ergün 2013).
   */
  readonly condition?: "at" | "beyond";
}

/** Losses, as positive numbers in the units of the returns, or as shares of value where that was asked. */
export interface CoVaR extends Provenance, InShares {
  readonly level: number;
  /** The system's value at risk, given nothing. */
  readonly valueAtRisk: Simulated;
  /** By firm: the system's value at risk while the firm is in distress. */
  readonly coVaR: Readonly<Record<string, Simulated>>;
  /** By firm: that, less the same while the firm is at its median. */
  readonly deltaCoVaR: Readonly<Record<string, Simulated>>;
}

/** The system's losses on the paths where the firm's lie between two values, and the firm's own. */
function between(firm: Float64Array, system: Float64Array, from: number, to: number): [Float64Array, Float64Array] {
  const paths: number[] = [];
  for (let i = 0; i < firm.length; i++) if (firm[i] >= from && firm[i] <= to) paths.push(i);
  return [Float64Array.from(paths, (i) => system[i]), Float64Array.from(paths, (i) => firm[i])];
}

/**
 * No path has the firm exactly at a quantile. So take those within `reach` of it in probability, and move each along
 * their regression line to the quantile itself. That is exact for normal returns, and of second order otherwise.
 */
function atQuantile(
  firm: Float64Array,
  sorted: Float64Array,
  system: Float64Array,
  at: number,
  reach: number,
): Float64Array {
  const [from, centre, to] = [at - reach, at, at + reach].map((p) => sampleQuantile(sorted, p));
  const [near, own] = between(firm, system, from, to);
  const deviations = centred(own);
  const spread = dot(deviations, deviations);
  // As shares of value, all these paths may be at the bound on gains, or at a total loss.
  const slope = spread > 1e-24 ? dot(deviations, near) / spread : 0;
  const average = mean(own);
  return near.map((loss, i) => loss + slope * (centre - average - deviations[i]));
}

/**
 * Simulates the conditional value at risk (CoVaR) of Adrian and Brunnermeier (2016), which is the system's value at
 * risk while one firm is in distress. ΔCoVaR is that, less the same while the firm is at its median. The system is the
 * firms' portfolio, or the series that `market` names.
 *
 * The result has `coVaR` and `deltaCoVaR` by firm, and the system's unconditional `valueAtRisk`. Each is a positive
 * loss in the units of the returns, given as a `value` with its simulation's `standardError`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, gaussianCopula({ names: ["A", "B"], correlations: [[1, 0.5], [0.5, 1]] }));
 * const { deltaCoVaR } = await coVaR(forecast, { market: "B", paths: 400_000 });
 * // For normal returns, ΔCoVaR at 95% is 1.645 × 0.5 = 0.82 times the system's volatility, up to simulation error.
 * console.log(deltaCoVaR.A.value / forecast.margin("B").volatility); // → 0.80
 */
export async function coVaR(forecast: Forecast, options: CoVaROptions = {}): Promise<CoVaR> {
  checkOptions("coVaR", options, [...TAIL_OPTIONS, "condition"]);
  const { firms, split } = systemOf("coVaR", forecast, options);
  const { level, paths, rule, losses } = tailOf(forecast, options, 2, 100_000);
  const isAt = checkChoice("condition", options.condition ?? "at", ["at", "beyond"]) === "at";
  const reach = (1 - level) / 2;

  const batches = await inBatches("CoVaR", { ...options, paths }, (batch) => {
    const { firms: own, system } = split(losses(batch));
    const given = own.map((firm) => {
      const sorted = firm.toSorted();
      const distressed = isAt
        ? atQuantile(firm, sorted, system, level, reach)
        : between(firm, system, sampleQuantile(sorted, level), Infinity)[0];
      return { distressed, usual: atQuantile(firm, sorted, system, 0.5, reach) };
    });
    return { system, given };
  });
  const quantiles = (state: "distressed" | "usual"): Simulated[] =>
    firms.map((_, j) =>
      pooledQuantile(
        batches.map(({ given }) => given[j][state]),
        level,
      ),
    );
  const [distressed, usual] = [quantiles("distressed"), quantiles("usual")];
  return resultOf("coVaR", {
    level,
    valueAtRisk: pooledQuantile(
      batches.map(({ system }) => system),
      level,
    ),
    coVaR: byName(firms, (j) => distressed[j]),
    deltaCoVaR: byName(firms, (j) => differenceOf(distressed[j], usual[j])),
    ...markOf(rule),
    ...provenanceOf(forecast),
  });
}

export const COVAR = measuresOf(coVaR)("coVaR", "CoVaR", (result) => result.coVaR);
export const DELTA_COVAR = measuresOf(coVaR)("deltaCoVaR", "ΔCoVaR", (result) => result.deltaCoVaR);
