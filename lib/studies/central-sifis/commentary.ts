/** The results in sentences. Every word is computed, so that it is true of any data. */
import { LINEAR_FACTOR_FAMILIES } from "../../copulas/linear-factor/copula.js";
import { familyLabel } from "../../copulas/linear-factor/fit.js";
import { count, list, number, percent } from "../../exhibits/prose/words.js";
import { argMax, argMin } from "../../numerics/vectors.js";
import { entryOf } from "../../runtime/by-name.js";
import { mean, median } from "../../statistics/summaries.js";
import { boundSentences, lastDayOf } from "./exhibits/common.js";
import type { Risks } from "./exhibits/risk.js";
import { hasPaper } from "./exhibits/sensitivity.js";
import { nuOf } from "./model.js";
import { PUBLISHED } from "./published.js";
import {
  averageAic,
  averageRisks,
  centralBanks,
  countGaps,
  factorOf,
  METHOD_KEYS,
  type Method,
  meanGap,
  nuLabel,
  STRESS,
  underEachNu,
  VAR_99,
} from "./rankings.js";
import { type Analysis, banksOf } from "./steps.js";

type Networks = Pick<Analysis, "data" | "years" | "tail">;

/** A paragraph on each topic. One is empty if its step is not among the results. */
export interface Paragraphs {
  /** Tail dependence within and between groups, and the density of the networks. */
  readonly networks: string;
  /** The level of the value at risk, by year. */
  readonly levels: string;
  /** Which banks the copula names. */
  readonly rankings: string;
  /** The most central banks against the others, by each ranking. */
  readonly gaps: string;
  /** Which family of copula fits best. */
  readonly families: string;
  /** The gap for each ν, and with the other kind of factor. */
  readonly nu: string;
  readonly factor: string;
  /** The answer to the study's question, with its verdict between two stars. */
  readonly answer: string;
}

const RANKINGS = { P: "the Pearson network", T: "the tail network", C: "the copula's tails" } as const;

function inYears(some: number, { years }: Pick<Analysis, "years">): string {
  if (years.length === 1) return some === 1 ? `in ${years[0].year}` : "in no year";
  if (some === years.length) return some === 2 ? "in both years" : `in all ${some} years`;
  return some === 0 ? "in no year" : `in ${some} of ${years.length} years`;
}

function span(values: readonly number[], show: (value: number) => string): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map((value) => show(value)))].join(" to ");
}

const paragraph = (...sentences: (string | false | undefined)[]): string => sentences.filter(Boolean).join(" ");

function networksText({ data, years, tail }: Networks): string {
  const pairs = tail.flatMap(({ dependence: { names, values } }) =>
    names.flatMap((a, i) => names.slice(0, i).map((b, j) => ({ banks: [a, b], value: values[i][j] }))),
  );
  const meanOf = (own: typeof pairs): number => mean(own.map(({ value }) => value));
  const [within, between] = [1, 2].map((size) =>
    pairs.filter(({ banks }) => {
      const groups = banks.map((name) => entryOf(data.countries, name));
      return groups.every(Boolean) && new Set(groups).size === size;
    }),
  );
  const group = data.isReplication ? "country" : "group";
  const banks = banksOf(years);
  const averages = banks.map((name) => meanOf(pairs.filter((pair) => pair.banks.includes(name))));
  const [most, least] = [argMax(averages), argMin(averages)].map((i) => `${banks[i]} (${number(averages[i], 2)})`);
  const densities = tail.map(({ adjacency }) => adjacency.density);
  const tied = tail.map(({ centrality }) => centrality.central.length);
  return paragraph(
    within.length > 0 && between.length > 0
      ? `Tail dependence averages ${number(meanOf(within), 2)} for two banks of one ${group}, and ${number(meanOf(between), 2)} for two that do not share one.`
      : `Tail dependence averages ${number(meanOf(pairs), 2)} over all pairs.`,
    `A bank's average with all the others is highest for ${most}, and lowest for ${least}.`,
    `The links join ${span(densities, percent)} of the pairs, and first place goes to ${span(tied, String)} ${Math.max(...tied) > 1 ? "banks" : "bank"}${years.length > 1 ? " a year" : ""}.`,
    ...boundSentences(tail, "year"),
  );
}

function levelsText(results: Risks): string {
  const levels = averageRisks(results).map(([, at99]) => at99.value);
  const [highest, lowest] = [argMax(levels), argMin(levels)].map(
    (y) => `${percent(levels[y], 2)} as of ${lastDayOf(results.years[y])}`,
  );
  const subject = `Averaged over the conditioning banks, the 99% value at risk over ${count(results.settings.horizon, "day")} is`;
  return levels.length === 1 ? `${subject} ${highest}.` : `${subject} highest at ${highest}, and lowest at ${lowest}.`;
}

function rankingsText(results: Risks): string {
  const named = results.years.map((_, y) => centralBanks(results, y, "C"));
  const firsts = [...new Set(named.flat())].map(
    (name) => `${name} (${results.years.flatMap(({ year }, y) => (named[y].includes(name) ? [year] : [])).join(", ")})`,
  );
  const [pearson, tail] = (["P", "T"] as const).map((key) => {
    const agree = named.filter((names, y) => centralBanks(results, y, key).some((name) => names.includes(name)));
    return inYears(agree.length, results);
  });
  return `By the copula's tails, the most central bank is ${list(firsts)}. The copula's choice is also first, alone or in a tie, in the Pearson network ${pearson}, and in the tail network ${tail}.`;
}

/** The mean gap in the value at risk, as a share. Undefined if all banks tie in every year. */
function sizeText(results: Risks, key: Method): string | undefined {
  const { value, standardError } = meanGap(results, key, VAR_99, true);
  if (Number.isNaN(value)) return undefined;
  return `${results.years.length > 1 ? "on average " : ""}${percent(Math.abs(value), 1)} ${value < 0 ? "below" : "above"} that given the other banks (simulation error: ${percent(standardError, 1)})`;
}

function gapText(results: Risks, key: Method): string {
  const { above, below } = countGaps(results, key, VAR_99);
  const size = sizeText(results, key);
  if (!size) return `By ${RANKINGS[key]} all banks tie, so there is nothing to compare.`;
  const signs = [above > 0 && `higher ${inYears(above, results)}`, below > 0 && `lower ${inYears(below, results)}`];
  const found = signs.filter(Boolean).join(" and ") || "never different by more than simulation noise";
  return `By ${RANKINGS[key]}, the 99% value at risk given the most central is ${found}. It is ${size}.`;
}

function familiesText({ latent, latentEstimated, years }: Pick<Analysis, "years" | "latent" | "latentEstimated">) {
  const isFixed = nuOf(latent) !== "estimated";
  const winners = (fits: Analysis["latent"]): string => {
    const best = fits.map((own) => argMin(LINEAR_FACTOR_FAMILIES.map((family) => averageAic(own, family))));
    const wins = LINEAR_FACTOR_FAMILIES.flatMap((family, f) => {
      const name = family === "gaussian" ? familyLabel(family) : familyLabel(family).toLowerCase();
      return best.includes(f) ? [`the ${name} ${inYears(best.filter((own) => own === f).length, { years })}`] : [];
    });
    return `With ${nuLabel(nuOf(fits))}, the best family is ${list(wins)}.`;
  };
  if (!latentEstimated || !isFixed) return winners(latent);
  const gains = latent.filter((own, y) => averageAic(latentEstimated[y], "double-t") < averageAic(own, "double-t"));
  return paragraph(
    winners(latent),
    winners(latentEstimated),
    `The double-t copula fits better with ν estimated than with ${nuLabel(nuOf(latent))} ${inYears(gains.length, { years })}.`,
  );
}

function nuText(results: Risks): string {
  const readings = underEachNu(results);
  const above = readings.map((own) => countGaps(own, "C", VAR_99).above);
  const counts = [...new Set(above)].map((some) => {
    const nus = readings.filter((_, k) => above[k] === some).map(({ conditional }) => nuOf(conditional));
    return `${inYears(some, results)} when ν is ${list(nus).replace(" and ", " or ")}`;
  });
  const unsteady = results.years.filter(
    (_, y) => new Set(readings.map((own) => centralBanks(own, y, "C").join())).size > 1,
  );
  const estimates = readings
    .filter(({ conditional }) => nuOf(conditional) === "estimated")
    .flatMap(({ conditional }) => conditional.map((fits) => median(fits.map(({ copula }) => copula.nu as number))));
  return paragraph(
    `The 99% value at risk is higher given the copula's most central bank ${counts.join("; ")}.`,
    unsteady.length > 0
      ? `The choice of ν changes which bank that is ${inYears(unsteady.length, results)}.`
      : "Every ν names the same bank.",
    estimates.length > 0 &&
      `The estimate of ν, as a median over a year's banks, is ${span(estimates, (nu) => number(nu, 1))}.`,
  );
}

function verdictOf(results: Risks): string {
  const { length } = results.years;
  const holding = METHOD_KEYS.filter((key) => countGaps(results, key, VAR_99).above > length / 2);
  const when = length > 1 ? "in most years" : `in ${results.years[0].year}`;
  const claim = `The other banks' value at risk is higher given the most central banks ${when}`;
  if (holding.length === METHOD_KEYS.length) return `**Yes. ${claim}, by all three rankings.**`;
  if (holding.length > 0)
    return `**It depends on the ranking. ${claim} only by ${list(holding.map((key) => RANKINGS[key]))}.**`;
  return `**No. By none of the three rankings is the other banks' value at risk higher given the most central banks ${when}.**`;
}

function answerText(results: Risks, otherwise: Risks | undefined): string {
  const rises = PUBLISHED.centralValueAtRisk.map((own, y) => own / PUBLISHED.otherValueAtRisk[y] - 1);
  const counts = underEachNu(results).map((own) => countGaps(own, "C", VAR_99).above);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)].map((some) => inYears(some, results));
  const higher = (own: Risks): string =>
    list(METHOD_KEYS.map((key) => `${inYears(countGaps(own, key, VAR_99).above, own)} by ${RANKINGS[key]}`));
  const size = sizeText(results, "C");
  return [
    verdictOf(results),
    paragraph(
      `It is higher ${higher(results)}.`,
      size &&
        `Given the copula's most central bank, it is ${size}, and the stress return is worse ${inYears(countGaps(results, "C", STRESS).below, results)}.`,
      hasPaper(results) &&
        `The paper finds a higher value at risk in ${rises.filter((rise) => rise > 0).length} of its ${rises.length} years, and a mean gap of ${percent(mean(rises))}.`,
    ),
    paragraph(
      `Those figures are for the ${factorOf(results)} factor, and for degrees of freedom ${nuLabel(nuOf(results.conditional))}.`,
      counts.length > 1 &&
        (fewest === most
          ? "The copula's count of years is the same for every ν that was tried."
          : `The copula's answer depends on ν: the value at risk is higher ${most} with one choice, and ${fewest} with another.`),
      otherwise && `With the ${factorOf(otherwise)} factor, the value at risk is higher ${higher(otherwise)}.`,
      "A year counts if its gap exceeds simulation noise, which leaves out the uncertainty of the fitted parameters.",
    ),
  ].join("\n\n");
}

/**
 * The results so far in paragraphs, for `say`. It needs the data, the years and the tail networks, and speaks of any
 * later step that it is given too.
 *
 * @example
 * const settings = sifiStudy.settings({ years: [2008], banks: ["JPM", "GS", "HSBC", "BNP", "DB"] });
 * const data = await sifiStudy.loadData(settings);
 * const years = sifiStudy.byYear(data, settings);
 * const tail = sifiStudy.networks(years, { measure: "lower-tail" });
 * say(sifiStudy.commentary({ data, years, tail }).networks); // → Tail dependence averages … of one country
 */
export function commentary(steps: Networks & Partial<Analysis>): Paragraphs {
  const { years, latent, latentEstimated, other, sensitivity } = steps;
  const results = steps.risks && (steps as Risks);
  const otherwise = results && other && { ...results, ...other };
  const eachGap = (own: Risks): string => METHOD_KEYS.map((key) => gapText(own, key)).join("\n\n");
  return {
    networks: networksText(steps),
    levels: results ? levelsText(results) : "",
    rankings: results ? rankingsText(results) : "",
    gaps: results ? eachGap(results) : "",
    families: latent ? familiesText({ years, latent, latentEstimated }) : "",
    nu: results && sensitivity ? nuText(results) : "",
    factor: otherwise ? `Here the factor is ${factorOf(otherwise)}.\n\n${eachGap(otherwise)}` : "",
    answer: results ? answerText(results, otherwise) : "",
  };
}
