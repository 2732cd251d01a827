/** A stand-in for banks' daily returns: a market, GARCH volatility with a crisis, and a known double-t factor copula. */
import { type Random, seededRandom } from "../numerics/random.js";
import { dateOfDay, weekdaysBetween } from "../panel/dates.js";
import type { Column, Panel } from "../panel/panel.js";
import { simulatedPanel } from "./load.js";

/** Bank j returns βⱼ·market + σⱼₜ·Zⱼ, with Zⱼ = θⱼW + √(1 − θⱼ²)·εⱼ, and W and εⱼ Student t of unit variance. */
export interface BankTruth {
  /** θ, by name. */
  readonly loadings: Readonly<Record<string, number>>;
  /** β, by name. */
  readonly betas: Readonly<Record<string, number>>;
  /** The degrees of freedom of W and of every ε. */
  readonly nu: number;
  /** While it lasts, the constant of every GARCH variance is multiplied. */
  readonly crisis: { readonly from: string; readonly to: string };
}

export interface SimulatedBanks {
  /** Daily log returns. */
  readonly returns: Panel;
  readonly market: Panel;
  readonly capitalisations: Panel;
  readonly truth: BankTruth;
}

const NU = 5;
const [ALPHA, BETA] = [0.07, 0.9];
const [WEAKEST, STRONGEST] = [0.25, 0.9];
/** It falls in a year that was calm in fact, so that nobody takes it for history. */
const CRISIS = { from: "2013-04-01", to: "2013-10-31" };
const CRISIS_VARIANCE = 8;

function unitT(random: Random): number {
  let squares = 0;
  for (let k = 0; k < NU; k++) squares += random.normal() ** 2;
  return random.normal() * Math.sqrt((NU - 2) / squares);
}

function garchPath(shocks: Float64Array, calmVolatility: number, dates: readonly string[]): Float64Array {
  let variance = calmVolatility ** 2;
  return shocks.map((shock, t) => {
    const value = Math.sqrt(variance) * shock;
    const level = calmVolatility ** 2 * (dates[t] >= CRISIS.from && dates[t] <= CRISIS.to ? CRISIS_VARIANCE : 1);
    variance = (1 - ALPHA - BETA) * level + ALPHA * value ** 2 + BETA * variance;
    return value;
  });
}

/** Every weekday of 2007 to 2014. The loadings are evenly spaced, and dealt to the banks in an order set by the seed. */
export function simulateBanks(seed: number, names: readonly string[]): SimulatedBanks {
  const random = seededRandom(seed);
  const dates = weekdaysBetween("2007-01-01", "2014-12-31").map(dateOfDay);
  const shocks = (): Float64Array => Float64Array.from(dates, () => unitT(random));
  const [factor, market] = [shocks(), garchPath(shocks(), 0.008, dates)];
  const lots = names.map(() => random.uniform());

  const banks = names.map((name, j) => {
    const place = lots.filter((lot) => lot < lots[j]).length / Math.max(1, names.length - 1);
    const loading = WEAKEST + (STRONGEST - WEAKEST) * place;
    const beta = 0.8 + 0.7 * random.uniform();
    const residuals = shocks().map((own, t) => loading * factor[t] + Math.sqrt(1 - loading ** 2) * own);
    const returns = garchPath(residuals, 0.01 + 0.006 * random.uniform(), dates).map(
      (own, t) => beta * market[t] + own,
    );
    let size = 80_000 * Math.exp(0.5 * random.normal());
    const sizes = returns.map((change) => {
      size *= Math.exp(change);
      return size;
    });
    return { name, loading, beta, returns, sizes };
  });
  const panel = (label: string, columns: Column[]): Panel => simulatedPanel(`simulated-${label}`, seed, dates, columns);
  return {
    returns: panel(
      "banks",
      banks.map(({ name, returns }) => [name, returns]),
    ),
    market: panel("world-market", [["market", market]]),
    capitalisations: panel(
      "capitalisations",
      banks.map(({ name, sizes }) => [name, sizes]),
    ),
    truth: {
      loadings: Object.fromEntries(banks.map(({ name, loading }) => [name, loading])),
      betas: Object.fromEntries(banks.map(({ name, beta }) => [name, beta])),
      nu: NU,
      crisis: CRISIS,
    },
  };
}
