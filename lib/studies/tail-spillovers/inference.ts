/** The two steps that refit the copula many times, and so take one region unless the run is full. */
import { bootstrapNestedGhstCopula, type NestedGhstBootstrap } from "../../copulas/nested-ghst/bootstrap.js";
import { fitNestedGhstCopula, type NestedGhstFit } from "../../copulas/nested-ghst/fit.js";
import { type LatentFactorTest, latentFactorTest } from "../../copulas/nested-ghst/latent-test.js";
import { LEAST_FIRMS } from "../../copulas/nested-ghst/troubles.js";
import { fitGarch } from "../../margins/garch/fit.js";
import { argMin } from "../../numerics/vectors.js";
import { columnsOf, type Panel } from "../../panel/panel.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { averagePath } from "../../statistics/correlation-paths.js";
import { type Fitted, MARGIN_MODEL } from "./measures.js";
import { distinct, membersOf, type Sample } from "./sample.js";
import { replicationsOf, type Settings } from "./settings.js";

export interface FactorTest {
  readonly region: string;
  /** The firms of the index. */
  readonly indexed: readonly string[];
  readonly test: LatentFactorTest;
}

export interface Bands {
  readonly region: string;
  /** Of the region's factor alone. */
  readonly fit: NestedGhstFit;
  readonly bootstrap: NestedGhstBootstrap;
}

/** Canada, as in the paper's Chart 1, or else the smallest. */
function exampleRegion({ kind, factors }: Sample): string {
  const regions = distinct(factors);
  return kind === "own" ? regions[argMin(regions.map((region) => membersOf(factors, region).length))] : "CA";
}

function equalIndex(returns: Panel): number[] {
  return averagePath(columnsOf(returns).map(([, values]) => values));
}

/**
 * Every second firm makes the index, and the others are tested. An index of the tested firms would hold their own
 * shocks, which the null hypothesis rules out. A region too small to split takes the other regions' firms.
 */
function splitOf({ factors }: Sample, region: string): { tested: string[]; indexed: string[] } {
  const firms = membersOf(factors, region);
  const indexed = firms.filter((_, j) => j % 2 === 1).slice(0, firms.length - LEAST_FIRMS);
  const tested = firms.filter((firm) => !indexed.includes(firm));
  return {
    tested,
    indexed: indexed.length > 0 ? indexed : Object.keys(factors).filter((firm) => !tested.includes(firm)),
  };
}

/** Section 2.4.2: is an equally weighted index as good a factor as the latent one? None if there are three firms in all. */
export function factorTests(
  { sample, margins }: Pick<Fitted, "sample" | "margins">,
  settings: Settings,
  options: RunOptions = {},
): Promise<FactorTest[]> {
  const regions = [...new Set([exampleRegion(sample), ...(settings.full ? distinct(sample.factors) : [])])];
  return runTask("Latent factor against an index", options, async (task) => {
    const tests: FactorTest[] = [];
    for (const [r, region] of regions.entries()) {
      const { tested, indexed } = splitOf(sample, region);
      if (indexed.length === 0) continue;
      const index = fitGarch(equalIndex(sample.returns.select(indexed)), MARGIN_MODEL);
      const test = await latentFactorTest(margins.uniforms.select(tested), index.uniforms, {
        replications: replicationsOf(settings, sample).test,
        seed: settings.seed,
        ...task.part(r / regions.length, (r + 1) / regions.length),
      });
      tests.push({ region, indexed, test });
    }
    return tests;
  });
}

/** Section 2.5: standard errors, and bands for the loadings, by refitting simulated samples. */
export function loadingBands(
  { sample, margins }: Pick<Fitted, "sample" | "margins">,
  settings: Settings,
  options: RunOptions = {},
): Promise<Bands> {
  const region = exampleRegion(sample);
  return runTask("Bootstrap", options, async (task) => {
    const fit = await fitNestedGhstCopula(
      margins.uniforms.select(membersOf(sample.factors, region)),
      task.part(0, 0.1),
    );
    const replications = replicationsOf(settings, sample).bootstrap;
    const bootstrap = await bootstrapNestedGhstCopula(fit, {
      replications,
      level: 0.9,
      seed: settings.seed,
      ...task.part(0.1, 1),
    });
    return { region, fit, bootstrap };
  });
}
