/** Table 1, the networks, and the rankings P and T, beside the paper's. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import { range, sum } from "../../../numerics/vectors.js";
import { entryOf } from "../../../runtime/by-name.js";
import { mean } from "../../../statistics/summaries.js";
import { compared, type Finding, guess, untestable } from "../../findings.js";
import { type StudyData, sifis } from "../data.js";
import { aucBound, rankingOfAuthors } from "../exhibits/networks.js";
import { inYears, PUBLISHED } from "../published.js";
import { centralBanks, type Method, meanRank, type Ranked } from "../rankings.js";
import { logSizes } from "../sizes.js";
import type { Analysis, Network } from "../steps.js";
import { countOf, meanWithMargin, NEARLY_ALWAYS, nearlyAlways, spanOf } from "./rules.js";

type Networks = Pick<Analysis, "data" | "years" | "tail" | "pearson" | "spearman">;

export function bankFindings({ sizes }: StudyData): Finding[] {
  const exhibits = ["Table 1"];
  const debt = untestable({ exhibits, claim: "Debt ratios", expected: "0.09 to 0.51", lacks: "the banks' total debt" });
  const claim = { exhibits, claim: "Each bank's size, as the log of its assets", expected: "19.1 to 21.7" };
  if (!sizes) return [untestable({ ...claim, lacks: "the Forbes lists, which were not at hand" }), debt];
  const banks = sifis().map(({ name, size }) => {
    const { centre, margin } = meanWithMargin(logSizes(sizes, name));
    return { gap: Math.abs(centre - size), margin };
  });
  const close = countOf(banks.map(({ gap, margin }) => gap <= margin));
  return [
    compared({
      ...claim,
      found: `${close} of ${banks.length} within tolerance; mean gap ${formatNumber(mean(banks.map(({ gap }) => gap)), 2)}`,
      tolerance: "two standard errors of the bank's mean over the years, for nine banks in ten",
      holds: close >= 0.9 * banks.length,
      reason: guess("some of Forbes's accounts are a year older, or follow other standards"),
    }),
    debt,
  ];
}

/** The paper's five clusters. */
function regionOf({ countries }: StudyData, name: string): string {
  const country = entryOf(countries, name) ?? "";
  return ["United States", "United Kingdom", "China", "Japan"].includes(country) ? country : "Europe";
}

function clusterFinding({ data, tail }: Networks): Finding {
  const [within, between] = [true, false].map((isSame) =>
    mean(
      tail.flatMap(({ dependence: { names, values } }) =>
        names.flatMap((name, i) =>
          range(0, i).flatMap((j) =>
            (regionOf(data, name) === regionOf(data, names[j])) === isSame ? values[i][j] : [],
          ),
        ),
      ),
    ),
  );
  return compared({
    exhibits: ["Figure 1"],
    claim: "Tail dependence clusters by region",
    expected: "about 0.6 within a region",
    found: `${formatNumber(within, 2)} within, ${formatNumber(between, 2)} between`,
    tolerance: "0.1, the standard error of such a share of 25 days, and more than that above the value between regions",
    holds: Math.abs(within - 0.6) <= 0.1 && within - between > 0.1,
    reason: guess("the paper does not say how it finds the plateau"),
    isOnDependence: true,
  });
}

function japanFindings({ data, tail }: Networks): Finding[] {
  const links = tail.map(({ adjacency: { names, values } }) =>
    [true, false].map((isJapanese) =>
      mean(values.filter((_, i) => (regionOf(data, names[i]) === "Japan") === isJapanese).map(sum)),
    ),
  );
  if (links.flat().some(Number.isNaN)) return [];
  const fewer = countOf(links.map(([japanese, others]) => japanese < others));
  return [
    compared({
      exhibits: ["Figure 2"],
      claim: "The Japanese banks have fewer links than the others",
      expected: "fewer",
      found: `in ${fewer} of ${tail.length} years`,
      tolerance: NEARLY_ALWAYS,
      holds: nearlyAlways(fewer, tail.length),
      reason: guess("the trimming, and not the data, sets how many pairs are unlinked"),
      isOnDependence: true,
    }),
  ];
}

function aucFindings({ data, years }: Networks, networks: readonly Network[], measure: string): Finding[] {
  const areas = years.flatMap((year, y) => {
    const ranking = rankingOfAuthors(year, networks[y], data);
    return ranking ? [{ auc: ranking.auc, bound: aucBound(ranking, year) }] : [];
  });
  if (areas.length === 0) return [];
  const enough = countOf(areas.map(({ auc, bound }) => auc >= bound));
  return [
    compared({
      exhibits: ["Figure 5", "Figure 6"],
      claim: `Our ${measure} ranks the authors' own links`,
      expected: "their published matrices",
      found: `AUC ${spanOf(
        areas.map(({ auc }) => auc),
        2,
      )}; enough in ${enough} of ${areas.length} years`,
      tolerance: `in every year, the AUC left by two standard errors of noise in each pair (${spanOf(
        areas.map(({ bound }) => bound),
        2,
      )})`,
      holds: enough === areas.length,
      reason: guess("some of our prices differ from theirs in listing or currency"),
      isOnDependence: true,
    }),
  ];
}

/** Whether the banks that the paper ranks first are first here. Many may tie here, so luck is allowed for. */
export function sameBanks(ranked: Ranked, method: Method) {
  const { years } = ranked;
  const theirs = inYears(PUBLISHED.central[method], years);
  const tries = years.map(({ returns: { names } }, y) => {
    const ours = centralBanks(ranked, y, method);
    const named = theirs[y].filter((name) => names.includes(name));
    const allMiss = named.reduce((chance, _, k) => chance * Math.max(0, 1 - ours.length / (names.length - k)), 1);
    return { isHit: named.some((name) => ours.includes(name)), luck: 1 - allMiss };
  });
  const hits = countOf(tries.map(({ isHit }) => isHit));
  const [luck, variance] = [sum(tries.map(({ luck }) => luck)), sum(tries.map(({ luck }) => luck * (1 - luck)))];
  const ranks = years.map((_, y) => meanRank(ranked, y, method, theirs[y])).filter(Number.isFinite);
  return {
    expected: theirs.map((names) => names.join("/")).join("; "),
    found: `${hits} of ${years.length} years, where luck gives ${formatNumber(luck, 1)}; their mean rank is ${formatNumber(mean(ranks), 1)}`,
    tolerance: "one of the paper's banks is first in most years, and two standard errors more often than by luck",
    holds: hits > years.length / 2 && hits > luck + 2 * Math.sqrt(variance),
    isOnDependence: true,
  };
}

export function networkFindings(networks: Networks): Finding[] {
  const ranked = { ...networks, conditional: [] };
  const reason = guess("the networks are so dense that a few weak pairs decide the order");
  const exhibits = ["Table 3"];
  return [
    clusterFinding(networks),
    ...japanFindings(networks),
    ...aucFindings(networks, networks.spearman, "Spearman's ρ"),
    ...aucFindings(networks, networks.tail, "tail dependence"),
    compared({ exhibits, claim: "Ranking P names the paper's banks", ...sameBanks(ranked, "P"), reason }),
    compared({ exhibits, claim: "Ranking T names the paper's banks", ...sameBanks(ranked, "T"), reason }),
  ];
}
