/** The paper's steps, as the notebook and the command line both take them. */
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { type Checks, checks } from "./checks.js";
import type { StudyData } from "./data.js";
import { type Bands, type FactorTest, factorTests, loadingBands } from "./inference.js";
import { analyseSample, type Results } from "./measures.js";
import type { Settings } from "./settings.js";

export interface Analysis {
  readonly main: Results;
  readonly long?: Results;
  readonly tests: readonly FactorTest[];
  readonly bands: Bands;
  readonly checks: Checks;
}

/** Every step of the notebook, in its order. */
export function analyse(data: StudyData, settings: Settings, options: RunOptions = {}): Promise<Analysis> {
  return runTask("Global tail spillovers", options, async (task) => {
    const main = await analyseSample(data.main, settings, task.part(0, 0.45));
    const long = data.long && (await analyseSample(data.long, settings, task.part(0.45, 0.65)));
    return {
      main,
      long,
      tests: await factorTests(main, settings, task.part(0.65, 0.8)),
      bands: await loadingBands(main, settings, task.part(0.8, 0.93)),
      checks: await checks(main, task.part(0.93, 1)),
    };
  });
}
