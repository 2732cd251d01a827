/** The score-driven (GAS) recursion of the blocks' loadings. Lucas, Schwaab and Zhang (2017), Eqs. 7, 8 and 13. */
import { ghstDensities, ghstQuantiles } from "../../distributions/ghst.js";
import { logistic } from "../../numerics/special.js";
import { BlockRow, type ScoreScaling } from "./blocks.js";

/** f′ = (1 − B)ω + A·s + B·f from f = ω, with ρ = 1/(1 + e⁻ᶠ). `omega` and `gamma` have one entry for each block. */
export interface EquicorrelationParameters {
  /** The weight of the scaled score, which sets how strongly the loadings respond to news. */
  readonly A: number;
  /** The persistence, below 1. */
  readonly B: number;
  /** Each block's long-run state ω, at which its loading is 1/(1 + exp(−ω)). */
  readonly omega: readonly number[];
  /** The degrees of freedom ν. */
  readonly nu: number;
  /** Each block's skewness γ. */
  readonly gamma: readonly number[];
  /** What the score is divided by, as in `fitEquicorrelation`. The default is "information". */
  readonly scaling?: ScoreScaling;
}

/** The limits of f: correlations of 0.0003 and 0.9998. Near ρ = 0 the scaled score has no bound. */
export const STATE_LIMITS = { least: -4, most: 9 } as const;

/** For each row, what a block's GH skewed t quantiles add up to. */
export interface BlockSums {
  readonly counts: Float64Array;
  readonly sums: Float64Array;
  readonly squares: Float64Array;
  /** Of their marginal log densities. */
  readonly own: Float64Array;
}

/** The only step whose cost grows with the number of firms. */
export function blockSums(scores: readonly Float64Array[], nu: number, gamma: number): BlockSums {
  const [counts, sums, squares, own] = Array.from({ length: 4 }, () => new Float64Array(scores[0].length));
  const [quantile, { logPdf }] = [ghstQuantiles(nu, gamma), ghstDensities(nu, gamma)];
  for (const column of scores) {
    for (let t = 0; t < column.length; t++) {
      if (Number.isNaN(column[t])) continue;
      const x = quantile(column[t]);
      counts[t]++;
      sums[t] += x;
      squares[t] += x * x;
      own[t] += logPdf(x);
    }
  }
  return { counts, sums, squares, own };
}

/** Moves the state from row to row. */
export class EquicorrelationState {
  readonly row: BlockRow;
  readonly f: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly parameters: EquicorrelationParameters,
    start: ArrayLike<number> = parameters.omega,
  ) {
    this.row = new BlockRow(parameters.nu, parameters.gamma, parameters.scaling);
    this.f = Float64Array.from(start);
    this.work = new Float64Array(this.f.length ** 2);
    this.row.loadings.set(this.f.map(logistic));
  }

  /** Takes in row t, and gives its log copula density. */
  step(blocks: readonly BlockSums[], t: number): number {
    const { row, f } = this;
    const { A, B, omega } = this.parameters;
    let own = 0;
    let firms = 0;
    for (let b = 0; b < f.length; b++) {
      row.counts[b] = blocks[b].counts[t];
      row.sums[b] = blocks[b].sums[t];
      row.squares[b] = blocks[b].squares[t];
      own += blocks[b].own[t];
      firms += row.counts[b];
    }
    const logDensity = firms > 1 ? row.logPdf() - own : 0;
    if (firms > 1) {
      row.differentiate();
      row.scale(this.work);
    }
    for (let b = 0; b < f.length; b++) {
      const rho = row.loadings[b];
      const news = firms > 1 ? (A * row.score[b]) / (rho * (1 - rho)) : 0;
      f[b] = Math.min(STATE_LIMITS.most, Math.max(STATE_LIMITS.least, omega[b] + B * (f[b] - omega[b]) + news));
      row.loadings[b] = logistic(f[b]);
    }
    return logDensity;
  }
}

export function equicorrelationLikelihood(parameters: EquicorrelationParameters, blocks: readonly BlockSums[]): number {
  const state = new EquicorrelationState(parameters);
  let total = 0;
  for (let t = 0; t < blocks[0].counts.length; t++) total += state.step(blocks, t);
  return total;
}
