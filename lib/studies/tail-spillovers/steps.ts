/** The paper's steps, as the notebook and the command line both take them. */
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { type Checks, checks } from "./checks.js";
import type { StudyData } from "./data.js";
import { type Bands, type FactorTest, factorTests, loadingBands } from "./inference.js";
import { analyseSample, type Results } from "./measures.js";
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

function analyseMain(sample: Sample, settings: Settings, options: RunOptions): Promise<Omit<Analysis, "long">> {
  return runTask("The main panel", options, async (task) => {
    const main = await analyseSample(sample, settings, task.part(0, 0.4));
    const [regions, tests, bands, checked] = await together("Inference", task.part(0.4, 1), [
      (run) => compareRegions(main, run),
      (run) => factorTests(main, settings, run),
      (run) => loadingBands(main, settings, run),
      (run) => checks(main, run),
    ]);
    return { main, tests, bands, checks: checked, regions };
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
