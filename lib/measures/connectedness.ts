/** Diebold and Yilmaz's connectedness: who accounts for whose forecast errors. */

import { checkForecast, type Forecast } from "../forecast/forecast.js";
import type { Rows } from "../numerics/linear-algebra.js";
import { dot, mean, sum } from "../numerics/vectors.js";
import { isPanel } from "../panel/panel.js";
import { checkChoice, checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { resultOf } from "../runtime/kinds.js";
import { RUN_OPTIONS } from "../runtime/progress.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { centred } from "../statistics/moments.js";
import { readColumns, type SeriesByName } from "../statistics/series-by-name.js";
import { simulated } from "../statistics/simulated.js";
import { impulseResponses, vectorAutoregression } from "../statistics/vector-autoregression.js";
import { inBatches, type SimulationOptions } from "./batches.js";
import { byName, measuresOf } from "./entry.js";

/** All in percent. It is a matrix that `heatMap` can draw. */
export interface Connectedness extends Provenance {
  readonly names: readonly string[];
  /** The share of row i's forecast error variance that is due to shocks to column j. Each row sums to 100. */
  readonly values: readonly (readonly number[])[];
  /** Row sums without the diagonal. */
  readonly from: readonly number[];
  /** Column sums without the diagonal. */
  readonly to: readonly number[];
  readonly net: readonly number[];
  /** The mean of `from`. */
  readonly total: number;
}

export interface ConnectednessOptions {
  /** The number of lags in the vector autoregression. The default is 4. */
  readonly lags?: number;
  /** The number of periods ahead, so that the moving-average terms from 0 to horizon − 1 count. The default is 10. */
  readonly horizon?: number;
}

/** Shares in proportion to the entries of each row. */
function tableOf(names: readonly string[], parts: Rows): Omit<Connectedness, keyof Provenance> {
  const values = parts.map((row) => row.map((part) => (100 * part) / sum(row)));
  const from = values.map((row, i) => 100 - row[i]);
  const to = values.map((own, j) => sum(values.map((row) => row[j])) - own[j]);
  return { names, values, from, to, net: to.map((given, j) => given - from[j]), total: mean(from) };
}

/**
 * Computes Diebold and Yilmaz's (2012) connectedness: the share of each series' forecast error variance that comes with
 * shocks to each other series. It is the generalised variance decomposition of a vector autoregression, and so does not
 * depend on the order of the series:
 *
 * θᵢⱼ ∝ Σₕ(eᵢ′ΘₕΣeⱼ)²/σⱼⱼ,
 *
 * where Θₕ are the moving-average matrices and Σ is the covariance of the shocks. Give stationary series, such as
 * returns, as a panel or as lists by name. The result is in per cent. It has the matrix of `values`, what each series
 * receives `from` the others and gives `to` them, the `net` difference, and the `total`. It shows no causes, since the
 * shocks are correlated.
 *
 * @example
 * // For two series without dynamics and with the correlation ρ = 0.72, the total is 100·ρ²/(1 + ρ²) = 34.
 * const { total } = connectedness(toyBanks({ days: 2000 }).uniforms.select(["A", "B"]));
 * console.log(total); // → 33.0
 */
export function connectedness(data: SeriesByName, options: ConnectednessOptions = {}): Connectedness {
  checkOptions("connectedness", options, ["lags", "horizon"]);
  const lags = checkInteger("lags", options.lags ?? 4, 0);
  const horizon = checkInteger("horizon", options.horizon ?? 10, 1);
  const columns = readColumns("connectedness", data);
  if (columns.length < 2) throw new InputError("connectedness needs at least 2 series.");
  const model = vectorAutoregression(columns, lags);
  const { covariance } = model;
  const responses = impulseResponses(model, horizon);
  const parts = columns.map((_, i) =>
    covariance.map((shock, j) => sum(responses.map((theta) => dot(theta[i], shock) ** 2)) / shock[j]),
  );
  const warnings = columns
    .filter((_, i) => sum(model.coefficients.map((phi) => phi[i][i])) > 0.98)
    .map(([name]) => `"${name}" is close to a random walk. If it is a price or a spread, pass its logReturns.`);
  const names = columns.map(([name]) => name);
  return resultOf("connectedness", {
    ...tableOf(names, parts),
    ...provenanceOf(isPanel(data) ? data : {}, model, { warnings }),
  });
}

export interface ForecastConnectedness extends Connectedness {
  readonly date: string;
  /** As in the options. */
  readonly form?: ForecastConnectednessOptions["form"];
  /** Of the total, from the simulation alone. */
  readonly standardError: number;
}

export interface ForecastConnectednessOptions extends SimulationOptions {
  /**
   * What each firm's shares are in proportion to: the "squared" correlations, which is the default, or the sizes of the
   * "covariance".
   */
  readonly form?: "squared" | "covariance";
}

/**
 * Computes Diebold and Yilmaz's connectedness in a forecast, after Nguyen, Virbickaitė, Ausín and Galeano (2024), Eq.
 * 15. Each series has only its own lags, and the covariance Σ of the next period's shocks is simulated. The lags then
 * cancel, so that at every horizon the share of firm i's variance that comes with firm j is in proportion to their
 * squared correlation.
 *
 * The result is that of `connectedness`, in per cent, with the `standardError` of its `total`. With `form:
 * "covariance"` the shares are in proportion to |Σᵢⱼ|, as they appear to be in the paper's Tables 5 and 6. That is no
 * decomposition of variance, and gives a volatile firm a large share of every other firm.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecast = jointForecast(margins, gaussianCopula({ names: ["A", "B"], correlations: [[1, 0.5], [0.5, 1]] }));
 * // For two firms with the correlation ρ = 0.5, the total is 100·ρ²/(1 + ρ²) = 20.
 * console.log((await forecastConnectedness(forecast)).total); // → 20.0
 */
export async function forecastConnectedness(
  forecast: Forecast,
  options: ForecastConnectednessOptions = {},
): Promise<ForecastConnectedness> {
  checkOptions("forecastConnectedness", options, ["form", "paths", "seed", ...RUN_OPTIONS]);
  checkForecast("forecastConnectedness", forecast);
  const { names, date } = forecast;
  const form = checkChoice("form", options.form ?? "squared", ["squared", "covariance"]);
  const paths = checkInteger("paths", options.paths ?? 100_000, 2000);
  const batches = await inBatches("Connectedness", { ...options, paths }, (batch) => {
    const errors = forecast.simulate(batch).map(centred);
    return errors.map((x) => errors.map((y) => dot(x, y)));
  });
  const of = (products: Rows): ReturnType<typeof tableOf> =>
    tableOf(
      names,
      products.map((row) =>
        row.map((product, j) => (form === "squared" ? product ** 2 / products[j][j] : Math.abs(product))),
      ),
    );
  const pooled = of(names.map((_, i) => names.map((_, j) => sum(batches.map((products) => products[i][j])))));
  const { standardError } = simulated(
    pooled.total,
    batches.map((products) => of(products).total),
  );
  return resultOf("connectedness", { ...pooled, date, form, standardError, ...provenanceOf(forecast) });
}

const entry = measuresOf(forecastConnectedness);
export const CONNECTEDNESS_MEASURES = [
  entry("connectedness", "Total connectedness", ({ total, standardError }) => ({ value: total, standardError })),
  entry("netConnectedness", "Net connectedness", ({ names, net }) => byName(names, (j) => net[j])),
];
