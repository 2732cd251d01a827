/** The paragraphs that the notebook says of its results. Each is true of any data and any copula. */
import { frozen } from "../../../runtime/freeze.js";
import { isMissed } from "../exhibits/regions.js";
import { CREDIT_SUISSE_YEARS } from "../exhibits/scenarios.js";
import type { AnyResults, Fitted, Measures } from "../measures.js";
import type { AnyAnalysis } from "../steps.js";
import * as model from "./model.js";
import { shortfalls, ties, vulnerability } from "./networks.js";
import { paragraph } from "./phrases.js";
import * as spillovers from "./spillovers.js";

type Paragraphs<Topic extends string> = Readonly<Record<Topic, string>>;
type OnFit = Paragraphs<"copula">;
type OnMeasures = Paragraphs<"overview" | "sources" | "fsi" | "scenarios" | "fijd" | "named" | "vulnerability">;
type OnNetworks = Paragraphs<"network" | "ties">;
type OnAnalysis = Paragraphs<"regions" | "inference" | "checks" | "longSpillovers" | "longNetworks" | "answer">;

function onMeasures(measures: Measures): OnMeasures {
  return {
    overview: spillovers.overview(measures),
    sources: spillovers.sources(measures),
    fsi: spillovers.levels(measures),
    scenarios: spillovers.scenarios(measures),
    fijd: spillovers.losses(measures),
    named: spillovers.named(measures),
    vulnerability: vulnerability(measures),
  };
}

function answer({ main, regions }: AnyAnalysis): string {
  const [leaders, merged] = [main, regions?.europe].map((measures) => measures && spillovers.mostHarmful(measures));
  const ranking = paragraph(
    leaders && `The most harmful source is ${leaders}.`,
    leaders &&
      regions?.correlations.some(isMissed) &&
      "Take that ranking with care, since the model misses some of the ties between the regions.",
    merged && `With Europe as one region, it is ${merged}.`,
  );
  const basis = `These figures rest on this copula: ${main.fit.description}. They describe what falls together, and not what causes what.`;
  return [spillovers.overview(main), ranking, basis].join("\n\n");
}

function onAnalysis(analysis: AnyAnalysis): OnAnalysis {
  const { main, long } = analysis;
  const absence =
    main.sample.kind === "own"
      ? "This section is skipped, since your data are one panel."
      : "This section is skipped, since the setting longPanel is false.";
  return {
    regions: model.regions(analysis),
    inference: model.inference(analysis),
    checks: model.checks(analysis),
    longSpillovers: long
      ? `${paragraph(spillovers.overview(long), spillovers.twoCrises(long))}\n\n${spillovers.named(long, ...CREDIT_SUISSE_YEARS)}`
      : absence,
    longNetworks: long ? `${vulnerability(long)}\n\n${shortfalls(long)}` : "",
    answer: answer(analysis),
  };
}

/**
 * Paragraphs on the results, by topic, for `say`. It takes the steps so far, as `exhibits` does, and speaks of the
 * latest: the fit, the history, the networks of one week, or the whole analysis. The paragraph of a part that was
 * skipped gives the reason.
 */
export function commentary(analysis: AnyAnalysis): OnAnalysis;
export function commentary(results: AnyResults): OnFit & OnMeasures & OnNetworks;
export function commentary(measures: Measures): OnFit & OnMeasures;
export function commentary(fitted: Fitted): OnFit;
export function commentary(steps: AnyAnalysis | AnyResults | Measures | Fitted): OnAnalysis | OnFit {
  if ("main" in steps) return frozen(onAnalysis(steps));
  return frozen({
    copula: model.copula(steps),
    ...("history" in steps && onMeasures(steps)),
    ...("network" in steps && { network: shortfalls(steps), ties: ties(steps) }),
  });
}
