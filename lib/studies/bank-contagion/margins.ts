/** Section 5.2: from spreads to margins. */
import { type AnyMarginsOptions, fitAnyMargins, type Margins } from "../../margins/fit-margins.js";
import type { GarchOptions } from "../../margins/garch/options.js";
import { imputeGaps } from "../../panel/impute.js";
import type { Panel } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { frozen } from "../../runtime/freeze.js";
import type { RunOptions } from "../../runtime/progress.js";
import type { Sample } from "./data.js";

export const PAPER_MARGINS: GarchOptions = frozen({ ar: 4, asymmetric: true, innovations: "skew-t" });

export interface StepOptions extends RunOptions {
  /** The options of `fitMargins`; by default the paper's. */
  readonly margins?: AnyMarginsOptions;
}

/** The daily changes of the log spreads, after the gaps are filled. */
export function logChanges({ spreads }: Sample): Panel {
  return logReturns(imputeGaps(spreads));
}

/** The steps' results are typed as the paper's margins, and the study reads only what every kind has. */
export async function marginsOf(changes: Panel, { margins = PAPER_MARGINS, ...run }: StepOptions): Promise<Margins> {
  return (await fitAnyMargins(changes, { ...margins, ...run })) as Margins;
}
