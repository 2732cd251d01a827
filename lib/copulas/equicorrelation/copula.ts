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
  /** Each variable's ρ. Two variables' normal parts have the correlation ρᵢρⱼ. */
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
 * The copula of γᵢW + √W·(ρᵢκ + √(1 − ρᵢ²)·εᵢ), with κ and ε standard normal and W inverse gamma. Its common
 * factor is κ. Lucas, Schwaab and Zhang (2017), Eq. 12.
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
