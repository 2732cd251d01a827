/**
 * A two-regime autoregression. With "mean" switching it is Hamilton's (1989):
 *   yₜ − μ(sₜ) = Σ φᵢ(sₜ)·(yₜ₋ᵢ − μ(sₜ₋ᵢ)) + σ(sₜ)·εₜ.
 * Otherwise it has an intercept:
 *   yₜ = c(sₜ) + Σ φᵢ(sₜ)·yₜ₋ᵢ + σ(sₜ)·εₜ.
 */
import type { Bounds } from "../numerics/minimize.js";
import { logistic, logit } from "../numerics/special.js";
import { range } from "../numerics/vectors.js";

export type SwitchingPart = "mean" | "intercept" | "ar" | "variance";
export const SWITCHING_PARTS: readonly SwitchingPart[] = ["mean", "intercept", "ar", "variance"];

export interface Specification {
  readonly lags: number;
  readonly switching: readonly SwitchingPart[];
}

export interface RegimeParameters {
  /** μ in Hamilton's form, else c. */
  readonly level: number;
  readonly ar: readonly number[];
  readonly sigma: number;
  /** The probability of staying in this regime for one more row. */
  readonly stay: number;
}

export type Regimes = readonly [RegimeParameters, RegimeParameters];

/** Where a regime's parameters stand in the optimiser's vector. A common parameter has one place for both. */
export interface Slots {
  readonly level: number;
  readonly ar: readonly number[];
  readonly sigma: number;
  readonly stay: number;
}

export interface Layout extends Specification {
  readonly meanForm: boolean;
  readonly size: number;
  readonly slots: readonly [Slots, Slots];
}

export function layoutOf({ lags, switching }: Specification): Layout {
  let size = 0;
  const places = (switches: boolean): [number, number] => (switches ? [size++, size++] : [size, size++]);
  const meanForm = switching.includes("mean");
  const level = places(meanForm || switching.includes("intercept"));
  const ar = range(0, lags).map(() => places(switching.includes("ar")));
  const sigma = places(switching.includes("variance"));
  const stay = places(true);
  const slotsOf = (s: number): Slots => ({
    level: level[s],
    ar: ar.map((pair) => pair[s]),
    sigma: sigma[s],
    stay: stay[s],
  });
  return { lags, switching, meanForm, size, slots: [slotsOf(0), slotsOf(1)] };
}

/** The vector holds log σ and the logit of each probability. */
export function unpack({ slots }: Layout, x: ArrayLike<number>): Regimes {
  const regime = ({ level, ar, sigma, stay }: Slots): RegimeParameters => ({
    level: x[level],
    ar: ar.map((i) => x[i]),
    sigma: Math.exp(x[sigma]),
    stay: logistic(x[stay]),
  });
  return [regime(slots[0]), regime(slots[1])];
}

/** Lags that the regimes lack are zero, so that a smaller model's estimate starts a larger one. */
export function pack({ size, slots }: Layout, regimes: Regimes): Float64Array {
  const x = new Float64Array(size);
  regimes.forEach(({ level, ar, sigma, stay }, s) => {
    x[slots[s].level] = level;
    x[slots[s].sigma] = Math.log(sigma);
    x[slots[s].stay] = logit(stay);
    for (let i = 0; i < ar.length; i++) x[slots[s].ar[i]] = ar[i];
  });
  return x;
}

/** Probabilities stay about 6e-6 away from 0 and 1. */
const LARGEST_LOGIT = 12;

/** σ has a floor, since a regime that fits a few rows exactly would make the likelihood infinite. */
export function boundsOf({ size, slots }: Layout, leastSigma: number): Bounds {
  const lower = new Float64Array(size).fill(-Infinity);
  const upper = new Float64Array(size).fill(Infinity);
  for (const { sigma, stay } of slots) {
    lower[sigma] = Math.log(leastSigma);
    lower[stay] = -LARGEST_LOGIT;
    upper[stay] = LARGEST_LOGIT;
  }
  return { lower, upper };
}

export function transitionMatrix([first, second]: Regimes): number[][] {
  return [
    [first.stay, 1 - first.stay],
    [1 - second.stay, second.stay],
  ];
}
