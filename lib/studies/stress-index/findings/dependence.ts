/** Figure 2, and the tables of copulas. */
import type { PairCopulaFit } from "../../../copulas/pair/fit.js";
import { copulaLabel } from "../../../copulas/pair/pair-copula.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import { type MarketDependence, type MarketPair, pairsOf } from "../../../measures/stress/dependence.js";
import { range } from "../../../numerics/vectors.js";
import type { Panel } from "../../../panel/panel.js";
import { percent } from "../../../runtime/text.js";
import { chiPlot } from "../../../statistics/chi-plot.js";
import { standardDeviation } from "../../../statistics/moments.js";
import { median } from "../../../statistics/summaries.js";
import { compared, type Finding, type Reason } from "../../findings.js";
import type { StaticFit } from "../build.js";
import { averageTails } from "../exhibits/static-copulas.js";
import { type AverageCriteria, PUBLISHED, winnerOf } from "../published.js";
import { listed, SUBSTITUTES } from "./markets.js";

/** The 95% bound on the difference of two estimates, in standard errors of one. */
const TWO_ESTIMATES = 1.96 * Math.SQRT2;

/** Models whose AIC differ by no more than this are usually taken as tied. */
export const AIC_TIE = 2;

const PAIRS = ["banking–securities", "banking–forex", "securities–forex"];

export function chiFinding(subindices: Panel): Finding {
  const plots = pairsOf(subindices.names).map(([x, y]) => {
    const { chi, band } = chiPlot(subindices.select([x]), subindices.select([y]));
    return { sign: Math.sign(median(chi)), outside: chi.filter((value) => Math.abs(value) > band).length / chi.length };
  });
  const word = (sign: number): string => (sign < 0 ? "negative" : "positive");
  return compared({
    exhibits: ["Figure 2"],
    claim: "Sign of each pair's chi-plot, with most points outside the band",
    expected: PUBLISHED.chiSigns.map(word).join("; "),
    found: plots.map(({ sign, outside }) => `${word(sign)}, ${percent(outside)}`).join("; "),
    tolerance: "the sign of the median, and more than half outside the paper's 95% band",
    holds: plots.every(({ sign, outside }, p) => sign === PUBLISHED.chiSigns[p] && outside > 0.5),
    reason: SUBSTITUTES,
    isOnDependence: true,
  });
}

export function staticFinding(
  { copula, parameters }: PairCopulaFit<string>,
  pair: number,
  reason: Reason = SUBSTITUTES,
): Finding {
  const paper = PUBLISHED.statics[pair];
  const [theta] = Object.values(parameters);
  const bound = TWO_ESTIMATES * paper.error;
  const described = (label: string, value: number, tau: number): string =>
    `${label} ${formatNumber(value, 3)}, τ ${formatNumber(tau, 3)}`;
  return compared({
    exhibits: ["Table 2"],
    claim: `Best static copula of ${PAIRS[pair]}`,
    expected: described(copulaLabel(paper), paper.theta, paper.tau),
    found: described(copulaLabel(copula), theta, copula.tau),
    tolerance: `the same family, and its parameter within ${formatNumber(bound, 3)}, the 95% bound for two estimates with the paper's standard error`,
    holds: copula.family === paper.family && copula.rotation === 0 && Math.abs(theta - paper.theta) <= bound,
    reason,
    isOnDependence: true,
  });
}

export function tailFinding(statics: readonly StaticFit<string>[]): Finding {
  const tails = statics.map(({ fit }) => averageTails(fit));
  // Joe's upper tail is 2 − 2^(1/θ), and the delta method gives its error.
  const bounds = PUBLISHED.joe.map(
    ({ theta, error }) => (TWO_ESTIMATES * error * 2 ** (1 / theta) * Math.LN2) / theta ** 2,
  );
  return compared({
    exhibits: ["Table 3"],
    claim: "Each pair's average dependence in joint stress, which exceeds that in joint calm",
    expected: listed(PUBLISHED.upperTails, 3),
    found: listed(
      tails.map(({ upper }) => upper),
      3,
    ),
    tolerance: `${listed(bounds, 3)}, the 95% bounds for two estimates with the paper's errors of Joe's copula`,
    holds: tails.every(
      ({ lower, upper }, p) => upper > lower && Math.abs(upper - PUBLISHED.upperTails[p]) <= bounds[p],
    ),
    reason: SUBSTITUTES,
    isOnDependence: true,
  });
}

const averageOf = ({ families }: MarketPair<string>, name: string): number =>
  families.find(({ family }) => family === name)?.averageCriterion ?? NaN;

/** Of the best family's average AIC. Windows overlap, so only every `window`-th counts as a new draw. */
function averageError({ families, family, window }: MarketPair<string>): number {
  const { logLikelihood } = families.find((one) => one.family === family) ?? families[0];
  return (2 * standardDeviation(Float64Array.from(logLikelihood))) / Math.sqrt(logLikelihood.length / window);
}

/**
 * The winning families, with their average AIC. The winners alone would be no test: Clayton and Joe also win on
 * persistent series that are unrelated.
 */
export function rollingFinding(
  { pairs }: MarketDependence<string>,
  criteria: AverageCriteria,
  { exhibit, of = "", reason = SUBSTITUTES }: { exhibit: string; of?: string; reason?: Reason },
): Finding {
  const winners = range(0, pairs.length).map((p) => winnerOf(criteria, p));
  const best = pairs.map((pair) => averageOf(pair, pair.family));
  const errors = pairs.map(averageError);
  const wins = winners.map(({ family, average }, p) => {
    const ours = averageOf(pairs[p], family);
    const beatsGaussian = (criteria.gaussian?.[p] ?? NaN) - average > AIC_TIE;
    return ours - best[p] <= AIC_TIE && (!beatsGaussian || averageOf(pairs[p], "gaussian") - ours > AIC_TIE);
  });
  const described = (family: string, average: number): string =>
    `${copulaLabel({ family })} ${formatNumber(average, 0)}`;
  return compared({
    exhibits: [exhibit],
    claim: `Best time-varying copula of each pair${of}, and its average AIC`,
    expected: winners.map(({ family, average }) => described(family, average)).join("; "),
    found: pairs.map(({ family }, p) => described(family, best[p])).join("; "),
    tolerance: `the AIC within ${listed(errors, 0)}, one standard error over separate windows. The paper's family is within 2, the usual bound of a tie, of our best, and more than 2 ahead of the Gaussian where it is so in the paper`,
    holds: winners.every(({ average }, p) => wins[p] && Math.abs(best[p] - average) <= errors[p]),
    reason,
    isOnDependence: true,
  });
}
