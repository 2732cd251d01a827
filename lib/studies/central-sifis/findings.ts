/** The paper's findings, or the simulation's truth, beside an analysis. Every verdict is computed. */
import { LINEAR_FACTOR_FAMILIES } from "../../copulas/linear-factor/copula.js";
import type { BankTruth } from "../../datasets/simulated-banks.js";
import type { Table } from "../../exhibits/exhibit.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import { argMin, mean } from "../../numerics/vectors.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { percent } from "../../runtime/text.js";
import { rankCorrelation } from "../../statistics/ranks.js";
import { type Finding, findingsTable } from "../findings.js";
import { basisOf } from "./exhibits/common.js";
import { agreementWithAuthors } from "./exhibits/networks.js";
import { PUBLISHED } from "./published.js";
import { averageAic, centralBanks, countGaps, STRESS, tailNormOf, VAR_99 } from "./rankings.js";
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
            reason: "the weak links are those across time zones, and our Japanese series trade in New York",
          },
        ]
      : []),
  ];
}

function riskFindings(analysis: Analysis): Finding[] {
  const { years, risks } = analysis;
  const place = years.map(({ year }) => year - PUBLISHED.firstYear);
  const central = years.map((_, y) => centralBanks(analysis, y, "C")[0]);
  const matches = central.filter((name, y) => PUBLISHED.central[place[y]].includes(name)).length;
  const levels = risks.map((own) => 100 * mean(own.map((risk) => VAR_99(risk).value)));
  const published = place.map((p) => PUBLISHED.valueAtRisk[p]);
  const [var99, stress] = [countGaps(analysis, "C", VAR_99), countGaps(analysis, "C", STRESS)];
  const bucketed = years.flatMap(({ year }, y) =>
    PUBLISHED.buckets[year] ? [central[y] in PUBLISHED.buckets[year]] : [],
  );
  const most = (count: number, of: number = years.length): boolean => count > of / 2;
  return [
    {
      claim: "The most central bank by copula tails",
      expected: place.map((p) => PUBLISHED.central[p].join("/")).join("; "),
      found: central.join("; "),
      holds: most(matches),
      reason:
        "the paper's Table 2 shows that its fits had a latent factor, which hardly depends on the conditioning bank",
    },
    {
      claim: "The average 99% VaR, in percent, within a quarter",
      expected: listed(published, 1),
      found: listed(levels, 1),
      holds: levels.every((level, y) => Math.abs(level / published[y] - 1) <= 0.25),
      reason: "the paper leaves open its weights and the volatility that it starts from; ours is each year's last",
    },
    {
      claim: "That bank raises the 99% VaR, in most years",
      expected: "7 of 8 years, without errors",
      found: `${var99.above} of ${years.length} beyond noise; ${var99.below} lower`,
      holds: most(var99.above),
    },
    {
      claim: "Its distress costs the others more, in most years",
      expected: "more severe",
      found: `${stress.below} of ${years.length} beyond noise; ${stress.above} milder`,
      holds: most(stress.below),
    },
    ...(bucketed.length > 0
      ? [
          {
            claim: "It is in the regulators' top two buckets, in most years",
            expected: "2 of 3 years",
            found: `${bucketed.filter(Boolean).length} of ${bucketed.length}`,
            holds: most(bucketed.filter(Boolean).length, bucketed.length),
            reason: "buckets weigh size and complexity, and the copula only co-movement",
          },
        ]
      : []),
    {
      claim: "Portfolios weighted by capitalisation, of all 28 banks",
      expected: "Tables 3 and 4",
      found: "–",
      reason: "capitalisations exist for 19",
    },
  ];
}

function truthFindings(analysis: Analysis, truth: BankTruth): Finding[] {
  const { years, latent, conditional } = analysis;
  const fits = latent
    .flat()
    .filter(({ copula }) => copula.family === "double-t")
    .map(({ copula }) => copula);
  const miss = Math.sqrt(
    mean(fits.flatMap(({ names, loadings }) => names.map((name, j) => (loadings[j] - truth.loadings[name]) ** 2))),
  );
  const nus = fits.map(({ nu }) => nu as number).sort((a, b) => a - b);
  const nu = nus[nus.length >> 1];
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
  const changed = (["banks", "family", "factor", "weights", "horizon"] as const).filter(
    (key) => settings[key] !== PAPER_SETTINGS[key],
  );
  const warnings =
    changed.length > 0
      ? [`These settings are not the replication's, which may explain a difference: ${changed.join(", ")}.`]
      : [];
  const notes = [
    "Lists run year by year. The reasons are the likely ones: without the paper's data they cannot be proved.",
  ];
  return [
    findingsTable(
      [...fitFindings(analysis), ...riskFindings(analysis)],
      provenanceOf(basisOf(analysis), { warnings }),
      notes,
    ),
  ];
}
