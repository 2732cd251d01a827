import { invertPositiveDefinite, type Rows, submatrix } from "../../numerics/linear-algebra.js";
import { dot, isPresent, range, sum } from "../../numerics/vectors.js";
import { checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { criteriaOf, type Fit, named } from "../../statistics/fit.js";
import { requireRows } from "../../statistics/screening.js";
import { withRecipe } from "../recipe.js";
import { prepareUniforms, sharedRows, type Uniforms } from "../uniform-columns.js";
import { type GaussianCopula, gaussianCopula, gaussianDensity } from "./copula.js";

export interface GaussianCopulaFit extends Fit {
  readonly copula: GaussianCopula;
}

const LEAST_ROWS = 20;
const MOST_STEPS = 500;
const SETTLED = 1e-7;

/** The rows on which the same variables are present, with the sums of their products. */
interface Pattern {
  readonly present: readonly number[];
  readonly count: number;
  readonly products: Rows;
}

function patternsOf(rows: readonly Float64Array[]): Pattern[] {
  const alike = new Map<string, Float64Array[]>();
  for (const row of rows) {
    const key = Array.from(row, isPresent).join();
    const own = alike.get(key) ?? [];
    own.push(row);
    alike.set(key, own);
  }
  return [...alike.values()].map((own) => {
    const present = range(0, own[0].length).filter((i) => isPresent(own[0][i]));
    const columns = present.map((i) => Float64Array.from(own, (row) => row[i]));
    return { present, count: own.length, products: columns.map((a) => columns.map((b) => dot(a, b))) };
  });
}

function inverseOf(matrix: Rows): number[][] {
  const inverse = invertPositiveDefinite(matrix);
  if (inverse) return inverse;
  throw new InputError(
    "The correlations are singular: one variable is a mix of others, or they share too few observations. Fit a factor copula instead.",
  );
}

/** One step of EM for the covariance of normal vectors with mean zero. Absent values are regressed on those present. */
function expectedCovariance(covariance: Rows, patterns: readonly Pattern[]): number[][] {
  const rows = sum(patterns.map(({ count }) => count));
  const next = covariance.map((row) => row.map(() => 0));
  for (const { present, count, products } of patterns) {
    const places = covariance.map((_, i) => present.indexOf(i));
    const inverse = places.includes(-1) ? inverseOf(submatrix(covariance, present)) : [];
    const shared = covariance.map((row) => present.map((j) => row[j]));
    const weights = shared.map((own, i) => (places[i] < 0 ? inverse.map((row) => dot(row, own)) : []));
    const withPresent = places.map((place, i) => products[place] ?? products.map((row) => dot(row, weights[i])));
    for (const [i, row] of next.entries()) {
      for (const [j, place] of places.entries()) {
        const unexplained = place < 0 && places[i] < 0 ? covariance[i][j] - dot(shared[i], weights[j]) : 0;
        row[j] += ((place < 0 ? dot(withPresent[i], weights[j]) : withPresent[i][place]) + count * unexplained) / rows;
      }
    }
  }
  return next;
}

/**
 * Fits the Gaussian copula with a full correlation matrix, which it estimates by the correlations of the normal scores
 * Φ⁻¹(u). For ranks that is as efficient as maximum likelihood (Klaassen and Wellner 1997). The standard errors are (1
 * − ρ²)/√n, and missing values are handled by the expectation–maximisation algorithm. It needs more dates than firms,
 * and has no options.
 *
 * It returns a fit with the `copula`, the `parameters` and their `standardErrors`, the `logLikelihood`, and the
 * information criteria `aic` and `bic`.
 *
 * @example
 * // The true correlations of A with the others are 0.72, 0.63 and 0.54.
 * const fit = fitGaussianCopula(toyBanks({ days: 5000 }).uniforms);
 * console.log(fit.copula.correlations[0].slice(1)); // → 0.72, 0.64, 0.54
 */
export function fitGaussianCopula(
  uniforms: Uniforms,
  options: Readonly<Record<string, never>> = {},
): GaussianCopulaFit {
  checkOptions("fitGaussianCopula", options, []);
  const data = prepareUniforms(uniforms, LEAST_ROWS, "a full Gaussian copula");
  const { names, scores } = data;
  if (names.length < 2) throw new InputError("A copula needs at least 2 variables.");
  const rows = sharedRows(scores).map((t) => Float64Array.from(scores, (column) => column[t]));
  if (rows.length <= names.length) {
    throw new InputError(
      `A full Gaussian copula of ${names.length} variables needs at least ${names.length + 1} observations, but there are ${rows.length}. A factor copula can have more variables than observations.`,
    );
  }
  const pairs = names.flatMap((_, i) => range(i + 1, names.length).map((j) => [i, j]));
  const overlaps = pairs.map(([i, j]) => {
    const count = rows.reduce((total, row) => total + Number(isPresent(row[i] + row[j])), 0);
    requireRows(`The pair of "${names[i]}" and "${names[j]}"`, count, LEAST_ROWS, "a full Gaussian copula");
    return count;
  });

  const patterns = patternsOf(rows);
  let covariance: Rows = names.map((_, i) => names.map((_, j) => Number(i === j)));
  let converged = false;
  for (let step = 0; step < MOST_STEPS && !converged; step++) {
    const before = covariance;
    covariance = expectedCovariance(before, patterns);
    converged = covariance.every((row, i) => row.every((value, j) => Math.abs(value - before[i][j]) < SETTLED));
  }
  inverseOf(covariance);
  const correlations = covariance.map((row, i) =>
    row.map((value, j) => (value + covariance[j][i]) / (2 * Math.sqrt(row[i] * covariance[j][j]))),
  );
  const keys = pairs.map(([i, j]) => `${names[i]}, ${names[j]}: rho`);
  const values = pairs.map(([i, j]) => correlations[i][j]);
  const errors = values.map((rho, k) => (1 - rho * rho) / Math.sqrt(overlaps[k]));
  const fit = frozen({
    description: "Gaussian copula with a full correlation matrix",
    copula: gaussianCopula({ names, correlations }),
    parameters: named(keys, values),
    standardErrors: named(keys, errors),
    ...criteriaOf(sum(rows.map(gaussianDensity(correlations))), pairs.length, rows.length),
    converged,
    ...provenanceOf(data, {
      warnings: converged ? [] : ["Full Gaussian copula: EM for the missing values did not converge."],
    }),
  });
  return withRecipe("gaussian", options, fit);
}
