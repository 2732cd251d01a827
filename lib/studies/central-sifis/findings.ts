/** The paper's findings, or the simulation's truth, beside an analysis. Every verdict is computed. */
import { LINEAR_FACTOR_FAMILIES } from "../../copulas/linear-factor/copula.js";
import type { BankTruth } from "../../datasets/simulated-banks.js";
import type { Table } from "../../exhibits/exhibit.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import { argMin } from "../../numerics/vectors.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { percent } from "../../runtime/text.js";
import { rankCorrelation } from "../../statistics/ranks.js";
import { mean, median } from "../../statistics/summaries.js";
import { changedSettings, type Finding, findingsTable, REASONS_NOTE } from "../findings.js";
import { basisOf } from "./exhibits/common.js";
import { agreementWithAuthors } from "./exhibits/networks.js";
import { PUBLISHED } from "./published.js";
import { averageAic, centralBanks, countGaps, factorOf, readingsOf, STRESS, tailNormOf, VAR_99 } from "./rankings.js";
import { PAPER_SETTINGS } from "./settings.js";
import type { Analysis } from "./steps.js";

const listed = (values: readonly number[], decimals: number): string =>
  values.map((value) => formatNumber(value, decimals)).join("; ");

/** How many years each family wins. */
function wins({ latent }: Analysis): number[] {
  const best = latent.map((fits) => argMin(LINEAR_FACTOR_FAMILIES.map((family) => averageAic(fits, family))));
  return LINEAR_FACTOR_FAMILIES.map((_, f) => best.filter((winner) => winner === f).length);
}

function fitFindings(analysis: Analysis): Finding[] {
  const { years, latent, spearman, data } = analysis;
  const ours = latent.map((fits) => averageAic(fits, "gaussian"));
  const theirs = years.map(({ year }) => PUBLISHED.gaussianAic[year - PUBLISHED.firstYear]);
  const widest = Math.max(...ours.map((aic, y) => Math.abs(aic / theirs[y] - 1)));
  const [gaussian, doubleT, skewed] = wins(analysis);
  const kappas = years.flatMap((year, y) => agreementWithAuthors(year, spearman[y], data)?.kappa ?? []);
  return [
    {
      claim: "Each year's Gaussian AIC, within a quarter",
      expected: listed(theirs, 0),
      found: `${listed(ours, 0)} (at most ${percent(widest)} apart)`,
      holds: widest <= 0.25,
      reason: "our inputs are substitutes",
    },
    {
      claim: "The double-t copula is best in most years",
      expected: "5 of 8; skewed 2, Gaussian 1",
      found: `${doubleT} of ${years.length}; skewed ${skewed}, Gaussian ${gaussian}`,
      holds: doubleT > years.length / 2,
      reason: "the skewed and symmetric fits are close",
    },
    ...(kappas.length > 0
      ? [
          {
            claim: "Our networks are the authors', at a kappa of 0.6 in every year",
            expected: "their own matrices",
            found: `kappa ${listed([Math.min(...kappas), Math.max(...kappas)], 2).replace(";", " to")}`,
            holds: Math.min(...kappas) >= 0.6,
            reason:
              "only the weakest tenth or so of pairs are unlinked, and which those are depends on the substitute series",
          },
        ]
      : []),
  ];
}

function centralityFindings(analysis: Analysis): Finding[] {
  const { years } = analysis;
  const kind = `(${factorOf(analysis)} factor)`;
  const theirs = years.map(({ year }) => PUBLISHED.central[year - PUBLISHED.firstYear]);
  const ours = years.map((_, y) => centralBanks(analysis, y, "C")[0]);
  const [var99, stress] = [countGaps(analysis, "C", VAR_99), countGaps(analysis, "C", STRESS)];
  const bucketed = years.flatMap(({ year }, y) =>
    PUBLISHED.buckets[year] ? [ours[y] in PUBLISHED.buckets[year]] : [],
  );
  const inBuckets = bucketed.filter(Boolean).length;
  const most = (count: number, of: number = years.length): boolean => count > of / 2;
  const reason =
    factorOf(analysis) === "observed"
      ? "the norm favours a bank with one or two near twins over one that moves with many"
      : "a latent factor hardly depends on the bank left out, so small differences decide";
  return [
    {
      claim: `The most central bank by copula tails, in most years ${kind}`,
      expected: theirs.map((names) => names.join("/")).join("; "),
      found: ours.join("; "),
      holds: most(ours.filter((name, y) => theirs[y].includes(name)).length),
      reason,
    },
    {
      claim: `It raises the 99% VaR, in most years ${kind}`,
      expected: "7 of 8 years, without errors",
      found: `${var99.above} of ${years.length} beyond noise; ${var99.below} lower`,
      holds: most(var99.above),
      reason,
    },
    {
      claim: `It worsens the stress return, in most years ${kind}`,
      expected: "more severe",
      found: `${stress.below} of ${years.length} beyond noise; ${stress.above} milder`,
      holds: most(stress.below),
      reason,
    },
    ...(bucketed.length > 0
      ? [
          {
            claim: `It is in the regulators' top two buckets, in most years ${kind}`,
            expected: "2 of 3 years",
            found: `${inBuckets} of ${bucketed.length}`,
            holds: most(inBuckets, bucketed.length),
            reason: "buckets weigh size and complexity, and the copula only co-movement",
          },
        ]
      : []),
  ];
}

function levelFindings({ years, risks }: Analysis): Finding[] {
  const ours = risks.map((own) => 100 * mean(own.map((risk) => VAR_99(risk).value)));
  const theirs = years.map(({ year }) => PUBLISHED.valueAtRisk[year - PUBLISHED.firstYear]);
  return [
    {
      claim: "The average 99% VaR, in percent, within a quarter",
      expected: listed(theirs, 1),
      found: listed(ours, 1),
      holds: ours.every((level, y) => Math.abs(level / theirs[y] - 1) <= 0.25),
      reason:
        "the paper leaves its horizon and starting volatility open; ours is one day of firm-specific returns from the year's end",
    },
    {
      claim: "Portfolios weighted by capitalisation, of all 28 banks",
      expected: "Tables 3 and 4",
      found: "–",
      reason: "capitalisations exist for 19",
    },
  ];
}

function truthFindings(analysis: Analysis, truth: BankTruth): Finding[] {
  const { years, latent } = analysis;
  const { conditional } = factorOf(analysis) === "observed" ? analysis : analysis.other;
  const fits = latent
    .flat()
    .filter(({ copula }) => copula.family === "double-t")
    .map(({ copula }) => copula);
  const miss = Math.sqrt(
    mean(fits.flatMap(({ names, loadings }) => names.map((name, j) => (loadings[j] - truth.loadings[name]) ** 2))),
  );
  const nu = median(fits.map(({ nu }) => nu as number));
  const order = mean(
    conditional.map((own) =>
      rankCorrelation(
        Float64Array.from(own, tailNormOf),
        Float64Array.from(own, ({ given }) => truth.loadings[given as string]),
      ),
    ),
  );
  const [gaussian] = wins(analysis);
  return [
    {
      claim: "Loadings, to a root mean square error of 0.1",
      expected: "0",
      found: formatNumber(miss, 3),
      holds: miss <= 0.1,
    },
    {
      claim: "Degrees of freedom, within half (median)",
      expected: formatNumber(truth.nu, 1),
      found: formatNumber(nu, 1),
      holds: Math.abs(nu / truth.nu - 1) <= 0.5,
    },
    {
      claim: "Heavy tails beat the Gaussian copula in most years",
      expected: "always",
      found: `${years.length - gaussian} of ${years.length}`,
      holds: gaussian < years.length / 2,
    },
    {
      claim: "Copula tails rank banks by their true loading, at a rank correlation of 0.7",
      expected: "1",
      found: formatNumber(order, 2),
      holds: order >= 0.7,
    },
  ];
}

/** Nothing for the user's own data, which have neither a paper nor a known truth. */
export function findings(analysis: Analysis): Table[] {
  const { data, settings } = analysis;
  if (!data.isReplication) return [];
  if (data.truth) return [findingsTable(truthFindings(analysis, data.truth), basisOf(analysis), [])];
  const changed = changedSettings(settings, PAPER_SETTINGS, ["banks", "family", "factor", "weights", "horizon"]);
  return [
    findingsTable(
      [...fitFindings(analysis), ...readingsOf(analysis).flatMap(centralityFindings), ...levelFindings(analysis)],
      provenanceOf(basisOf(analysis), changed),
      ["Lists run year by year.", REASONS_NOTE],
    ),
  ];
}
