/** The paper's comparisons around a main line that the reader has computed, topic by topic. */
import type { Exhibit } from "../../exhibits/exhibit.js";
import type { MarginFit, Margins } from "../../margins/fit-margins.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { onApproximation, onDependence, onHeadline, onModels, onProbabilities, onScalings } from "./commentary.js";
import { comparisonExhibits } from "./exhibits/comparisons.js";
import { correlationFigure, explainedTable, rSquaredFigures, table1 } from "./exhibits/dependence.js";
import { accuracyTable, closeUpFigure, figure3, figure5, figureF1, firmsTable } from "./exhibits/risk.js";
import { spelledOut } from "./exhibits/risk-notes.js";
import { findings } from "./findings.js";
import { type Headline, headlineOf, isPaperCopula, type MainResults } from "./headline.js";
import { type ProbabilitySources, probabilitySources } from "./probabilities.js";
import { type Analysis, analyseSamples, type Part } from "./steps.js";

export interface Topic {
  readonly exhibits: readonly Exhibit[];
  /** What the exhibits show, or why there are none. */
  readonly text: string;
}

export const TOPICS = {
  approximation: (analysis: Analysis): Exhibit[] => [
    figure3(analysis.small),
    accuracyTable(analysis.accuracy, analysis.large),
  ],
  dependence: (part: Part): Exhibit[] => [
    table1(part),
    correlationFigure(part),
    ...rSquaredFigures(part),
    explainedTable(part),
  ],
  riskByModel: (large: Part): Exhibit[] => [figure5(large), closeUpFigure(large), figureF1(large), firmsTable(large)],
};

type PaperTopics = Record<
  "approximation" | "smallSample" | "largePanel" | "riskByModel" | "scalings" | "findings",
  Topic
>;

export interface ModelComparison extends Readonly<PaperTopics> {
  readonly probabilities: Topic;
  /** What the comparisons add to the headline, in a paragraph or two. */
  readonly conclusion: string;
  /** The numbers behind the exhibits. `analysis` is there only under the paper's copula. */
  readonly results: {
    readonly headline: Headline;
    readonly margins: Margins<MarginFit>;
    readonly probabilities: ProbabilitySources;
    readonly analysis?: Analysis;
  };
}

function paperTopics(analysis: Analysis): PaperTopics {
  const { small, large, scalings = [] } = analysis;
  const verdicts = findings(analysis);
  const isWhole = String(small.sample.returns.names) === String(large.sample.returns.names);
  const same = isWhole ? "The small sample holds all the firms, so its estimates come back here. " : "";
  return {
    approximation: { exhibits: TOPICS.approximation(analysis), text: onApproximation(analysis) },
    smallSample: { exhibits: TOPICS.dependence(small), text: onDependence(small) },
    largePanel: { exhibits: TOPICS.dependence(large), text: same + onDependence(large) },
    riskByModel: { exhibits: TOPICS.riskByModel(large), text: onModels(large) },
    scalings: { exhibits: comparisonExhibits({ scalings }), text: onScalings(scalings) },
    findings: {
      exhibits: verdicts,
      text:
        verdicts.length > 0
          ? ""
          : "These are not the paper's firms and weeks, so there is nothing to set beside its results.",
    },
  };
}

function skippedTopics({ fit }: Headline): PaperTopics {
  const skipped = (subject: string): Topic => ({
    exhibits: [],
    text: `${subject} is skipped, because it needs the paper's copula, with one block and skewness. Yours is: ${spelledOut(fit)}.`,
  });
  return {
    approximation: skipped("The check of the approximation"),
    smallSample: skipped("The comparison of models in the small sample"),
    largePanel: skipped("The comparison of models in the large panel"),
    riskByModel: skipped("The comparison of their risks"),
    scalings: skipped("The comparison of scalings"),
    findings: skipped("The table of findings"),
  };
}

/**
 * Sets a main line beside the paper's other models, methods and default probabilities. It takes
 * `{ data, settings, margins, copula, risk }`, and fits and computes only the rivals. Each topic of the result has
 * `exhibits` and a `text`. Under any copula but the paper's, only the other default probabilities are compared, and
 * the text of the other topics says so. `report` takes the result.
 */
export function compareModels(results: MainResults, options: RunOptions = {}): Promise<ModelComparison> {
  return runTask("Other models", options, async (task) => {
    const { small, ...headline } = headlineOf("compareModels", results);
    const { sample, fit, history } = headline;
    const { margins } = results;
    const analysis = isPaperCopula(fit, sample)
      ? await analyseSamples({ small, large: sample }, margins, task.part(0, 1), { fit, history })
      : undefined;
    const probabilities = analysis?.probabilities ?? (await probabilitySources(sample, fit, margins, task.part(0, 1)));
    return {
      ...(analysis ? paperTopics(analysis) : skippedTopics(headline)),
      probabilities: { exhibits: comparisonExhibits({ probabilities }), text: onProbabilities(probabilities) },
      conclusion: onHeadline(headline, probabilities, analysis),
      results: { headline, margins, probabilities, analysis },
    };
  });
}
