/** What the results say, in sentences that are true on any data. */
import { onTopic, type ResultsFor, topic } from "../topics.js";
import { answerText } from "./answer.js";
import { readingsText, robustnessText } from "./checks.js";
import { formsText, regimesText } from "./index-and-regimes.js";
import { rollingText, sampleText } from "./markets.js";

const TOPICS = {
  sample: topic(["subindices", "data", "settings"], sampleText),
  "rolling copulas": topic(["dependence", "withinWindow"], rollingText),
  forms: topic(["index", "ciss", "realTime", "subindices", "data"], formsText),
  episodes: topic(["episodes", "regimes", "allSwitching", "index", "subindices", "settings"], regimesText),
  robustness: topic(["subindices", "dependence", "index", "components", "otherWindows", "extended"], robustnessText),
  readings: topic(["readings", "index", "orders", "data"], readingsText),
  answer: topic(["index", "ciss", "subindices", "regimes", "episodes", "data", "settings"], answerText),
};

/**
 * Paragraphs for `say` on one topic: "sample", "rolling copulas", "forms", "episodes", "robustness", "readings" or
 * "answer". `results` is an analysis, or those parts of one that the topic speaks of.
 *
 * @example say(stressStudy.commentary("answer", analysis), analysis.index);
 */
export function commentary<Name extends keyof typeof TOPICS>(
  name: Name,
  results: ResultsFor<(typeof TOPICS)[Name]>,
): string {
  return onTopic(TOPICS, name, results).filter(Boolean).join("\n\n");
}
