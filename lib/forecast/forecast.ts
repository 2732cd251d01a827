import type { Copula } from "../copulas/copula.js";
import { normalCdf } from "../distributions/normal.js";
import type { Distribution } from "../distributions/student-t.js";
import type { Margins } from "../margins/fit-margins.js";
import { lookupTable } from "../numerics/interpolation.js";
import { normalColumns } from "../numerics/random.js";
import { isPresent } from "../numerics/vectors.js";
import { checkInteger, checkOptions } from "../runtime/checks.js";
import { InputError, suggestName } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { quoted } from "../runtime/text.js";

export interface PathOptions {
  /** By default 1,000. */
  readonly paths?: number;
  /** Rows ahead; 1 by default, as is `seed`. Forecasts of the same firms share their random numbers for a seed. */
  readonly horizon?: number;
  readonly seed?: number;
  /** Holds the copula's factor at this probability on the first row ahead. */
  readonly factorAt?: number;
}

/** The joint distribution of returns after a date. Measures take this, and so work with any margins and copula. */
export interface Forecast extends Provenance {
  readonly names: readonly string[];
  /** The last date of the data. */
  readonly date: string;
  /** For each name, each path's return summed over the horizon. */
  simulate(options?: PathOptions): Float64Array[];
}

export interface ForecastOptions {
  /** The value of each regressor of the margins on every row ahead. { market: 0 } leaves the firms' own risk. */
  readonly regressors?: Readonly<Record<string, number>>;
}

const REACH = 7;
const NODES_PER_UNIT = 8;
const innovationTables = new WeakMap<Distribution, (position: number) => number>();

/**
 * Turns normal scores into innovations in place, from a table of the quantile function. One draw in 10¹¹ lies
 * beyond the table, and is moved to its end.
 */
function toInnovations(scores: Float64Array, distribution: Distribution): void {
  let lookup = innovationTables.get(distribution);
  if (!lookup) {
    const nodes = new Float64Array(2 * REACH * NODES_PER_UNIT + 1);
    lookup = lookupTable(nodes.map((_, k) => distribution.quantile(normalCdf(k / NODES_PER_UNIT - REACH))));
    innovationTables.set(distribution, lookup);
  }
  for (let i = 0; i < scores.length; i++) scores[i] = lookup((scores[i] + REACH) * NODES_PER_UNIT);
}

/** Comparing many models draws the same normals again and again, so up to this many are kept. */
const NORMALS_KEPT = 4e6;
const keptNormals = new Map<string, Float64Array[]>();

function normalsFor(columns: number, rows: number, seed: number): readonly Float64Array[] {
  const key = [columns, rows, seed].join();
  const known = keptNormals.get(key);
  if (known) return known;
  const normals = normalColumns(columns, rows, seed);
  const held = [...keptNormals.values()].reduce((total, kept) => total + kept.length * kept[0].length, 0);
  if (held + columns * rows > NORMALS_KEPT) keptNormals.clear();
  if (columns * rows <= NORMALS_KEPT) keptNormals.set(key, normals);
  return normals;
}

/** A series without a value on this many last rows has left. */
const GRACE_ROWS = 5;

/** Joins fitted margins and a copula, or a copula's fit, by name. Firms that have left the panel are left out. */
export function jointForecast(
  margins: Margins,
  dependence: Copula | (Provenance & { readonly copula: Copula }),
  options: ForecastOptions = {},
): Forecast {
  checkOptions("jointForecast", options, ["regressors"]);
  const copula = dependence && "copula" in dependence ? dependence.copula : dependence;
  if (!margins?.fits || !copula?.scoresFrom) {
    throw new InputError("jointForecast takes the result of await fitMargins, and a factor copula or its awaited fit.");
  }
  const stranger = copula.names.find((name) => !margins.names.includes(name));
  if (stranger !== undefined)
    throw new InputError(
      `The copula has "${stranger}", but the margins do not. ${suggestName(stranger, margins.names)}`,
    );
  const gone = copula.names.filter((name) => !margins.fits[name].residuals.slice(-GRACE_ROWS).some(isPresent));
  const names = copula.names.filter((name) => !gone.includes(name));
  const { dates } = margins.uniforms;
  const date = dates[dates.length - 1];
  const warnings =
    gone.length > 0 ? [`The forecast from ${date} leaves out ${quoted(gone)}, which had left the panel.`] : [];

  return frozen({
    names,
    date,
    ...provenanceOf(margins, "copula" in dependence ? dependence : {}, { warnings }),
    simulate(settings = {}) {
      checkOptions("simulate", settings, ["paths", "horizon", "seed", "factorAt"]);
      const paths = checkInteger("paths", settings.paths ?? 1000, 1);
      const horizon = checkInteger("horizon", settings.horizon ?? 1, 1);
      const { factorAt } = settings;
      if (factorAt !== undefined && !(factorAt >= 1e-9 && factorAt <= 1 - 1e-9)) {
        throw new InputError(`The factor's probability must be between 0 and 1, not ${factorAt}.`);
      }
      const normals = normalsFor(copula.shocks, paths * horizon, settings.seed ?? 1);
      const scores = copula.scoresFrom(normals, horizon === 1 ? factorAt : undefined);
      if (factorAt !== undefined && horizon > 1) {
        const firstRows = normals.map((column) => column.filter((_, i) => i % horizon === 0));
        copula.scoresFrom(firstRows, factorAt).forEach((stressed, j) => {
          for (let path = 0; path < paths; path++) scores[j][path * horizon] = stressed[path];
        });
      }
      const regressors = Object.fromEntries(
        Object.entries(options.regressors ?? {}).map(([name, value]) => [name, new Array<number>(horizon).fill(value)]),
      );
      return names.map((name) => {
        const draws = scores[copula.names.indexOf(name)];
        toInnovations(draws, margins.fits[name].distribution);
        margins.fits[name].propagate(draws, { horizon, regressors, out: draws });
        if (horizon === 1) return draws;
        const totals = new Float64Array(paths);
        for (let i = 0; i < draws.length; i++) totals[(i / horizon) | 0] += draws[i];
        return totals;
      });
    },
  });
}
