/** Table 1, and Figures 1 and 6. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { Panel } from "../../../panel/panel.js";
import { type Comparison, compared, type Finding, guess, type Reason, tested, uncompared } from "../../findings.js";
import { peakDate } from "../exhibits/common.js";
import { componentCorrelation, marketsWithComponents } from "../exhibits/subindices.js";
import { PUBLISHED } from "../published.js";
import { type Statistic, TABLE_1_ROWS, table1Estimates } from "../sampling-errors.js";

export const SUBSTITUTES: Reason = guess("our inputs are substitutes");

export const listed = (values: readonly number[], decimals: number): string =>
  values.map((value) => formatNumber(value, decimals)).join("; ");

const EXTREME = "in each market, the gap between our first and fifth most extreme days";
const TOLERANCES: Partial<Record<Statistic, string>> = {
  mean: "the paper's rounding",
  maximum: EXTREME,
  minimum: EXTREME,
};

export function table1Findings(subindices: Panel, only?: Statistic, reason?: Reason): Finding[] {
  const estimates = subindices.names.map((market) => table1Estimates(subindices, market));
  return TABLE_1_ROWS.filter(([statistic]) => statistic === (only ?? statistic)).map(([statistic, name, decimals]) => {
    const [paper, ours] = [PUBLISHED.table1[statistic], estimates.map((market) => market[statistic])];
    const outside = subindices.names.filter((_, m) => !(Math.abs(ours[m].value - paper[m]) <= ours[m].bound));
    const usual =
      statistic === "mean"
        ? guess("the paper standardised over more days than it reports")
        : guess(`our inputs for ${outside.join(" and ")} are substitutes`);
    const claim = { exhibits: ["Table 1"], claim: name };
    const values = {
      expected: listed(paper, decimals),
      found: listed(
        ours.map(({ value }) => value),
        decimals,
      ),
    };
    if (statistic === "jarqueBera") {
      const why = "it only combines the skewness and the kurtosis, and its error is about as large as itself";
      return { ...uncompared({ ...claim, why }), ...values };
    }
    return compared({
      ...claim,
      ...values,
      tolerance: TOLERANCES[statistic] ?? "in each market, one standard error from leaving out a year at a time",
      holds: outside.length === 0,
      reason: reason ?? usual,
    });
  });
}

export function sampleFinding({ dates }: Panel): Finding {
  return compared({
    exhibits: ["Table 1"],
    claim: "Days in the sample",
    expected: formatNumber(PUBLISHED.observations, 0),
    found: formatNumber(dates.length, 0),
    tolerance: "none, as it is a count",
    holds: dates.length === PUBLISHED.observations,
    reason: guess("the sample or its calendar differs"),
  });
}

export function peaksFinding(subindices: Panel, reason: Reason = SUBSTITUTES): Finding {
  const [banking, securities, forex] = subindices.names.map((market) => peakDate(subindices, market));
  return compared({
    exhibits: ["Figure 1"],
    claim: "Peaks of banking, securities and forex stress",
    expected: "2008; early 2020; 2008",
    found: [banking, securities, forex].join("; "),
    tolerance: "the periods that the paper's text names",
    holds: banking.startsWith("2008") && /^2020-0[1-4]/.test(securities) && forex.startsWith("2008"),
    reason,
  });
}

/** For two lines that the paper only calls close. */
export function closenessFinding(
  correlation: number,
  claim: Pick<Comparison, "exhibits" | "claim" | "reason">,
): Finding {
  return compared({
    ...claim,
    expected: "close",
    found: `correlation ${formatNumber(correlation, 2)}`,
    tolerance: "a correlation of 0.9, which is our own bound, as the paper prints no number",
    holds: correlation >= 0.9,
  });
}

export function componentFindings(subindices: Panel, components: Panel): Finding[] {
  return marketsWithComponents(subindices, components).map((market) => {
    const isReversed = components.warnings.some((text) => text.includes(`"${market}" gives`));
    return closenessFinding(componentCorrelation(subindices, components, market), {
      exhibits: ["Figure 6"],
      claim: `The principal component of ${market} is very close to the baseline`,
      reason: isReversed
        ? tested("the component gives an indicator a negative weight")
        : guess("the component weights our indicators unequally"),
    });
  });
}
