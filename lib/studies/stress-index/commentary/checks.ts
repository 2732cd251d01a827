/** The checks of robustness, and the other readings of the paper. */
import { count, list, number } from "../../../exhibits/prose/words.js";
import type { StressIndex } from "../../../measures/stress/stress-index.js";
import { agreement, rowWord } from "../exhibits/common.js";
import { like } from "../exhibits/index-charts.js";
import { componentCorrelation, marketsWithComponents } from "../exhibits/subindices.js";
import { PUBLISHED } from "../published.js";
import type { AnyAnalysis } from "../steps.js";
import { few, span } from "./phrases.js";

const correlationWith = (baseline: StressIndex, other: StressIndex): number =>
  agreement(baseline, like(baseline, other)).pearson;

export function robustnessText(
  results: Pick<AnyAnalysis, "subindices" | "dependence" | "index" | "components" | "otherWindows" | "extended">,
): string[] {
  const { subindices, dependence, index, components, otherWindows, extended } = results;
  const byMarket = marketsWithComponents(subindices, components)
    .map((market) => ({ market, value: componentCorrelation(subindices, components, market) }))
    .sort((a, b) => a.value - b.value);
  const changed = dependence.pairs.filter(({ family }, p) =>
    otherWindows.some((other) => other.dependence.pairs[p].family !== family),
  ).length;
  const lengths = list(otherWindows.map((other) => other.dependence.window));
  const families = changed > 0 ? ` The chosen family changes for ${count(changed, "pair")}.` : "";
  return [
    byMarket.length === 0
      ? "**Weights.** This check is skipped, because no market has more than one indicator."
      : `**Weights.** The correlation of the first principal component with the baseline subindex is ${few(byMarket.map(({ market, value }) => `${number(value, 2)} for ${market}`))}.${byMarket[0].value < 0.5 ? ` For ${byMarket[0].market}, the weights therefore decide what the subindex shows.` : ""}`,
    otherWindows.length === 0
      ? "**Window.** This check is skipped, because the settings have no other window that fits in the sample."
      : `**Window.** With ${otherWindows.length > 1 ? "windows" : "a window"} of ${lengths} ${rowWord(index)}s, the index has a correlation of ${span(
          otherWindows.map((other) => correlationWith(index, other.index)),
          3,
        )} with the baseline.${families}`,
    extended
      ? `**Indicators.** With the added indicators, the index has a correlation of ${number(correlationWith(index, extended.index), 2)} with the baseline.`
      : "**Indicators.** This check is skipped, because the data name no further indicators.",
  ];
}

export function readingsText(results: Pick<AnyAnalysis, "readings" | "index" | "orders" | "data">): string[] {
  const { readings = [], index, orders, data } = results;
  if (!data.isReplication) return ["This section is skipped, because it needs the data of the replication."];
  const [printed, banks] = ["printed", "bank-index"].map((name) => readings.find(({ key }) => key === name));
  if (!printed?.orders) return ["This section is skipped, because this index does not follow the inferred readings."];
  const lags = Math.min(orders.length, printed.orders.length, PUBLISHED.logLikelihoods.length);
  const [ours, literal] = [orders, printed.orders].map((fits) => number(fits[lags - 1].logLikelihood, 0));
  return [
    `With ${count(lags, "lag")}, the regime model has a log-likelihood of ${ours} under the inferred reading, and of ${literal} under the printed one. The paper reports ${number(PUBLISHED.logLikelihoods[lags - 1], 0)} for its own sample.`,
    banks?.index
      ? `With a bank index in place of the fund of financial firms, the index has a correlation of ${number(correlationWith(index, banks.index), 3)} with the baseline.`
      : "",
  ];
}
