/** Section 5.3 and Appendix D: the copulas in sample. */
import type { FittedCopula } from "../../../copulas/kind.js";
import { copulaFrom } from "../../../copulas/restore.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import { range, sum } from "../../../numerics/vectors.js";
import { valuesOf } from "../../../panel/panel.js";
import { counted, percent } from "../../../runtime/text.js";
import { compared, type Finding, guess, type Reason, tested, uncompared, untestable } from "../../findings.js";
import { bestOf, FULL_SAMPLE, fitOf, type InSample, type ModelFit, undecidedOf } from "../in-sample.js";
import { logChanges } from "../margins.js";
import { ALL, MODEL_LABELS, type ModelName } from "../models.js";
import { PUBLISHED } from "../published.js";
import { STRUCTURES } from "../settings.js";
import type { AnyAnalysis } from "../steps.js";
import { OTHER_DATA } from "./spreads.js";

type Fitted = Pick<AnyAnalysis, "data" | "margins" | "inSample">;

/** A lead in BIC that Kass and Raftery (1995) call very strong evidence. */
const DECISIVE = 10;
const BIC_TOLERANCE = `a lead of ${DECISIVE} in BIC, which is very strong evidence, over each rival and over independence`;
export const STARTS_DISAGREE: Reason = tested("the starts of a search disagree by more than the gap");
export const UNDECIDED: string = ", but undecided between starts";

/** By how much a model's BIC is below every other's, and below the 0 of independence. */
function leadOf(inSample: InSample, model: ModelName, region: string, period: string = FULL_SAMPLE): number {
  const bicOf = (own: ModelName): number => fitOf(inSample, own, region, period)?.bic ?? NaN;
  const rivals = inSample.models.filter((own) => own !== model).map(bicOf);
  return Math.min(0, ...rivals.filter(Number.isFinite)) - bicOf(model);
}

export function bicFinding(
  { exhibits, claim, reason }: { exhibits: readonly string[]; claim: string; reason: Reason },
  inSample: InSample,
  region: string,
  expected: ModelName,
): Finding {
  const best = bestOf(inSample, region) as ModelFit;
  const lead = leadOf(inSample, expected, region);
  const isOpen = undecidedOf(inSample, region).some(
    ({ leads, behind }) => leads && (best.model === expected || behind.label === MODEL_LABELS[expected]),
  );
  return compared({
    exhibits,
    claim,
    expected: MODEL_LABELS[expected],
    found: `${MODEL_LABELS[best.model]}, by ${formatNumber(Math.abs(lead), 0)}${isOpen ? UNDECIDED : ""}`,
    tolerance: BIC_TOLERANCE,
    holds: lead > DECISIVE && !isOpen,
    reason: isOpen ? STARTS_DISAGREE : reason,
    isOnDependence: true,
  });
}

/** The days on which none of the spreads moved, and their share of the winner's lead in log-likelihood, if it has one. */
export function stillDays(
  { data, margins }: Fitted,
  best?: ModelFit,
  rival?: ModelFit,
): { days: number; share: number } {
  if (!best?.stored || !rival?.stored || !(best.logLikelihood > rival.logLikelihood)) return { days: 0, share: NaN };
  const changes = logChanges(data.main);
  const [moves, uniforms] = [changes, margins.uniforms].map((panel) => best.banks.map((bank) => valuesOf(panel, bank)));
  const still = range(0, changes.dates.length).filter((t) => moves.every((values) => values[t] === 0));
  const [ahead, behind] = [best.stored, rival.stored].map((stored) => {
    const copula: FittedCopula["copula"] = copulaFrom(stored);
    return sum(still.map((t) => copula.logPdf?.(uniforms.map((values) => values[t])) ?? NaN));
  });
  return { days: still.length, share: (ahead - behind) / (best.logLikelihood - rival.logLikelihood) };
}

/** Tested if most of the winner's lead comes from those days. */
function staleReason(analysis: Fitted, region: string, expected: ModelName): Reason {
  const { inSample } = analysis;
  const { days, share } = stillDays(analysis, bestOf(inSample, region), fitOf(inSample, expected, region));
  const still = `${counted(days, "day")} on which no quote moved`;
  return share > 0.5 ? tested(`${percent(share)} of the lead comes from ${still}`) : OTHER_DATA;
}

function subsampleFindings(inSample: InSample): Finding[] {
  const periods = inSample.periods.slice(0, -1);
  if (periods.length === 0) return [];
  return Object.entries(PUBLISHED.bestByBic).map(([region, model]) => {
    const winners = periods.flatMap(({ name }) => bestOf(inSample, region, name)?.model ?? []);
    const tally = (own: ModelName): string => `${MODEL_LABELS[own]} in ${winners.filter((w) => w === own).length}`;
    return compared({
      exhibits: ["Table 3"],
      claim: `Lowest BIC in each subsample: ${region}`,
      expected: `${MODEL_LABELS[model]} in all 3 before 2020`,
      found: `${[...new Set(winners)].map(tally).join(", ")} of ${periods.length}`,
      tolerance: `a lead of ${DECISIVE} in BIC in every subsample`,
      holds: periods.every(({ name }) => leadOf(inSample, model, region, name) > DECISIVE),
      reason: guess("the banks and subsamples differ, and our quotes are often stale"),
      isOnDependence: true,
    });
  });
}

export function gaussianFinding(inSample: InSample): Finding {
  const bics = (["two-factor-gaussian", "full-gaussian"] as const).map((model) => fitOf(inSample, model)?.bic ?? NaN);
  const lead = Math.min(0, ...bics.filter(Number.isFinite)) - (bestOf(inSample) as ModelFit).bic;
  return compared({
    exhibits: ["Table 3"],
    claim: "The Gaussian benchmarks lose, for all banks",
    expected: "by 3,608",
    found: `by ${formatNumber(lead, 0)}`,
    tolerance: `a lead of ${DECISIVE} in BIC over both, and over independence`,
    holds: lead > DECISIVE,
    reason: OTHER_DATA,
    isOnDependence: true,
  });
}

export function tLinksFinding(inSample: InSample, expected: string): Finding {
  const links = STRUCTURES.flatMap((model) => fitOf(inSample, model) ?? []).flatMap(({ links: own, banks }) =>
    own.filter(({ from, to }) => banks.includes(from) !== banks.includes(to)),
  );
  const share = links.filter(({ copula }) => copula.family === "t").length / links.length;
  return compared({
    exhibits: ["Section 5.3"],
    claim: "Most links from a bank to a factor are Student t",
    expected,
    found: percent(share),
    tolerance: "70% or more, the share of families that the paper says its selection gets right",
    holds: share >= 0.7,
    reason: OTHER_DATA,
    isOnDependence: true,
  });
}

/** The pairs of banks that the tree joins by any copula but independence. */
function edgesOf({ links, banks }: ModelFit): string[][] {
  return links
    .filter(({ from, to, copula }) => banks.includes(from) && banks.includes(to) && copula.family !== "independence")
    .map(({ from, to }) => [from, to].sort());
}

function hubFinding(fit: ModelFit, place: string, hub: string, reason: Reason): Finding {
  const ends = edgesOf(fit).flat();
  const linksOf = (bank: string): number => ends.filter((end) => end === bank).length;
  const most = Math.max(...fit.banks.map(linksOf));
  const hubs = fit.banks.filter((bank) => linksOf(bank) === most);
  return compared({
    exhibits: ["Figure 8"],
    claim: `The bank with most links to other banks: ${place}`,
    expected: hub,
    found: most > 0 ? `${hubs.join(", ")}, with ${most}` : "no links",
    tolerance: "more links than any other bank",
    holds: String(hubs) === hub,
    reason,
    isOnDependence: true,
  });
}

function treeFindings({ inSample, further }: Pick<AnyAnalysis, "inSample" | "further">): Finding[] {
  const reason = guess("our spreads are subordinated, and lack two of the paper's eight banks");
  const trees = further?.european?.inSample.fits ?? [];
  const [first, second = []] = trees.map((fit) => edgesOf(fit).map(String));
  const shared = second.filter((edge) => first.includes(edge)).length;
  const stability = compared({
    exhibits: ["Figure 8"],
    claim: "Europe's tree is much the same from 2020 as over all years",
    expected: "similar trees",
    found: `${counted(shared, "link")} in common, of 5`,
    tolerance: "4 or more, which two trees of six banks share by chance about 2% of the time",
    holds: shared >= 4,
    reason,
    isOnDependence: true,
  });
  const us = fitOf(inSample, "factor-vine", "US");
  return [
    ...trees.map((fit) =>
      hubFinding(
        fit,
        `Europe, ${fit.period === FULL_SAMPLE ? "all years" : "from 2020"}`,
        PUBLISHED.hubs.Europe,
        reason,
      ),
    ),
    ...(trees.length > 1 ? [stability] : []),
    ...(us ? [hubFinding(us, "US, all years", PUBLISHED.hubs.US, OTHER_DATA)] : []),
    untestable({
      exhibits: ["Figure 8"],
      claim: "The bank with most links to other banks: US, from 2020",
      expected: "WFC",
      lacks: "our quotes of Wells Fargo end in 2015",
    }),
  ];
}

export function fitFindings(analysis: Fitted & Pick<AnyAnalysis, "further" | "appendix">): Finding[] {
  const { inSample, appendix } = analysis;
  const wide = {
    exhibits: ["Table 8"],
    claim: "Lowest BIC in higher dimensions",
    reason: guess("our banks are all European, and their spreads subordinated"),
  };
  return [
    uncompared({
      exhibits: ["Figure 1", "Figure 2", "Figure 3", "Figure 4"],
      claim: "The channels and the structures",
      why: "the paper sketches them, and we draw the fitted structures",
    }),
    gaussianFinding(inSample),
    tLinksFinding(inSample, "the vast majority"),
    ...Object.entries(PUBLISHED.bestByBic).map(([region, model]) => {
      const about = {
        exhibits: ["Table 3"],
        claim: `Lowest BIC: ${region}`,
        reason: staleReason(analysis, region, model),
      };
      return bicFinding(about, inSample, region, model);
    }),
    ...subsampleFindings(inSample),
    ...treeFindings(analysis),
    ...(appendix ? [bicFinding(wide, appendix.inSample, ALL, PUBLISHED.bestInHighDimensions)] : []),
  ];
}
