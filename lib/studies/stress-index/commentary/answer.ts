/** Whether one number tells when stress has become systemic. */
import { extremes } from "../../../exhibits/prose/landmarks.js";
import { date, month, number, percent } from "../../../exhibits/prose/words.js";
import { standardised } from "../../../measures/stress/standardise.js";
import { type Panel, valuesOf } from "../../../panel/panel.js";
import { averageStress, standingInTenths } from "../calm.js";
import { rowWord } from "../exhibits/common.js";
import type { AnyAnalysis } from "../steps.js";
import { agreements, episodesText, rankSpan } from "./index-and-regimes.js";
import { few } from "./phrases.js";

/** Which markets are more than one standard deviation above their mean on the date. */
function breadth(subindices: Panel, day: string): string {
  const { names, dates } = subindices;
  const stressed = names.filter(
    (market) => standardised(valuesOf(subindices, market), dates.length)[dates.indexOf(day)] > 1,
  );
  const above = "more than one standard deviation above";
  if (stressed.length === 0) return `no market is ${above} its mean`;
  if (stressed.length === 1) return `${names.length > 1 ? "only " : ""}${stressed[0]} is ${above} its mean`;
  return stressed.length === names.length
    ? `every market is ${above} its mean`
    : `${few(stressed)} are ${above} their means`;
}

export function answerText(
  results: Pick<AnyAnalysis, "index" | "ciss" | "subindices" | "regimes" | "episodes" | "data" | "settings">,
): string[] {
  const { index, ciss, subindices, regimes, data } = results;
  const word = rowWord(index);
  const { highest, last, percentile } = extremes(index);
  const { calmest, mostStressed } = standingInTenths(index, subindices);
  const [ours, theirs] = [index, ciss].map((form) => agreements(form, data.benchmarks));
  const [atPeak, now] = averageStress(subindices, [highest.date, last.date]);
  const singlesOut = mostStressed >= 0.8 && atPeak > 0;
  const stress = [
    singlesOut
      ? `**The index singles out the most stressed ${word}s since ${month(index.dates[0])}.**`
      : `**The index does not reliably single out the most stressed ${word}s since ${month(index.dates[0])}.**`,
    `On the tenth of the ${word}s with the highest average stress, its median is higher than on ${percent(mostStressed, 0)} of all ${word}s.`,
    `It peaks on ${date(highest.date)}, when ${breadth(subindices, highest.date)}${atPeak < 0 ? ", and the markets as a whole are calmer than usual" : ""}.`,
    "Stress is measured against this sample alone, so a peak need not be a crisis.",
  ];
  const calm = [
    calmest > 0.5
      ? `**It misleads in quiet times, because calm raises it too.**`
      : "**Calm does not lift it above its usual level.**",
    `On the calmest tenth of the ${word}s, its median is higher than on ${percent(calmest, 0)} of all ${word}s, against ${percent(standingInTenths(ciss, subindices).calmest, 0)} for the CISS form.`,
    ours.length > 0
      ? `Its rank correlation with other measures of stress is ${rankSpan(ours)}, and that of the CISS form is ${rankSpan(theirs)}.`
      : "",
  ];
  return [
    stress.join(" "),
    episodesText(results),
    calm.join(" "),
    `**On ${date(last.date)}** the index stands at ${number(last.value)}, which is higher than on ${percent(percentile, 0)} of the earlier ${word}s. The markets are on average ${now < 0 ? "calmer" : "more stressed"} than usual, and the probability of the high regime is ${percent(regimes.filtered[regimes.filtered.length - 1], 0)}.`,
  ];
}
