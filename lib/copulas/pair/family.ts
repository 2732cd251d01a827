/** 90 has density c(1 − u, v), 180 has c(1 − u, 1 − v) and 270 has c(u, 1 − v). */
export type Rotation = 0 | 90 | 180 | 270;

export type PairFamilyName = "gaussian" | "t" | "clayton" | "gumbel" | "frank" | "joe";

/** Every family of `pairCopula`: the six that fits choose among, and those that serve as links of larger copulas. */
export type LinkFamilyName = PairFamilyName | "independence" | "ghst";

export interface TailDependence {
  readonly lower: number;
  readonly upper: number;
}

/** One unrotated copula. All but "ghst" are exchangeable. They are asked only about arguments strictly inside (0, 1). */
export interface BaseCopula {
  logPdf(u: number, v: number): number;
  cdf(u: number, v: number): number;
  conditionalCdf(u: number, v: number): number;
  conditionalQuantile(p: number, v: number): number;
}

export interface ParameterRange {
  readonly name: string;
  /** The valid values, in words. */
  readonly domain: string;
  isValid(value: number): boolean;
  /**
   * Maps a position from 0 to 1 onto the values that a fit searches. The map is stretched so that
   * log-densities are about equally smooth everywhere, which lets an even grid interpolate them.
   */
  at(position: number): number;
  /** The cells of an even grid that is fine enough for that. */
  readonly cells: number;
}

/** A sample's log-density row by row, as a function of the first parameter. It reuses the array that it returns. */
export type RowDensities = (parameter: number) => Float64Array;

export interface PairFamily {
  readonly label: string;
  /** The first sets the strength of dependence. A second, the shape, sets the tails. */
  readonly parameters: readonly ParameterRange[];
  /** True for the families that begin at independence and need a rotation for negative dependence. */
  readonly rotates: boolean;
  create(parameters: readonly number[]): BaseCopula;
  tau(parameter: number): number;
  fromTau(tau: number): number;
  tailDependence(parameters: readonly number[]): TailDependence;
  /** Prepares a sample for many evaluations. One-parameter families ignore the shape. */
  prepare(u: Float64Array, v: Float64Array): (shape: number) => RowDensities;
}

/** What `pairCopula` needs of a family. */
export interface LinkFamily extends Pick<PairFamily, "label" | "rotates" | "create"> {
  readonly parameters: readonly Pick<ParameterRange, "name" | "domain" | "isValid">[];
  /** Prepares a sample for many evaluations. The shape is every parameter after the first. */
  prepare(u: Float64Array, v: Float64Array): (...shape: number[]) => RowDensities;
  /** Of the copula after a rotation. */
  dependence(parameters: readonly number[], rotation: Rotation): { tau: number; tailDependence: TailDependence };
}

export const NO_TAIL_DEPENDENCE: TailDependence = { lower: 0, upper: 0 };

export const INDEPENDENCE: BaseCopula = {
  logPdf: () => 0,
  cdf: (u, v) => u * v,
  conditionalCdf: (u) => u,
  conditionalQuantile: (p) => p,
};

/** θ from its value at independence up to `most`, with nodes that crowd within `scale` of independence. */
export function fromIndependence(independent: number, scale: number, most: number): ParameterRange {
  const span = Math.log1p((most - independent) / scale);
  return {
    name: "theta",
    domain: `at least ${independent}`,
    isValid: (theta) => theta >= independent,
    at: (position) => (position === 1 ? most : independent + scale * Math.expm1(position * span)),
    cells: Math.ceil(span / 0.17),
  };
}

/** Writes the log-densities at θ of rows whose uniforms have been turned into the family's scores. */
export type DensityKernel = (theta: number, a: Float64Array, b: Float64Array, out: Float64Array) => void;

/** Both uses of a one-parameter density, for a whole sample and at a point, from one kernel. */
export function densityFrom(
  score: (u: number) => number,
  kernel: DensityKernel,
  independent: number,
  /** What each score adds to the log-density, whatever θ is. */
  margin?: (score: number) => number,
): { prepare: PairFamily["prepare"]; logPdf(theta: number): BaseCopula["logPdf"] } {
  const [a1, b1, out1] = [new Float64Array(1), new Float64Array(1), new Float64Array(1)];
  return {
    prepare(u, v) {
      const [a, b, out] = [u.map(score), v.map(score), new Float64Array(u.length)];
      const margins = margin && a.map((first, i) => margin(first) + margin(b[i]));
      return () => (theta) => {
        if (theta === independent) return out.fill(0);
        kernel(theta, a, b, out);
        if (margins) for (let i = 0; i < out.length; i++) out[i] += margins[i];
        return out;
      };
    },
    logPdf: (theta) => (u, v) => {
      a1[0] = score(u);
      b1[0] = score(v);
      kernel(theta, a1, b1, out1);
      return out1[0] + (margin ? margin(a1[0]) + margin(b1[0]) : 0);
    },
  };
}
