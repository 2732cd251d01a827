import { oneEach } from "../../distributions/parameters.js";
import { isPresent } from "../../numerics/vectors.js";
import { checkOptions, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { factorScores } from "../draws.js";
import {
  type CheckedShape,
  checkShape,
  type GhstFamilyCopula,
  type GhstShape,
  ghstFamilyCopula,
} from "../ghst/copula.js";
import { BlockRow } from "./blocks.js";

export interface EquicorrelationSpec extends GhstShape {
  /** Each variable's loading ρ, between −1 and 1. The normal parts of two variables have the correlation ρᵢρⱼ. */
  readonly loadings: Numbers;
}

export type EquicorrelationCopula = GhstFamilyCopula<EquicorrelationSpec> &
  CheckedShape & { readonly loadings: readonly number[] };

export function checkLoadings(given: number | Numbers, count: number): number[] {
  const loadings = oneEach("loadings", given, count);
  const outside = loadings.find((rho) => Math.abs(rho) >= 1);
  if (outside === undefined) return loadings;
  throw new InputError(`A loading must lie strictly between −1 and 1, not at ${outside}.`);
}

/**
 * Builds the one-factor generalised hyperbolic (GH) skewed t copula of Lucas, Schwaab and Zhang (2017), Eq. 12, from
 * given parameters. It is the copula of
 *
 * γᵢW + √W·(ρᵢκ + √(1 − ρᵢ²)·εᵢ),
 *
 * where the common factor κ and the errors εᵢ are standard normal, and W is inverse gamma with shape and scale ν/2. The
 * copula has `logPdf` and `simulate`, and `jointForecast` takes it.
 *
 * @example
 * const draws = equicorrelationCopula({ loadings: [0.8, 0.8], nu: 8, gamma: 0 }).simulate(5000);
 * // Without skewness, Kendall's τ is (2/π)·asin(0.8 × 0.8) = 0.44.
 * console.log(kendallTau(draws.map(([u]) => u), draws.map(([, v]) => v))); // → 0.45
 */
export function equicorrelationCopula(spec: EquicorrelationSpec): EquicorrelationCopula {
  checkOptions("equicorrelationCopula", spec, ["loadings", "gamma", "nu", "names"]);
  if (!(spec.loadings?.length > 0)) throw new InputError("loadings must be a list, with one for each variable.");
  const loadings = checkLoadings(spec.loadings, spec.loadings.length);
  const shape = checkShape(spec, loadings.length);
  return ghstFamilyCopula(
    "equicorrelation",
    { loadings, ...shape },
    {
      shocks: loadings.length + 1,
      jointLogPdf(x) {
        const row = new BlockRow(shape.nu, shape.gamma);
        row.loadings.set(loadings);
        row.counts.set(x.map((value) => Number(isPresent(value))));
        row.sums.set(x.map((value) => value || 0));
        row.squares.set(x.map((value) => value * value || 0));
        return row.logPdf();
      },
      mix(normals, factorAt) {
        const factor = factorScores(normals[loadings.length], factorAt);
        return loadings.map((rho, i) => {
          const [own, rest, mixed] = [normals[i], Math.sqrt(1 - rho * rho), new Float64Array(factor.length)];
          for (let k = 0; k < mixed.length; k++) mixed[k] = rho * factor[k] + rest * own[k];
          return mixed;
        });
      },
    },
  );
}
