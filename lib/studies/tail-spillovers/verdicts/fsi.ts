/** Section 4.1's levels and dates of the FSI, each in its gross and its net form. */
import { argMax, isPresent } from "../../../numerics/vectors.js";
import { percent } from "../../../runtime/text.js";
import { kurtosis, standardDeviation } from "../../../statistics/moments.js";
import { mean } from "../../../statistics/summaries.js";
import { type Comparison, compared, type Finding, tested } from "../../findings.js";
import { regionInText } from "../exhibits/common.js";
import { publishedLevel } from "../exhibits/levels.js";
import type { Measures } from "../measures.js";
import { PUBLISHED_LEVELS } from "../published.js";
import { type FsiForm, formsIn, fsiLevels, highestFsi, LEVELS } from "../series.js";
import {
  AFTER_CRISIS,
  CRISIS,
  FSI_ERROR,
  isIn,
  OTHER_FIRMS,
  PANDEMIC,
  points,
  type Span,
  since,
  within,
} from "./common.js";

type Judged = Pick<Comparison, "claim" | "expected" | "found" | "tolerance" | "holds">;
type Judge = (form: FsiForm) => Judged;

/** Half of the widest range that the text gives for one level: 15 to 20 of Canada's 24 firms. */
const LEVEL_TOLERANCE = 0.1;
/** Volatility alone moves the gross FSI, so its movements count only where the scenario adds to it. */
const SPILLOVER = `a net FSI above the paper's simulation error of ${points(FSI_ERROR, 1)}`;

function levels(main: Measures, region: string): Judge {
  const published = PUBLISHED_LEVELS[region];
  const given = LEVELS.filter((level) => published[level]);
  return (form) => {
    const ours = fsiLevels(main, form, region);
    return {
      claim: `FSI of ${regionInText(main.sample, region)}, as a share of its firms`,
      expected: given.map((level) => `${level} ${publishedLevel(published, level)}%`).join(", "),
      found: given.map((level) => `${level} ${percent(ours[level])}`).join(", "),
      tolerance: `${points(LEVEL_TOLERANCE)} from the paper's level or the middle of its range, which is half of the text's widest range`,
      holds: given.every(
        (level) => Math.abs(ours[level] - mean(published[level] ?? []) / published.firms) <= LEVEL_TOLERANCE,
      ),
    };
  };
}

function peak(measures: Measures, region: string, span: Span, from: string = ""): Judge {
  const panel = measures.sample.kind === "long" ? ", in the long panel" : "";
  return (form) => {
    const t = argMax(since(measures, highestFsi(measures, form, region), from));
    const date = measures.history.dates[t];
    return {
      claim: `Date of the highest FSI of ${regionInText(measures.sample, region)}${from && ` since ${from.slice(0, 4)}`}${panel}`,
      expected: span.name,
      found: date ?? "No scenario",
      tolerance: `any week of that period, with ${SPILLOVER}`,
      holds: isIn(date, span) && highestFsi(measures, "fsi", region)[t] > FSI_ERROR,
    };
  };
}

function brexit(main: Measures): Judge {
  const afterVote = (form: FsiForm): number =>
    Math.max(...within(main, highestFsi(main, form, "UK"), { from: "2016-06-24", to: "2016-07-31" }));
  return (form) => {
    const [top, fsi] = [afterVote(form), highestFsi(main, form, "UK")];
    const before = within(main, fsi, { from: "2013-01-01", to: "2016-06-23" });
    const share = mean(before.map((value) => Number(value < top)));
    return {
      claim: "FSI of the United Kingdom after the Brexit vote",
      expected: "A peak",
      found: `${percent(top)} of its firms, above ${percent(share)} of the weeks since 2013`,
      tolerance: `above 95% of the weeks since 2013 by the end of July, with ${SPILLOVER}`,
      holds: share >= 0.95 && afterVote("fsi") > FSI_ERROR,
    };
  };
}

/** The standard deviation of a region's weekly changes, and the sampling variance of its logarithm. */
function volatilityOf(main: Measures, form: FsiForm, region: string): { value: number; variance: number } {
  const fsi = highestFsi(main, form, region);
  const changes = Float64Array.from(fsi.slice(1), (value, t) => value - fsi[t]).filter(isPresent);
  return { value: standardDeviation(changes), variance: (kurtosis(changes) - 1) / (4 * changes.length) };
}

function volatility(main: Measures): Judge {
  return (form) => {
    const [europe, ...others] = ["EA", "US", "CA"].map((region) => volatilityOf(main, form, region));
    const isAbove = ({ value, variance }: typeof europe): boolean =>
      Math.log(europe.value / value) > 2 * Math.sqrt(europe.variance + variance);
    return {
      claim: "Weekly changes in the FSI of the euro area",
      expected: "Much larger than in the US and Canada",
      found: `${points(europe.value, 1)}, against ${others.map(({ value }) => (100 * value).toFixed(1)).join(" and ")}`,
      tolerance: `a standard deviation larger than both by two standard errors, with ${SPILLOVER} on average`,
      holds: others.every(isAbove) && mean(highestFsi(main, "fsi", "EA").filter(isPresent)) > FSI_ERROR,
    };
  };
}

/** Where only the gross form holds, the run has shown why the net one does not. */
function inEachForm(measures: Measures, judge: Judge): Finding[] {
  const forms = formsIn(measures);
  const judged = forms.map(judge);
  return judged.map((one, k) =>
    compared({
      ...one,
      exhibits: ["Chart 2"],
      claim: `${one.claim}, ${forms[k] === "fsi" ? "net" : "gross"}`,
      reading: forms[k] === "fsi" ? "printed" : "inferred",
      reason: judged[0].holds ? tested("it holds once the usual distress is not subtracted") : OTHER_FIRMS,
      isOnDependence: true,
    }),
  );
}

export function fsiFindings(main: Measures, long: Measures | undefined): Finding[] {
  const inMain = [
    ...Object.keys(PUBLISHED_LEVELS).map((region) => levels(main, region)),
    peak(main, "US", CRISIS),
    brexit(main),
    volatility(main),
  ].flatMap((judge) => inEachForm(main, judge));
  if (!long) return inMain;
  const inLong = [
    peak(long, "US", PANDEMIC, AFTER_CRISIS),
    peak(long, "CA", { name: "2016 to 2018", from: "2016-01-01", to: "2018-12-31" }),
  ];
  return [...inMain, ...inLong.flatMap((judge) => inEachForm(long, judge))];
}
