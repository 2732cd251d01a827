/** A series seen through a score-driven GH skewed t with fixed parameters. */
import { ghst, normalScoreToGhst } from "../../distributions/ghst.js";
import { normalQuantile } from "../../distributions/normal.js";
import { seededRandom } from "../../numerics/random.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import { type NamedSeries, readSeries, type Series } from "../../panel/series.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { capitalised, counted, percent } from "../../runtime/text.js";
import type { AheadOptions } from "../garch/filter.js";
import { inside, UNIFORM_MARGIN } from "../garch/innovations.js";
import type { Margin } from "../margin.js";
import { LEAST_VOLATILITY } from "./estimate.js";
import { type GhstMarginModel, GhstRecursion } from "./recursion.js";

export interface GhstMarginFilter extends Margin {
  readonly model: GhstMarginModel;
  /** From the row after the last. Each volatility is exp(E[log σ]), as E[σ²] need not exist under skewness. */
  forecast(horizon: number): { readonly means: readonly number[]; readonly volatilities: readonly number[] };
  /** Paths of returns after the last row, as [path][step]. */
  simulate(horizon: number, options?: { readonly paths?: number; readonly seed?: number }): number[][];
  extend(rows: Series, options?: AheadOptions): GhstMarginFilter;
}

function refuseRegressors({ regressors }: AheadOptions): void {
  if (Object.keys(regressors ?? {}).length > 0) throw new InputError("The GH skewed t margin has no regressors.");
}

function checkModel({ mu, omega, A, B, C, nu, gamma, floor }: GhstMarginModel): void {
  if ([mu, omega, A, B, C, nu, gamma, floor].every(Number.isFinite) && nu > 4 && Math.abs(B) < 1) return;
  throw new InputError("A GH skewed t margin needs finite mu, omega, A, C, gamma and floor, B below 1 and nu above 4.");
}

/** Runs a model over a series, without fitting. */
export function filterGhstMargin(model: GhstMarginModel, series: NamedSeries): GhstMarginFilter {
  checkModel(model);
  const { name, values } = series;
  const { mu, nu, gamma } = model;
  const recursion = new GhstRecursion(model);
  const { stretch, shift } = recursion;
  const { logPdf, cdf, quantile } = ghst({ nu, gamma, location: -shift / stretch, scale: 1 / stretch });

  const [means, volatilities, residuals, uniforms] = range(0, 4).map(() => new Array<number>(values.length).fill(NaN));
  const { first, last } = coverageOf(values);
  let [state, moved, floored] = [model.omega, 0, 0];
  for (let t = Math.max(0, first); t < values.length; t++) {
    const volatility = Math.exp(state / 2);
    if (t <= last) [means[t], volatilities[t]] = [mu, volatility];
    if (isPresent(values[t])) {
      residuals[t] = (values[t] - mu) / volatility;
      const probability = cdf(residuals[t]);
      uniforms[t] = inside(probability);
      if (uniforms[t] !== probability) moved++;
      if (state === model.floor) floored++;
    }
    state = recursion.next(state, residuals[t]);
  }
  const warnings = [
    moved > 0 &&
      `${capitalised(name)} has ${counted(moved, "value")} too extreme for the model, with uniforms set ${UNIFORM_MARGIN} from 0 or 1.`,
    floored > 0 &&
      `On ${counted(floored, "row")} the volatility of ${name} is held at its floor, ${percent(LEAST_VOLATILITY)} of the fitted series' standard deviation.`,
  ].filter((warning) => warning !== false);

  let toGhst: ((score: number) => number) | undefined;
  const innovationAt = (u: number): number => {
    toGhst ??= normalScoreToGhst(nu, gamma);
    return (toGhst(normalQuantile(inside(u))) - shift) / stretch;
  };
  const propagate: Margin["propagate"] = (draws, options = {}) => {
    checkOptions("propagate", options, ["horizon", "from", "out", "regressors"]);
    refuseRegressors(options);
    const { horizon = 1, from = "innovations", out = new Float64Array(draws.length) } = options;
    if (draws.length % checkInteger("horizon", horizon, 1) !== 0 || out.length !== draws.length) {
      throw new InputError(`${draws.length} draws must make whole paths of ${horizon} steps, and fill out.`);
    }
    const areUniforms = checkChoice("from", from, ["innovations", "uniforms"]) === "uniforms";
    for (let i = 0, f = state; i < draws.length; i++) {
      if (!Number.isFinite(draws[i])) throw new InputError(`Draw ${i + 1} is ${draws[i]}, not a finite number.`);
      const z = areUniforms ? innovationAt(draws[i]) : draws[i];
      out[i] = mu + Math.exp(f / 2) * z;
      f = (i + 1) % horizon === 0 ? state : recursion.next(f, z);
    }
    return out;
  };

  const filter: GhstMarginFilter = {
    model,
    values: Array.from(values),
    means,
    volatilities,
    residuals,
    uniforms,
    distribution: { logPdf, cdf, quantile },
    ...provenanceOf(series, { warnings }),
    propagate,
    forecast(horizon) {
      const drift = recursion.meanNews();
      const path = [state];
      while (path.length < checkInteger("horizon", horizon, 1))
        path.push(recursion.next(path[path.length - 1], NaN) + drift);
      return frozen({ means: path.map(() => mu), volatilities: path.map((f) => Math.exp(f / 2)) });
    },
    simulate(horizon, options = {}) {
      checkOptions("simulate", options, ["paths", "seed"]);
      const paths = checkInteger("paths", options.paths ?? 1, 1);
      const draws = new Float64Array(paths * checkInteger("horizon", horizon, 1)).map(
        seededRandom(options.seed ?? 1).uniform,
      );
      propagate(draws, { horizon, from: "uniforms", out: draws });
      return range(0, paths).map((path) => Array.from(draws.subarray(path * horizon, (path + 1) * horizon)));
    },
    extend(rows, options = {}) {
      checkOptions("extend", options, ["regressors"]);
      refuseRegressors(options);
      const added = readSeries(rows, "the new rows");
      const joined = Float64Array.from([...values, ...added.values]);
      return filterGhstMargin(model, { name, values: joined, ...provenanceOf(series, added) });
    },
  };
  return frozen(filter);
}
