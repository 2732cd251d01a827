/** What the fit of the copula and its checks show. */
import * as words from "../../../exhibits/prose/words.js";
import { argMax, argMin } from "../../../numerics/vectors.js";
import { mean } from "../../../statistics/summaries.js";
import { distanceOf, SAME } from "../exhibits/checks.js";
import { regionInText } from "../exhibits/common.js";
import { isMissed } from "../exhibits/regions.js";
import { type Fitted, isNested } from "../measures.js";
import type { AnyAnalysis } from "../steps.js";
import { paragraph, regionList } from "./phrases.js";
import { mostHarmful } from "./spillovers.js";

const decimal = (value: number): string => words.number(value, 2);

export function copula(fitted: Fitted): string {
  if (!isNested(fitted))
    return `Every measure below rests on this copula: **${fitted.fit.description}**. The drawing of the factors and the chart of their loadings are skipped, since they belong to the nested skewed-t copula.`;
  const { groupFactors, globalFactor } = fitted.fit.model;
  const factors = [...groupFactors, ...(globalFactor ? [globalFactor] : [])];
  const leaning = factors.filter(({ gamma, factorGamma }) => gamma + factorGamma < 0).length;
  const nus = factors.map(({ nu }) => nu);
  const loadings = globalFactor?.loadings ?? [];
  const loadingOf = (g: number): string =>
    `${decimal(loadings[g])} for ${regionInText(fitted.sample, groupFactors[g].name)}`;
  return paragraph(
    factors.length > 1
      ? `Joint falls are likelier than joint rises in ${leaning === factors.length ? "all" : `${leaning} of the`} ${factors.length} factors. Their degrees of freedom run from ${words.number(Math.min(...nus), 1)} to ${words.number(Math.max(...nus), 1)}.`
      : `The one factor ${leaning > 0 ? "makes" : "does not make"} joint falls likelier than joint rises, and has ${words.number(nus[0], 1)} degrees of freedom.`,
    loadings.length > 2 &&
      `The loadings on the global factor run from ${loadingOf(argMin(loadings))} to ${loadingOf(argMax(loadings))}. A region with a high loading stands in for the global factor, which tends to make it a harmful source.`,
  );
}

export function regions({ main, regions: comparison }: AnyAnalysis): string {
  const { correlations = [], europe } = comparison ?? {};
  if (correlations.length === 0) return "This check is skipped, since it needs two regions or more.";
  const missed = correlations.filter(isMissed);
  const worst = missed[argMax(missed.map(({ implied, observed }) => Math.abs(implied - observed)))];
  const merged = europe && mostHarmful(europe);
  return paragraph(
    worst
      ? `The model misses ${missed.length} of ${words.count(correlations.length, "correlation")} between regions by more than two standard errors. The widest gap is between ${regionList(main.sample, worst.groups)}, where it implies ${decimal(worst.implied)} and the data have ${decimal(worst.observed)}.`
      : "The model matches every correlation between regions to within two standard errors.",
    merged &&
      `With Europe as one region it misses ${europe.correlations.filter(isMissed).length}, and the most harmful source is ${merged}.`,
    main.sample.kind === "large" &&
      !europe &&
      "The refit with Europe as one region is skipped, since it probes the paper's copula.",
  );
}

export function inference({ main, tests }: AnyAnalysis): string {
  if (!tests)
    return "The bootstrap and the test of the latent factor are skipped, since they belong to the paper's copula, and you fitted another.";
  if (tests.length === 0) return "The test of the latent factor is skipped, since it needs more than three firms.";
  return paragraph(
    ...tests.map(({ region, test: { pValue, simulated } }) => {
      const level = [0.01, 0.05, 0.1].find((one) => pValue <= one + 1e-12);
      const least = 1 / (1 + simulated.length);
      const verdict = level
        ? `rejects the index at ${words.percent(level, 0)}`
        : least > 0.1
          ? "cannot reject the index at any usual level"
          : "does not reject the index at 10%";
      return `For ${regionInText(main.sample, region)}, the test ${verdict}: its p-value is ${decimal(pValue)}, and the least that ${words.count(simulated.length, "replication")} can give is ${decimal(least)}.`;
    }),
  );
}

export function checks({ checks: checked }: AnyAnalysis): string {
  if (!checked)
    return "Both checks are skipped, since they need a copula that can be integrated. The measures of this one were simulated, and history.standardErrors has their standard errors.";
  const { comparisons, shortfalls } = checked;
  const beyond = comparisons.filter((comparison) => Math.abs(distanceOf(comparison)) > 3).length;
  const searches = { greedy: "The paper's greedy search", restarts: "With restarts, it" };
  return paragraph(
    `Of ${words.count(comparisons.length, "gap")} between integration and simulation, ${beyond === 0 ? "none exceeds" : words.count(beyond, "exceeds", "exceed")} three standard errors.`,
    ...Object.entries(searches).map(([search, subject]) => {
      const gaps = shortfalls.filter((one) => one.search === search).flatMap(({ shares }) => shares);
      if (gaps.length === 0) return false;
      if (gaps.every((gap) => gap < SAME)) return `${subject} finds the worst scenario in every case.`;
      return `${subject} finds the worst scenario in ${words.percent(mean(gaps.map((gap) => Number(gap < SAME))))} of the cases, and falls short by ${words.percent(mean(gaps))} on average and ${words.percent(Math.max(...gaps))} at most.`;
    }),
  );
}
