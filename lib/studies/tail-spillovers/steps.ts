/** The paper's steps, as the notebook and the command line both take them. */
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { type Checks, checks } from "./checks.js";
import type { StudyData } from "./data.js";
import { type Bands, type FactorTest, factorTests, loadingBands } from "./inference.js";
import { type AnyResults, analyseSample, isPaperCopula, type Results } from "./measures.js";
import { compareRegions, type RegionComparison } from "./regions.js";
import type { Sample } from "./sample.js";
import type { Settings } from "./settings.js";

export interface Analysis {
  readonly main: Results;
  readonly long?: Results;
  readonly tests: readonly FactorTest[];
  readonly bands: Bands;
  readonly checks: Checks;
  /** Without it, the report and the findings leave out what `compareRegions` gives. */
  readonly regions?: RegionComparison;
}

/** The checks of a model. Those that it does not allow are left out. */
export interface Diagnostics {
  readonly regions?: RegionComparison;
  /** These two concern the paper's copula alone. */
  readonly tests?: readonly FactorTest[];
  readonly bands?: Bands;
  /** They need a copula that can be integrated. */
  readonly checks?: Checks;
}

/** An analysis with any margins and copula. */
export interface AnyAnalysis extends Diagnostics {
  readonly main: AnyResults;
  readonly long?: AnyResults;
}

/**
 * Checks the model, with the steps side by side. Any copula has its ties between the regions compared with the data.
 * One that can be integrated also has the checks of the quadrature and the search. The paper's copula also has the
 * test of its latent factor, and a bootstrap.
 */
export async function diagnose(main: AnyResults, options: RunOptions = {}): Promise<Diagnostics> {
  const isPapers = isPaperCopula(main);
  const [regions, tests, bands, checked] = await together("Checks of the model", options, [
    (run) => compareRegions(main, run),
    async (run) => (isPapers ? factorTests(main, main.settings, run) : undefined),
    async (run) => (isPapers ? loadingBands(main, main.settings, run) : undefined),
    async (run) => (main.history.method === "quadrature" ? checks(main, run) : undefined),
  ]);
  return { regions, tests, bands, checks: checked };
}

function analyseMain(sample: Sample, settings: Settings, options: RunOptions): Promise<Omit<Analysis, "long">> {
  return runTask("The main panel", options, async (task) => {
    const main = await analyseSample(sample, settings, task.part(0, 0.4));
    // The paper's copula allows every check.
    return { main, ...((await diagnose(main, task.part(0.4, 1))) as Required<Diagnostics>) };
  });
}

/** Every step of the notebook. Those that do not depend on each other run side by side. */
export async function analyse(data: StudyData, settings: Settings, options: RunOptions = {}): Promise<Analysis> {
  const [main, long] = await together("Global tail spillovers", options, [
    (run) => analyseMain(data.main, settings, run),
    async (run) => data.long && analyseSample(data.long, settings, run),
  ]);
  return { ...main, long };
}
