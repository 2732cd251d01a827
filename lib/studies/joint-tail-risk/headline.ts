/** The main line of an analysis: one copula of any kind, and the history of risk under it. */
import type { EquicorrelationFit } from "../../copulas/equicorrelation/fit.js";
import type { CopulaFit } from "../../forecast/forecast.js";
import type { MarginFit, Margins } from "../../margins/fit-margins.js";
import type { DefaultRiskHistory } from "../../measures/default/history.js";
import { checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { ownRemarks } from "../../runtime/remarks.js";
import type { StudyData } from "./data.js";
import { type Sample, samplesWith } from "./samples.js";
import type { Settings } from "./settings.js";

export type NamedFit = CopulaFit & { readonly description: string };

/** What a notebook has computed with the general functions. */
export interface MainResults {
  readonly data: StudyData;
  readonly settings: Settings;
  /** From `fitMargins`. */
  readonly margins: Margins<MarginFit>;
  /** The fit of any copula to the large panel's uniforms. */
  readonly copula: NamedFit;
  /** From `defaultRiskHistory`. The event, the method and the default probabilities are read from it. */
  readonly risk: DefaultRiskHistory;
}

export interface Headline {
  readonly sample: Sample;
  readonly fit: NamedFit;
  readonly history: DefaultRiskHistory;
}

/** Those that the history covers, and that have default probabilities. */
export function firmCount({ sample, history }: Headline): number {
  return history.given.names.filter((name) => sample.probabilities.names.includes(name)).length;
}

/** One block, skewness, and all the firms of the sample. The paper's comparisons start from that model. */
export function isPaperCopula(fit: NamedFit, { uniforms }: Sample): fit is EquicorrelationFit {
  const { model, parameters = {}, names, rows } = fit as Partial<EquicorrelationFit>;
  const isOfSample = rows === uniforms.dates.length && String(names) === String(uniforms.names);
  return model?.kind === "equicorrelation" && model.blocks.length === 1 && "gamma" in parameters && isOfSample;
}

/** The headline and the small sample, both under the choices that the results were made with. */
export function headlineOf(caller: string, results: MainResults): Headline & { readonly small: Sample } {
  checkOptions(caller, results, ["data", "settings", "margins", "copula", "risk"]);
  const { data, settings, margins, copula: fit, risk } = results;
  if (!(data?.returns && settings && margins?.fits && fit?.description && risk?.settings))
    throw new InputError(
      `${caller} takes { data, settings, margins, copula, risk }, with copula a fit, and risk from await defaultRiskHistory.`,
    );
  const { probabilities, atLeast, othersAtLeast, weights, method, continuityCorrection, every } = risk.settings;
  if (atLeast === undefined || othersAtLeast === undefined)
    throw new InputError("This study counts defaults, so give defaultRiskHistory atLeast, and not share.");
  const used = { ...settings, weights, continuityCorrection, every };
  const chosen = method === "clln" || method === "exact" ? { ...used, method } : used;
  const { small, large } = samplesWith(data, margins, chosen, probabilities);
  const changed = atLeast === large.atLeast ? chosen : { ...chosen, atLeast };
  const scaling = isPaperCopula(fit, large) ? (fit.model.scaling ?? "information") : large.scaling;
  const sample = {
    ...large,
    atLeast,
    othersAtLeast,
    scaling,
    settings: scaling === large.scaling ? changed : { ...changed, scaling },
  };
  // The sample has the margins' warnings in their short form.
  const history = { ...risk, ...provenanceOf(fit, sample.probabilities, ownRemarks(risk, fit, probabilities)) };
  return { sample, small: { ...small, scaling }, fit, history };
}
