/** A stand-in for CDS spreads: GARCH changes with a crisis, tied by a known bi-factor copula with Student t links. */
import { factorCopula } from "../copulas/factor/copula.js";
import { pairCopulaFromTau } from "../copulas/pair/pair-copula.js";
import { skewT } from "../distributions/skewed-t.js";
import { seededRandom } from "../numerics/random.js";
import { range } from "../numerics/vectors.js";
import { dateOfDay, dayNumber, weekdaysBetween } from "../panel/dates.js";
import type { Column, Panel } from "../panel/panel.js";
import { simulatedPanel } from "./load.js";

export interface SpreadsSpec {
  readonly label: string;
  readonly groups: Readonly<Record<string, string>>;
  readonly from: string;
  readonly to: string;
  /** Spreads widen and grow volatile for 120 weekdays from this date. */
  readonly crisis: string;
  /** Whether every third bank lacks about a tenth of its quotes, in runs of five. */
  readonly gaps?: boolean;
}

export interface SpreadsTruth {
  /** Kendall's τ of each bank with the common factor, and with its group's given that. */
  readonly commonTaus: Readonly<Record<string, number>>;
  readonly groupTaus: Readonly<Record<string, number>>;
  readonly crisis: { readonly from: string; readonly to: string };
  /** Without the gaps. */
  readonly complete: Panel;
}

const LINK_NU = 5;
const [AR, RISE, FALL, PERSISTENCE, REVERSION] = [0.12, 0.11, 0.05, 0.88, 0.006];
const CRISIS = { rows: 120, variance: 5, level: 12 };
const CALM_VOLATILITY = 0.025;

/** The log spread is drawn slowly to its usual level, which is too weak for daily changes to show. */
function spreadPath(shocks: readonly number[], usual: number, inCrisis: (t: number) => boolean): Float64Array {
  let [log, change, variance] = [Math.log(usual), 0, CALM_VOLATILITY ** 2];
  return Float64Array.from(shocks, (z, t) => {
    const shock = Math.sqrt(variance) * z;
    change = REVERSION * (Math.log(usual * (inCrisis(t) ? CRISIS.level : 1)) - log) + AR * change + shock;
    log += change;
    const floor = (1 - (RISE + FALL) / 2 - PERSISTENCE) * CALM_VOLATILITY ** 2 * (inCrisis(t) ? CRISIS.variance : 1);
    variance = floor + (shock > 0 ? RISE : FALL) * shock ** 2 + PERSISTENCE * variance;
    return Math.exp(log);
  });
}

/** In basis points, on every weekday. */
export function simulateSpreads(seed: number, spec: SpreadsSpec): { spreads: Panel; truth: SpreadsTruth } {
  const { uniform } = seededRandom(seed);
  const names = Object.keys(spec.groups);
  const dates = weekdaysBetween(spec.from, spec.to).map(dateOfDay);
  const [common, group] = [0.3, 0.2].map((least) => names.map(() => least + 0.3 * uniform()));
  const linksOf = (taus: readonly number[]) => taus.map((tau) => pairCopulaFromTau({ family: "t", tau, nu: LINK_NU }));
  const copula = factorCopula({
    structure: "bi-factor",
    names,
    groups: spec.groups,
    links: linksOf(common),
    secondLinks: linksOf(group),
  });
  const rows = copula.simulate(dates.length, { seed: seed + dayNumber(spec.from) });
  const innovations = skewT({ nu: 6, lambda: 0.05 });
  const start = dates.findIndex((date) => date >= spec.crisis);
  const complete = names.map((name, j): Column => {
    const shocks = rows.map((row) => innovations.quantile(row[j]));
    return [name, spreadPath(shocks, 50 + 50 * uniform(), (t) => t >= start && t < start + CRISIS.rows)];
  });
  const holed = complete.map(([name, values], j): Column => {
    const lost = range(0, Math.ceil(dates.length / 5)).map(() => Boolean(spec.gaps) && j % 3 === 0 && uniform() < 0.1);
    return [name, values.map((value, t) => (lost[Math.floor(t / 5)] && t > 0 && t < dates.length - 1 ? NaN : value))];
  });
  const byName = (taus: readonly number[]) => Object.fromEntries(names.map((name, j) => [name, taus[j]]));
  const panel = (columns: Column[]): Panel => simulatedPanel(`simulated-${spec.label}`, seed, dates, columns);
  return {
    spreads: panel(holed),
    truth: {
      commonTaus: byName(common),
      groupTaus: byName(group),
      crisis: { from: dates[start], to: dates[start + CRISIS.rows - 1] },
      complete: panel(complete),
    },
  };
}
