/** The paper's steps, as the notebook and the command line both take them. Each works year by year. */

import { fitConditionalCopulas, type LinearFactorFit } from "../../copulas/linear-factor/fit.js";
import { jointForecast } from "../../forecast/forecast.js";
import { fitMargins, type Margins, type MarginsOptions } from "../../margins/fit-margins.js";
import { measureEach } from "../../measures/history/runner.js";
import { type Adjacency, spacingsAdjacency } from "../../measures/networks/adjacency.js";
import { type Centrality, eigenvectorCentrality } from "../../measures/networks/centrality.js";
import { type PortfolioOptions, type PortfolioRisk, VALUE_AT_RISK } from "../../measures/portfolio-risk.js";
import { weightShares } from "../../measures/weights.js";
import { isPresent } from "../../numerics/vectors.js";
import { type Panel, withHistory } from "../../panel/panel.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import type { Remarks } from "../../runtime/remarks.js";
import { quoted } from "../../runtime/text.js";
import { together } from "../../runtime/together.js";
import { type DependenceMatrix, type DependenceOptions, dependenceMatrix } from "../../statistics/dependence-matrix.js";
import type { Simulated } from "../../statistics/simulated.js";
import type { StudyData } from "./data.js";
import { modelOf } from "./model.js";
import { pathsOf, type Settings } from "./settings.js";

export interface Year {
  readonly year: number;
  readonly returns: Panel;
  readonly market: Panel;
  /** Of the portfolio, for every bank of the year. */
  readonly weights: Readonly<Record<string, number>>;
}

export interface Network {
  readonly dependence: DependenceMatrix;
  readonly adjacency: Adjacency;
  readonly centrality: Centrality;
}

/** Lists have one entry for each year. Within a year, `conditional` and `risks` have one for each bank. */
export interface Analysis {
  readonly settings: Settings;
  readonly data: StudyData;
  readonly years: readonly Year[];
  readonly tail: readonly Network[];
  readonly pearson: readonly Network[];
  readonly spearman: readonly Network[];
  readonly margins: readonly Margins[];
  readonly latent: readonly (readonly LinearFactorFit[])[];
  readonly conditional: readonly (readonly LinearFactorFit[])[];
  readonly risks: readonly (readonly PortfolioRisk[])[];
  /** The last two again, with the other kind of factor. */
  readonly other: Pick<Analysis, "conditional" | "risks">;
  /** `latent` again with ν estimated, where that has it fixed. */
  readonly latentEstimated?: Analysis["latent"];
  readonly sensitivity?: Sensitivity;
}

/** What changes with the two choices that the paper's text does not settle. */
export interface Sensitivity {
  /** The conditional fits and their risks for each ν, in rising order and with the estimate last. */
  readonly byNu: readonly Analysis["other"][];
  /** For each year, the value at risk over a month at 95% and 99%, as a mean over some conditioning banks. Not for your own data. */
  readonly monthly?: readonly (readonly Simulated[])[];
}

/** More than half a year, so that any two banks of a year overlap. */
const LEAST_ROWS = 160;
const LEAST_BANKS = 4;

/** The weights that the settings give on these data. */
export function weightingOf(data: StudyData, { weights }: Pick<Settings, "weights">): Settings["weights"] {
  return weights === "capitalisation" && !data.sizes && !data.capitalisations ? (data.weights ?? "equal") : weights;
}

function weightsIn(data: StudyData, returns: Panel, year: number, settings: Settings): Pick<Year, "weights"> & Remarks {
  const weights = weightingOf(data, settings);
  const values = weights === "capitalisation" ? (data.sizes?.marketValues ?? data.capitalisations) : undefined;
  const weightOf = (name: string): number => {
    if (typeof weights === "object") return weights[name];
    if (!values) return 1;
    if (!values.names.includes(name)) return 0;
    return values.between(undefined, `${year}-12-31`).column(name).findLast(isPresent) ?? 0;
  };
  const lacking = values ? returns.names.filter((name) => weightOf(name) === 0) : [];
  return {
    weights: Object.fromEntries(returns.names.map((name) => [name, weightOf(name)])),
    warnings: lacking.length > 0 ? [`The portfolios leave out ${quoted(lacking)}, which have no capitalisation.`] : [],
    notes:
      weights === settings.weights || data.weights
        ? []
        : ["The data have no capitalisations, so the weights are equal."],
  };
}

/** Splits the data into calendar years. A bank takes part in those in which it and the market have 160 returns. */
export function byYear(data: StudyData, settings: Settings): Year[] {
  if (typeof settings.weights === "object") weightShares(data.returns.names, settings.weights);
  const all = settings.banks ? data.returns.select(settings.banks) : data.returns;
  const asked = settings.years ?? all.dates.map((date) => Number(date.slice(0, 4)));
  const split = [...new Set(asked)].sort().map((year) => {
    const [returns, market] = [all, data.market].map((panel) => panel.between(`${year}-01-01`, `${year}-12-31`));
    const index = market.column("market");
    const counts = new Map(
      returns.names.map((name) => [
        name,
        returns.column(name).filter((value, t) => isPresent(value + index[t])).length,
      ]),
    );
    const names = returns.names.filter((name) => (counts.get(name) as number) >= LEAST_ROWS);
    const short = returns.names.filter((name) => !names.includes(name) && returns.column(name).some(isPresent));
    return { year, returns, market, names, short };
  });
  const thin = split.filter(({ names }) => names.length < LEAST_BANKS).map(({ year }) => year);
  const rule = `at least ${LEAST_BANKS} banks with ${LEAST_ROWS} daily returns beside the market's`;
  if (thin.length === split.length || (settings.years && thin.length > 0))
    throw new InputError(`A year needs ${rule}, which ${thin.join(", ")} cannot give.`);
  const skipped = thin.length > 0 ? [`Left out ${thin.join(", ")}: a year needs ${rule}.`] : [];

  return split
    .filter(({ year }) => !thin.includes(year))
    .map(({ year, returns, market, names, short }) => {
      const kept = returns.select(names);
      const { weights, warnings, notes } = weightsIn(data, kept, year, settings);
      const absent =
        short.length > 0 ? [`Left ${quoted(short)} out of ${year}, for fewer than ${LEAST_ROWS} returns.`] : [];
      return {
        year,
        market,
        weights,
        returns: withHistory(kept, { warnings: [...skipped, ...absent, ...warnings], notes }),
      };
    });
}

/** Dependence of the returns, its strong links, and the centrality that they give. */
export function networks(years: readonly Year[], options: DependenceOptions): Network[] {
  return years.map(({ returns }) => {
    const dependence = dependenceMatrix(returns, options);
    const adjacency = spacingsAdjacency(dependence);
    return { dependence, adjacency, centrality: eigenvectorCentrality(adjacency) };
  });
}

/** `fitMargins` for each year, with the market's return as a regressor. */
export function yearlyMargins(years: readonly Year[], options: Omit<MarginsOptions, "regressors">): Promise<Margins[]> {
  return together(
    "GARCH margins",
    options,
    years.map(
      ({ returns, market }) =>
        (run: RunOptions) =>
          fitMargins(returns, { ...options, regressors: market, ...run }),
    ),
  );
}

export function banksOf(years: readonly Year[]): string[] {
  return [...new Set(years.flatMap(({ returns }) => returns.names))];
}

/** The banks that Table 2 conditions on: all with `full` or in a small panel, else every fourth, and at least one of each year. */
export function comparedBanks(years: readonly Year[], { full }: Pick<Settings, "full">): string[] {
  const names = banksOf(years);
  if (full || names.length <= 12) return names;
  const spaced = names.filter((_, i) => i % 4 === 0);
  const missed = years.filter(({ returns }) => !returns.names.some((name) => spaced.includes(name)));
  return [...new Set([...spaced, ...missed.map(({ returns }) => returns.names[0])])];
}

type Fitted = Pick<Analysis, "years" | "margins" | "conditional">;

/** `portfolioRisks`, with any options of the simulation. */
export async function simulateRisks(
  { years, margins, conditional }: Fitted,
  draws: PortfolioOptions,
  { signal, onProgress, threads }: PoolOptions,
): Promise<PortfolioRisk[][]> {
  const steps = conditional.flatMap((fits, y) =>
    fits.map((fit) => {
      const forecast = jointForecast(margins[y], fit, { regressors: { market: 0 } });
      const weights = forecast.names.map((name) => [name, name === fit.given ? 0 : years[y].weights[name]]);
      return { forecast, options: { weights: Object.fromEntries(weights) } };
    }),
  );
  const risks = await measureEach(VALUE_AT_RISK, steps, draws, {
    label: "Portfolio risk",
    signal,
    onProgress,
    threads,
  });
  return frozen(conditional.map((fits) => risks.splice(0, fits.length)));
}

/** For each year and bank, the risk of the portfolio of the other banks, with the market's return held at zero. */
export function portfolioRisks(
  fitted: Fitted,
  settings: Pick<Settings, "horizon" | "full" | "paths" | "seed">,
  options: PoolOptions = {},
): Promise<PortfolioRisk[][]> {
  return simulateRisks(fitted, { horizon: settings.horizon, paths: pathsOf(settings), seed: settings.seed }, options);
}

/** The conditional fits and their risks with one kind of factor, and one ν. */
export function reading(
  { years, margins }: Pick<Analysis, "years" | "margins">,
  settings: Settings,
  options: PoolOptions,
): Promise<Analysis["other"]> {
  const { family, factor, nu } = settings;
  return runTask(`Portfolio risk, ${factor} factor`, options, async (task) => {
    const conditional = await fitConditionalCopulas(
      margins.map(({ uniforms }) => uniforms),
      { families: [family], factor, nu, ...options, ...task.part(0, 0.4) },
    );
    const risks = await portfolioRisks({ years, margins, conditional }, settings, { ...options, ...task.part(0.4, 1) });
    return { conditional, risks };
  });
}

/**
 * The conditional fits and their risks with the other kind of factor. If the `conditional` fits are given, the family,
 * ν and the kind of factor to depart from are theirs, and otherwise those of the settings.
 */
export function otherReading(
  fitted: Pick<Analysis, "years" | "margins"> & Partial<Pick<Analysis, "conditional">>,
  settings: Settings,
  options: PoolOptions = {},
): Promise<Analysis["other"]> {
  const used = { ...settings, ...(fitted.conditional && modelOf(fitted.conditional)) };
  return reading(fitted, { ...used, factor: used.factor === "observed" ? "latent" : "observed" }, options);
}
