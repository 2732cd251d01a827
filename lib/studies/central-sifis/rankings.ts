/** The three ways to name the central banks of a year, and how those banks differ from the rest. */
import type { LinearFactorFamily } from "../../copulas/linear-factor/copula.js";
import type { FactorKind, LinearFactorFit } from "../../copulas/linear-factor/fit.js";
import { studentT } from "../../distributions/student-t.js";
import type { PortfolioRisk } from "../../measures/portfolio-risk.js";
import { InputError } from "../../runtime/errors.js";
import { averageOf, differenceOf, type Simulated, weightedSum } from "../../statistics/simulated.js";
import { mean } from "../../statistics/summaries.js";
import type { Settings } from "./settings.js";
import type { Analysis } from "./steps.js";

export const METHODS = { P: "Pearson network", T: "Tail network", C: "Copula tails" } as const;
export type Method = keyof typeof METHODS;
export const METHOD_KEYS = Object.keys(METHODS) as readonly Method[];

export type Ranked = Pick<Analysis, "years" | "pearson" | "tail" | "conditional">;
export type Measure = (risk: PortfolioRisk) => Simulated;

function valueAtRiskAt(level: number): Measure {
  return ({ levels, valueAtRisk }) => {
    if (levels.includes(level)) return valueAtRisk[levels.indexOf(level)];
    throw new InputError(`The study's exhibits show the value at risk at ${level}, so keep that among the levels.`);
  };
}

export const VAR_95: Measure = valueAtRiskAt(0.95);
export const VAR_99: Measure = valueAtRiskAt(0.99);
export const STRESS: Measure = (risk) => risk.stressReturn;

export function factorOf({ conditional }: Pick<Analysis, "conditional">): FactorKind {
  return conditional[0][0].factor;
}

export function nuLabel(nu: Settings["nu"]): string {
  return nu === "estimated" ? "ν estimated" : `ν = ${nu}`;
}

/** The paper's text counts ν among the copula's parameters, and its method of estimation implies a fixed one. */
export function readingOfNu(nu: Settings["nu"]): "printed" | "inferred" {
  return nu === "estimated" ? "printed" : "inferred";
}

/** The analysis under each ν that it holds. */
export function underEachNu<Results extends Pick<Analysis, "sensitivity">>(analysis: Results): Results[] {
  return analysis.sensitivity?.byNu.map((reading) => ({ ...analysis, ...reading })) ?? [analysis];
}

/** The analysis under each kind of factor, the chosen one first. */
export function readingsOf(analysis: Analysis): Analysis[] {
  return [analysis, { ...analysis, ...analysis.other }];
}

const norms = new WeakMap<LinearFactorFit, number>();

export function tailNormOf(fit: LinearFactorFit): number {
  if (!norms.has(fit)) norms.set(fit, fit.copula.tailNorm());
  return norms.get(fit) as number;
}

/** In the order of the year's banks. Tied banks share the best of their ranks. */
export function ranksOf({ pearson, tail, conditional }: Ranked, y: number, method: Method): readonly number[] {
  if (method !== "C") return (method === "P" ? pearson : tail)[y].centrality.ranks;
  const all = conditional[y].map(tailNormOf);
  return all.map((own) => 1 + all.filter((other) => other > own).length);
}

export function centralBanks(ranked: Ranked, y: number, method: Method): string[] {
  const ranks = ranksOf(ranked, y, method);
  return ranked.years[y].returns.names.filter((_, i) => ranks[i] === 1);
}

/** The mean rank of those of the banks that the year has, with ties given the middle of their places. */
export function meanRank(ranked: Ranked, y: number, method: Method, banks: readonly string[]): number {
  const ranks = ranksOf(ranked, y, method);
  const own = ranks.filter((_, i) => banks.includes(ranked.years[y].returns.names[i]));
  return mean(own.map((rank) => rank + (ranks.filter((other) => other === rank).length - 1) / 2));
}

export interface Gap extends Simulated {
  /** The other banks' average. */
  readonly others: number;
  /** Two-sided, against simulation noise alone. */
  readonly pValue: number;
}

/** The central banks' average less the other banks'. Undefined if every bank ties for central. */
export function centralGap(
  analysis: Ranked & Pick<Analysis, "risks">,
  y: number,
  method: Method,
  measure: Measure,
): Gap | undefined {
  const ranks = ranksOf(analysis, y, method);
  const [central, others] = [true, false].map((first) =>
    analysis.risks[y].filter((_, i) => (ranks[i] === 1) === first).map(measure),
  );
  if (others.length === 0) return undefined;
  const gap = differenceOf(averageOf(central), averageOf(others));
  return { ...gap, others: averageOf(others).value, pValue: pValueOf(gap) };
}

/** Two-sided, for a simulated difference against zero. */
export function pValueOf({ value, standardError, batches }: Simulated): number {
  return 2 * studentT(batches.length - 1).cdf(-Math.abs(value) / standardError);
}

/** The gap's mean over the years. If `isRelative`, each year's is a share of the other banks' risk. */
export function meanGap(
  analysis: Ranked & Pick<Analysis, "risks">,
  method: Method,
  measure: Measure,
  isRelative: boolean = false,
): Simulated {
  const gaps = analysis.years.flatMap((_, y) => centralGap(analysis, y, method, measure) ?? []);
  if (gaps.length === 0) return { value: NaN, standardError: NaN, batches: [] };
  return weightedSum(
    gaps,
    gaps.map(({ others }) => 1 / gaps.length / (isRelative ? others : 1)),
  );
}

/** For each year, the value at risk at 95% and at 99%, as a mean over all banks. */
export function averageRisks({ risks }: Pick<Analysis, "risks">): Simulated[][] {
  return risks.map((own) => [VAR_95, VAR_99].map((measure) => averageOf(own.map(measure))));
}

/** The years in which the gap is above zero, and below, by more than simulation noise at 5%. */
export function countGaps(
  analysis: Ranked & Pick<Analysis, "risks">,
  method: Method,
  measure: Measure,
): { above: number; below: number } {
  const clear = analysis.years
    .flatMap((_, y) => centralGap(analysis, y, method, measure) ?? [])
    .filter(({ pValue }) => pValue < 0.05);
  return { above: clear.filter(({ value }) => value > 0).length, below: clear.filter(({ value }) => value < 0).length };
}

export function averageAic(fits: readonly LinearFactorFit[], family: LinearFactorFamily): number {
  return mean(fits.filter(({ copula }) => copula.family === family).map(({ aic }) => aic));
}
