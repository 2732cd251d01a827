/** The ranking C and Tables 3 to 5, beside the paper's. */
import { formatNumber, withError } from "../../../exhibits/tables/table.js";
import { counted } from "../../../runtime/text.js";
import { differenceOf, type Simulated } from "../../../statistics/simulated.js";
import { type Comparison, compared, type Finding, guess, tested, uncompared } from "../../findings.js";
import type { Risks } from "../exhibits/risk.js";
import { nuOf } from "../model.js";
import { inYears, PUBLISHED } from "../published.js";
import {
  averageRisks,
  centralBanks,
  centralGap,
  countGaps,
  factorOf,
  meanGap,
  nuLabel,
  pValueOf,
  readingOfNu,
  STRESS,
  underEachNu,
  VAR_99,
} from "../rankings.js";
import { MONTH } from "../sensitivity.js";
import { sameBanks } from "./networks.js";
import { countOf, listed, meanWithMargin, NEARLY_ALWAYS, nearlyAlways } from "./rules.js";

const BEYOND_NOISE = `beyond simulation noise at 5%, ${NEARLY_ALWAYS}`;

/** A claim on the copula's most central bank, named with the model behind it. */
function about(analysis: Risks, claim: string): Pick<Comparison, "claim" | "reading" | "isOnDependence"> {
  const nu = nuOf(analysis.conditional);
  const latent = factorOf(analysis) === "latent" ? " and a latent factor" : "";
  return { claim: `${claim}, with ${nuLabel(nu)}${latent}`, reading: readingOfNu(nu), isOnDependence: true };
}

function signs(analysis: Risks): Comparison[] {
  const count = analysis.years.length;
  const [loss, stress] = [VAR_99, STRESS].map((measure) => countGaps(analysis, "C", measure));
  const reason = guess("the tail norm favours a bank with near twins over one that moves with many");
  return [
    {
      exhibits: ["Table 3"],
      ...about(analysis, "The most central bank by copula tails raises the 99% VaR"),
      expected: "7 of 8 years, without errors",
      found: `${loss.above} of ${count} years; lower in ${loss.below}`,
      tolerance: BEYOND_NOISE,
      holds: nearlyAlways(loss.above, count),
      reason,
    },
    {
      exhibits: ["Table 4"],
      ...about(analysis, "That bank worsens the stress return"),
      expected: "7 of 8 years, without errors",
      found: `${stress.below} of ${count} years; milder in ${stress.above}`,
      tolerance: BEYOND_NOISE,
      holds: nearlyAlways(stress.below, count),
      reason,
    },
  ];
}

/** A mean gap, in percent or points, against the paper's yearly ones. */
function sizeBeside(ours: Simulated, theirs: readonly number[], unit: string, decimals: number) {
  const { centre, margin } = meanWithMargin(theirs);
  return {
    expected: `${formatNumber(centre, decimals)} ${unit}`,
    found: `${withError(ours, decimals, 100).text} ${unit}`,
    tolerance: `${formatNumber(margin, decimals)}, two standard errors of the paper's mean over its years`,
    holds: Math.abs(100 * ours.value - centre) <= margin,
  };
}

function lossSize(analysis: Risks): Finding {
  const theirs = PUBLISHED.centralValueAtRisk.map((own, y) => 100 * (own / PUBLISHED.otherValueAtRisk[y] - 1));
  return compared({
    exhibits: ["Table 3"],
    ...about(analysis, "The mean size of that rise"),
    ...sizeBeside(meanGap(analysis, "C", VAR_99, true), theirs, "percent", 1),
    reason: guess("the paper's cells are noisy, and its banks are others"),
  });
}

export function stressSize(analysis: Risks): Finding {
  return compared({
    exhibits: ["Table 4"],
    ...about(analysis, "The mean size of the gap in the stress return"),
    ...sizeBeside(meanGap(analysis, "C", STRESS), PUBLISHED.stressGap, "points", 3),
    reason: guess(
      factorOf(analysis) === "latent"
        ? "a latent factor hardly depends on the bank that is left out"
        : "the paper's cells are noisy, and its horizon may be longer",
    ),
  });
}

function namesFinding(analysis: Risks): Finding {
  return compared({
    exhibits: ["Figure 4", "Table 3"],
    ...about(analysis, "Ranking C names the paper's banks"),
    ...sameBanks(analysis, "C"),
    reason: guess("the paper ranks by fits with a latent factor and too few quadrature nodes"),
  });
}

function beatsPearson(analysis: Risks): Finding {
  const { years } = analysis;
  const leads = years.flatMap((_, y) => {
    const [copula, pearson] = (["C", "P"] as const).map((method) => centralGap(analysis, y, method, VAR_99));
    return copula && pearson ? differenceOf(copula, pearson) : [];
  });
  const [ahead, behind] = [1, -1].map((side) =>
    countOf(leads.map((lead) => side * lead.value > 0 && pValueOf(lead) < 0.05)),
  );
  return compared({
    exhibits: ["Table 3"],
    ...about(analysis, "Ranking C's bank raises the 99% VaR more than ranking P's"),
    expected: "8 of 8 years",
    found: `${ahead} of ${years.length} years; less in ${behind}`,
    tolerance: BEYOND_NOISE,
    holds: nearlyAlways(ahead, years.length),
    reason: guess("the Pearson network also picks European banks, which move the most others"),
  });
}

/** Six of the 28 banks are in those buckets, so luck alone gives the paper's result once in eight times. */
function bucketFinding(analysis: Risks): Finding {
  const inBuckets = analysis.years.flatMap(({ year }, y) => {
    const buckets = PUBLISHED.buckets[year];
    return buckets ? centralBanks(analysis, y, "C").some((name) => name in buckets) : [];
  });
  return {
    ...uncompared({
      exhibits: ["Table 5"],
      claim: "Ranking C's bank is in the regulators' top two buckets",
      why: "three years are too few to tell the paper's result from luck",
    }),
    expected: "2 of 3 years",
    found: `${countOf(inBuckets)} of ${counted(inBuckets.length, "year")}`,
  };
}

/** Two standard errors of the 99% quantile of 260 normal days, as a share of it. */
const LEVEL_TOLERANCE = 0.2;

function levelFindings(analysis: Risks): Finding[] {
  const { years, settings, sensitivity } = analysis;
  const theirs = inYears(PUBLISHED.valueAtRisk[1], years);
  const level = (
    risks: readonly (readonly Simulated[])[],
    horizon: string,
    rest: Pick<Comparison, "reading" | "reason">,
  ) => {
    const ours = risks.map(([, at99]) => 100 * at99.value);
    const close = countOf(ours.map((own, y) => Math.abs(own / theirs[y] - 1) <= LEVEL_TOLERANCE));
    return compared({
      exhibits: ["Table 3"],
      claim: `The average 99% VaR over ${horizon}, in percent`,
      expected: listed(theirs, 1),
      found: `${listed(ours, 1)} (${close} of ${years.length} within tolerance)`,
      tolerance: "a fifth in every year, which is two standard errors of a 99% quantile from 260 normal days",
      holds: close === years.length,
      isOnDependence: true,
      ...rest,
    });
  };
  const month = guess("the paper does not say from what volatility its paths start, and ours start at the year's end");
  return [
    ...(sensitivity?.monthly
      ? [level(sensitivity.monthly, `${MONTH} days without drift`, { reading: "inferred", reason: month })]
      : []),
    level(averageRisks(analysis), counted(settings.horizon, "day"), {
      reading: settings.horizon === 1 ? "printed" : undefined,
      reason: guess("the paper's levels are not daily, although its text says so"),
    }),
  ];
}

/** With a fixed ν, the claims that depend on it are judged again with ν estimated. */
export function riskFindings(analysis: Risks): Finding[] {
  const isEstimated = ({ conditional }: Risks): boolean => nuOf(conditional) === "estimated";
  const printed = isEstimated(analysis) ? [] : underEachNu(analysis).filter(isEstimated);
  const [loss, stress] = signs(analysis).map((own, k) => [
    own,
    ...printed.map((reading) => ({
      ...signs(reading)[k],
      ...(own.holds && { reason: tested("it holds once ν is fixed") }),
    })),
  ]);
  const both = [analysis, ...printed];
  return [
    ...both.map(namesFinding),
    ...loss,
    ...both.map(lossSize),
    beatsPearson(analysis),
    ...levelFindings(analysis),
    bucketFinding(analysis),
    ...stress,
    ...both.map(stressSize),
  ];
}
