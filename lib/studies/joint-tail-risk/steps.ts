/** The paper's steps, as the notebook and the command line both take them. */

import { fitDcc } from "../../copulas/dcc/fit.js";
import { type EquicorrelationFit, fitEquicorrelation } from "../../copulas/equicorrelation/fit.js";
import { fitMargins, type MarginFit, type Margins } from "../../margins/fit-margins.js";
import { type DefaultRiskHistory, defaultRiskHistory } from "../../measures/default/history.js";
import type { DefaultRiskMethod } from "../../measures/default/joint-risk.js";
import { InputError } from "../../runtime/errors.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { type Accuracy, accuracy } from "./accuracy.js";
import { type Comparison, compareCorrelations, MOST_COMPARED } from "./comparison.js";
import type { StudyData } from "./data.js";
import { ends, type Models, type RiskLine } from "./models.js";
import { compareProbabilities, type ProbabilitySources } from "./probabilities.js";
import { type Sample, samples } from "./samples.js";
import { compareScalings, type Scalings } from "./scalings.js";
import { type Settings, sparseSpacing } from "./settings.js";

/** A sample's models, and what is made from them. The first risk line is the headline. */
export interface Part extends Models {
  readonly comparison: Comparison;
  readonly risks: readonly RiskLine[];
}

export interface Analysis {
  readonly margins: Margins<MarginFit>;
  readonly small: Part;
  readonly large: Part;
  readonly accuracy: Accuracy;
  /** Without these two, the report leaves out their exhibits and findings. */
  readonly scalings?: Scalings;
  readonly probabilities?: ProbabilitySources;
}

/** An equicorrelation copula for each of the sample's groupings. The symmetric ones are the first and the last only. */
export function fitBlocks(
  sample: Sample,
  { skewed = true, ...options }: RunOptions & { readonly skewed?: boolean } = {},
): Promise<EquicorrelationFit[]> {
  const { scaling } = sample;
  const groupings = skewed ? sample.groupings : ends(sample.groupings);
  return together(
    "Equicorrelation copulas",
    options,
    groupings.map(
      (groups) => (run: RunOptions) => fitEquicorrelation(sample.uniforms, { groups, skewed, scaling, ...run }),
    ),
  );
}

/** The DCC copula, or where the sample does not allow one, the reason. */
export async function fitBenchmark(
  { uniforms, settings }: Sample,
  options: RunOptions = {},
): Promise<Pick<Models, "dcc" | "warnings">> {
  const without = (reason: string) => ({ dcc: undefined, warnings: [`There is no DCC benchmark. ${reason}`] });
  if (uniforms.names.length > MOST_COMPARED) return without(`The study fits one to at most ${MOST_COMPARED} firms.`);
  try {
    return { dcc: await fitDcc(uniforms, { pairs: settings.full ? "all" : undefined, ...options }), warnings: [] };
  } catch (error) {
    if (error instanceof InputError) return without(error.message);
    throw error;
  }
}

/** The lines of Figure 3 for the small sample, and those of Figures 5 and F.1 for the large panel. */
export function riskLines(models: Models, options: RunOptions = {}): Promise<RiskLine[]> {
  return linesBeside(undefined, models, options);
}

/** Whether a history is the one that the large panel's settings ask for, of all its firms and weeks. */
function isHeadline({ risk, given, settings: used }: DefaultRiskHistory, { returns, settings }: Sample): boolean {
  const isWhole = returns.dates.indexOf(risk.dates[0]) < used.every && String(given.names) === String(returns.names);
  return isWhole && used.method === settings.method;
}

function linesBeside(
  known: DefaultRiskHistory | undefined,
  { sample, blocks, symmetric, dcc }: Models,
  options: RunOptions,
): Promise<RiskLine[]> {
  const { probabilities, atLeast, othersAtLeast, weights, settings } = sample;
  const sparse = sparseSpacing(settings);
  const usual = sample.size === "large" && settings.continuityCorrection;
  const line =
    (
      fit: RiskLine["fit"],
      method: DefaultRiskMethod,
      { every = sparse, continuityCorrection = usual } = {},
      given?: DefaultRiskHistory,
    ) =>
    async (run: RunOptions): Promise<RiskLine> => {
      const draws = { paths: (sample.size === "small" ? 2000 : 600) * (settings.full ? 5 : 1), seed: settings.seed };
      const event = { probabilities, atLeast, othersAtLeast, weights };
      const history =
        given ??
        (await defaultRiskHistory(fit, {
          ...event,
          method,
          continuityCorrection,
          every,
          keepPeaks: true,
          ...draws,
          ...run,
        }));
      return { fit, method, isCorrected: method === "clln" && continuityCorrection, history };
    };
  const [first, ...others] = ends(blocks);
  const check = settings.method === "exact" ? "clln" : weights ? "importance" : "exact";
  const lines =
    sample.size === "small"
      ? ends(blocks).flatMap((fit) => [line(fit, "clln"), line(fit, "exact")])
      : [
          line(
            first,
            settings.method,
            { every: settings.every },
            known && isHeadline(known, sample) ? known : undefined,
          ),
          line(first, check),
          ...[...others, ...symmetric].map((fit) => line(fit, settings.method)),
        ];
  const underOtherShare = sample.size === "small" ? ends(blocks) : weights ? [] : [first];
  return together("Default risk", options, [
    ...lines,
    ...(dcc ? [line(dcc, "importance")] : []),
    ...underOtherShare.map((fit) => line(fit, "clln", { continuityCorrection: !usual })),
  ]);
}

/** The large panel's one-block fit and its risk, where the reader has computed them. */
interface Known {
  readonly fit: EquicorrelationFit;
  readonly history: DefaultRiskHistory;
}

function analyseSample(sample: Sample, options: RunOptions, known?: Known): Promise<Part> {
  return runTask(`The ${sample.size} sample`, options, async (task) => {
    const [benchmark, blocks, symmetric] = await together("Copulas", task.part(0, 0.4), [
      (run) => fitBenchmark(sample, run),
      async (run) =>
        known
          ? [known.fit, ...(await fitBlocks({ ...sample, groupings: sample.groupings.slice(1) }, run))]
          : fitBlocks(sample, run),
      async (run) => (sample.size === "large" ? fitBlocks(sample, { skewed: false, ...run }) : []),
    ]);
    const models: Models = { sample, blocks, symmetric, ...benchmark };
    const [risks, comparison] = await together("Measures", task.part(0.4, 1), [
      (run) => linesBeside(known?.history, models, run),
      (run) => compareCorrelations(models, run),
    ]);
    return { ...models, comparison, risks };
  });
}

/** Every step after the margins. Those that do not depend on each other run side by side. */
export function analyseSamples(
  both: Record<Sample["size"], Sample>,
  margins: Margins<MarginFit>,
  options: RunOptions,
  known?: Known,
): Promise<Analysis> {
  return runTask("Copulas and risk", options, async (task) => {
    const [small, large] = await together("Samples", task.part(0, 0.7), [
      (run) => analyseSample(both.small, run),
      (run) => analyseSample(both.large, run, known),
    ]);
    const [checked, scalings, probabilities] = await together("Checks", task.part(0.7, 1), [
      (run) => accuracy({ small, large }, run),
      (run) => compareScalings({ small, large }, run),
      (run) => compareProbabilities(large, margins, run),
    ]);
    return { margins, small, large, accuracy: checked, scalings, probabilities };
  });
}

/** Every step of the study, under the paper's margins and copula. */
export function analyse(data: StudyData, settings: Settings, options: RunOptions = {}): Promise<Analysis> {
  return runTask("Joint tail risk", options, async (task) => {
    const margins = await fitMargins(data.returns, { model: "ghst", leverage: true, ...task.part(0, 0.2) });
    return analyseSamples(samples(data, margins, settings), margins, task.part(0.2, 1));
  });
}
