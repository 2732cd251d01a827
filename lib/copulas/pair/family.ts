/** What the entry of a pair family says. */
import type { Registered } from "../../runtime/kinds.js";
import type { Kernel } from "./kernels/kernel.js";

/** 90 has density c(1 − u, v), 180 has c(1 − u, 1 − v) and 270 has c(u, 1 − v). */
export type Rotation = 0 | 90 | 180 | 270;

/** Whether the first and the second argument are reflected. */
export type Reflections = readonly [first: boolean, second: boolean];

/** The six families that fits choose among by default. */
export type PairFamilyName = "gaussian" | "t" | "clayton" | "gumbel" | "frank" | "joe";

/** The defaults of vines and factor copulas. */
export type SelectableFamily = PairFamilyName | "independence";

export type LinkFamilyName = SelectableFamily | "ghst";

/** Those, "bb1", and any name that `registerPairFamily` returned. */
export type AnyFamilyName = LinkFamilyName | "bb1" | Registered<"family">;

export interface TailDependence {
  readonly lower: number;
  readonly upper: number;
}

/** One member of a family. Unrotated, it is asked only about arguments strictly inside (0, 1). */
export interface BaseCopula {
  logPdf(u: number, v: number): number;
  cdf(u: number, v: number): number;
  /** The h-function, P(U ≤ u | V = v). */
  hfunc(u: number, v: number): number;
  /** The u at which it is p. */
  hinv(p: number, v: number): number;
}

/** The same with a normal score in place of each probability. */
export type ScoreCopula = Omit<BaseCopula, "cdf">;

export interface Parameter {
  readonly name: string;
  /** The valid values, in words. */
  readonly domain: string;
  isValid(value: number): boolean;
}

/** What an estimate on a bound means. It is routine where the bound leaves a sound model, such as independence. */
export interface Bound {
  readonly meaning: string;
  readonly isRoutine: boolean;
}

/** The values of a parameter that the fit of a pair searches. */
export interface SearchRange {
  /**
   * Maps a position from 0 to 1 onto them. The map is stretched so that log-densities are about equally smooth
   * everywhere, which lets an even grid interpolate them.
   */
  at(position: number): number;
  /** The cells of an even grid that is fine enough for that. */
  readonly cells: number;
  readonly bounds: readonly [Bound, Bound];
}

export type Interval = readonly [lower: number, upper: number];

/** A factor copula's search moves each link in coordinates that are alike for all families. */
export interface Coordinate {
  parameter(at: number): number;
  /** The prior is uniform on this interval. */
  readonly prior: Interval;
  /** Maximum likelihood searches this one. */
  readonly search: Interval;
}

/** How fits find a family's one or two parameters. */
export interface Estimation {
  readonly ranges: readonly SearchRange[];
  /** The first parameter that gives this τ, with the second if there is one. */
  fromTau(tau: number, shape: number): number;
  /** The strength, which is τ or close to it, and then any shape, from 0 to 1. */
  readonly coordinates: readonly Coordinate[];
  /**
   * Where each parameter depends on both coordinates: the maps between them. The family then needs a kernel, whose
   * derivatives are by the coordinates.
   */
  readonly jointly?: Record<"toParameters" | "toCoordinates", (values: readonly number[]) => number[]>;
  /** The coordinates at which a link starts, for data with about this τ. */
  start(tau: number): number[];
  /** The shapes at which the family is tried in place of another, early and late in a search. */
  readonly trialShapes?: Record<"early" | "late", readonly number[]>;
  /** A family so like this one that the early search needs only that. */
  readonly resembles?: string;
  /** Says that a link's shape is held by its prior, if it is. */
  priorNote?(parameters: readonly number[]): string | undefined;
}

/** A sample's log-density row by row, as a function of the first parameter. It reuses the array that it returns. */
export type RowDensities = (parameter: number) => Float64Array;

export interface PairFamily {
  readonly name: string;
  readonly label: string;
  /** The first sets the strength of dependence. The others are its shape. */
  readonly parameters: readonly Parameter[];
  create(parameters: readonly number[]): BaseCopula;
  /** Prepares a sample for many evaluations. */
  prepare(u: Float64Array, v: Float64Array): (...shape: number[]) => RowDensities;
  tau(parameters: readonly number[]): number;
  tailDependence(parameters: readonly number[]): TailDependence;
  /** The parameters after a reflection, if that stays in the family. Any other family is fitted in four rotations. */
  reflect?(parameters: readonly number[], reflections: Reflections): readonly number[];
  /** The parameters of the copula of (V, U), if they differ. */
  transpose?(parameters: readonly number[]): readonly number[];
  /** Tuned forms for vines and for factor copulas. Without them, both go through `create`. */
  onScores?(parameters: readonly number[]): ScoreCopula;
  kernel?(parameters: readonly number[], reflections: Reflections): Kernel | undefined;
  /** Without it, no fit chooses the family's parameters. */
  readonly estimation?: Estimation;
}

export const NO_TAIL_DEPENDENCE: TailDependence = { lower: 0, upper: 0 };

export const INDEPENDENCE: BaseCopula = {
  logPdf: () => 0,
  cdf: (u, v) => u * v,
  hfunc: (u) => u,
  hinv: (p) => p,
};
