import { seededRandom } from "../../numerics/random.js";
import { isPresent, range } from "../../numerics/vectors.js";
import { isPanel } from "../../panel/panel.js";
import { readSeries, type Series } from "../../panel/series.js";
import { checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { defineJob } from "../../runtime/job.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { type Remarks, remark, remarksOf } from "../../runtime/remarks.js";
import { counted, quoted } from "../../runtime/text.js";
import { missingRemark, requireDistinctColumns, requireRows, requireVariation } from "../../statistics/screening.js";
import { prepareUniforms, scoreOf, type Uniforms } from "../uniform-columns.js";
import { checkUniformColumn, moveInside } from "../uniforms.js";
import { type Estimate, estimateStatic } from "./estimate-static.js";
import { type Evidence, firmRows } from "./evidence.js";
import { drawMembers, replicationSeeds } from "./simulate.js";
import { type GhstFactor, MOST_LOADING } from "./spec.js";
import { LEAST_FIRMS, LEAST_ROWS, troublesOf } from "./troubles.js";

export interface LatentFactorTestOptions extends PoolOptions {
  /**
   * The number of simulated samples, each of which costs two fits. The default is 99, the fewest that can reject at 1%.
   */
  readonly replications?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export interface MonteCarloTest {
  readonly statistic: number;
  /** (1 + the simulated statistics that are as large)/(1 + replications). */
  readonly pValue: number;
  /** The statistic in each replication under the null hypothesis. */
  readonly simulated: readonly number[];
  /** The test rejects above these. A level that needs more replications is left out. */
  readonly criticalValues: Readonly<Partial<Record<"10%" | "5%" | "1%", number>>>;
}

/**
 * Its statistic is the log-likelihood with a latent factor, less that with the index. That is mostly negative if the
 * index is the factor. Its distribution depends on the loadings, so the test's size is only approximate.
 */
export interface LatentFactorTest extends MonteCarloTest, Provenance {
  readonly names: readonly string[];
  /** The test of the statistic less what the fitted loadings imply for it. */
  readonly centred: MonteCarloTest;
  readonly latent: GhstFactor & { readonly logLikelihood: number };
  readonly observed: GhstFactor & { readonly logLikelihood: number };
  readonly observations: number;
}

/** Rows that all have the index as their factor. */
interface Indexed {
  readonly rows: readonly Evidence[];
  readonly count: number;
  readonly start?: GhstFactor;
}

type BothFits = Record<"observed" | "latent", Estimate<GhstFactor>>;

function* fitBoth({ rows, count, start }: Indexed): Generator<void, BothFits> {
  const [most, options] = [MOST_LOADING.firm, { start, withErrors: false }];
  const observed = yield* estimateStatic({ rows, count, most }, options);
  const latent = yield* estimateStatic(
    { rows: rows.map(({ members, scores }) => ({ members, scores })), count, most },
    options,
  );
  return { observed, latent };
}

const bothFitsJob = defineJob(import.meta.url, fitBoth);

/** Draws the firms anew around the same index, with the same absences. */
function replicateTest(seed: number, { rows, count, start }: Required<Indexed>): Generator<void, BothFits> {
  const random = seededRandom(seed);
  const drawn = rows.map((row) => {
    const all = drawMembers(start, start.loadings, row.factor as number, random);
    return { ...row, scores: Float64Array.from(row.members, (i) => all[i]) };
  });
  return fitBoth({ rows: drawn, count, start });
}

const replicateTestJob = defineJob(import.meta.url, replicateTest);

function monteCarloTest(statistic: number, simulated: readonly number[]): MonteCarloTest {
  const descending = simulated.toSorted((a, b) => b - a);
  const criticalValues = [10, 5, 1]
    .map((level) => [`${level}%`, descending[Math.floor((level * (simulated.length + 1)) / 100) - 1]])
    .filter(([, value]) => value !== undefined);
  const pValue = (1 + simulated.filter((value) => value >= statistic).length) / (1 + simulated.length);
  return { statistic, pValue, simulated, criticalValues: Object.fromEntries(criticalValues) };
}

const logRatioOf = ({ latent, observed }: BothFits): number => latent.logLikelihood - observed.logLikelihood;

/**
 * If the index is the factor, the ratio is on average minus the information that the firms hold about it. With
 * Gaussian links that is ½·log(1 + Σρ²/(1 − ρ²)) on each row.
 */
function centredLogRatioOf(fits: BothFits, rows: readonly Evidence[]): number {
  const signals = fits.observed.factor.loadings.map((rho) => (rho * rho) / (1 - rho * rho));
  return rows.reduce(
    (total, { members }) => total + 0.5 * Math.log(members.reduce((sum, i) => sum + signals[i], 1)),
    logRatioOf(fits),
  );
}

function readIndexed(uniforms: Uniforms, index: Series): Indexed & Provenance & { readonly names: readonly string[] } {
  const data = prepareUniforms(uniforms, LEAST_ROWS, "a factor copula");
  const { names, scores } = data;
  if (names.length < LEAST_FIRMS)
    throw new InputError(`A latent factor needs at least ${LEAST_FIRMS} firms, but there is only ${quoted(names)}.`);
  const series = readSeries(index, "the index");
  const { name, values } = series;
  const datesDiffer = isPanel(uniforms) && isPanel(index) && uniforms.dates.some((date, t) => date !== index.dates[t]);
  if (values.length !== scores[0].length || datesDiffer) {
    throw new InputError(
      `The firms' ${counted(scores[0].length, "date")} are not the ${counted(values.length, "date")} of ${name}. Put them on the same dates with joinPanels.`,
    );
  }
  checkUniformColumn(name, values);
  requireVariation(name, values);
  const moved = moveInside(name, values);
  const factor = values.map(scoreOf);
  requireDistinctColumns([...names.map((firm, j) => [firm, scores[j]] as const), [name.replaceAll('"', ""), factor]]);
  const seen = firmRows(scores)
    .map((row, t) => ({ ...row, factor: factor[t] }))
    .filter(({ members }) => members.length > 0);
  const rows = seen.filter((row) => isPresent(row.factor));
  const lost = seen.length - rows.length;
  const gaps = missingRemark(`Left out ${counted(lost, "date")} on which ${name} is missing.`, lost, seen.length);
  const shared = names.map(() => 0);
  for (const { members } of rows) if (members.length > 1) for (const i of members) shared[i]++;
  for (const j of range(0, names.length))
    requireRows(`The overlap of "${names[j]}" with ${name} and other firms`, shared[j], LEAST_ROWS, "the test");
  return { names, rows, count: names.length, ...provenanceOf(data, series, moved, gaps) };
}

/**
 * Tests whether an observed index is the common factor of some firms, against the alternative of a latent factor. Give
 * both the firms and the index as uniforms. This is the Monte Carlo likelihood-ratio test of Ojea Ferreiro (2024),
 * section 2.4.2, in a one-factor generalised hyperbolic (GH) skewed t copula with constant loadings.
 *
 * The `statistic` is the log-likelihood with a latent factor, less that with the index, so a large value speaks against
 * the index. The `pValue` and the `criticalValues` come from simulating the firms around the index, and the test's size
 * is only approximate.
 *
 * @example
 * // D, the bank with the weakest loading, is a poor index. With three replications the least p-value is 1/4.
 * const { uniforms } = toyBanks({ days: 60 });
 * const test = await latentFactorTest(uniforms.select(["A", "B", "C"]), uniforms.select(["D"]), { replications: 3 });
 * console.log(test.statistic > 0, test.pValue); // → true 0.25
 */
export async function latentFactorTest(
  uniforms: Uniforms,
  index: Series,
  options: LatentFactorTestOptions = {},
): Promise<LatentFactorTest> {
  checkOptions("latentFactorTest", options, ["replications", "seed", ...POOL_OPTIONS]);
  const replications = checkInteger("replications", options.replications ?? 99, 1);
  const seeds = replicationSeeds(replications, options.seed ?? 1);
  const data = readIndexed(uniforms, index);
  const { names, rows, count } = data;
  const [label, { threads }] = ["Test of a latent factor", options];
  return runTask(label, options, async (task) => {
    const split = 2 / (replications + 2);
    const [fits] = await runJobs(bothFitsJob, [{ rows, count }], {
      threads,
      ...task.part(0, split),
    });
    const shared = { rows, count, start: fits.observed.factor };
    const replicates = await runJobs(replicateTestJob, seeds, {
      threads,
      shared,
      ...task.part(split, 1),
    });
    const testOf = (statisticOf: (both: BothFits) => number): MonteCarloTest =>
      monteCarloTest(statisticOf(fits), replicates.map(statisticOf));
    const troubles = (kind: string, estimate: Estimate<GhstFactor>): Remarks => {
      const { loadings, ...shape } = estimate.factor;
      return troublesOf(kind, estimate, [
        ...loadings.map((rho, j) => [`loading ${names[j]}`, rho] as const),
        ...Object.entries(shape),
      ]);
    };
    const failed = replicates.filter(({ latent, observed }) => !(latent.converged && observed.converged)).length;
    const unconverged = `A search did not converge in ${failed} of the test's ${counted(replications, "replication")}.`;
    const remarks = remarksOf(
      troubles("With the index as the factor", fits.observed),
      troubles("With a latent factor", fits.latent),
      failed > 0 && remark(unconverged, true),
    );
    return frozen({
      names,
      ...testOf(logRatioOf),
      centred: testOf((both) => centredLogRatioOf(both, rows)),
      latent: { ...fits.latent.factor, logLikelihood: fits.latent.logLikelihood },
      observed: { ...fits.observed.factor, logLikelihood: fits.observed.logLikelihood },
      observations: rows.length,
      ...provenanceOf(data, remarks),
    });
  });
}
