/** Forecasts as plain numbers, which can go to another thread. */
import type { FactorLinks } from "../../copulas/copula.js";
import { CORRELATION } from "../../copulas/pair/families/elliptical.js";
import type { AnyPairSpec } from "../../copulas/pair/pair-copula.js";
import { familyNamed } from "../../copulas/pair/registry.js";
import type { Distribution } from "../../distributions/distribution.js";
import { normalCdf } from "../../distributions/normal.js";
import type { Forecast } from "../../forecast/forecast.js";
import { checkChoice, checkInteger, checkKnown } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { RUN_OPTIONS, type RunOptions } from "../../runtime/progress.js";
import { checkTail, type Tail } from "../../statistics/tails.js";
import { askedRule, VALUE_OPTIONS, type ValueOptions, type ValueRule } from "../value.js";
import type { Method } from "./law.js";
import { checkProbability } from "./thresholds.js";

export interface MeasureOptions extends RunOptions, ValueOptions {
  /**
   * The return beyond which a firm is in distress: one number for all, such as −0.1, or one for each by name, as
   * `distressThresholds` gives. Without it, `probability` sets where distress begins.
   */
  readonly thresholds?: number | Readonly<Record<string, number>>;
  /** In place of `thresholds`, distress is this share of each firm's own forecast distribution. The default is 0.05. */
  readonly probability?: number;
  /** The side on which distress lies: "lower", the default, for returns, and "upper" for changes in spreads. */
  readonly tail?: Tail;
  /**
   * How the probabilities are computed. The default is "quadrature", which is numerical integration, for a one-factor
   * or nested copula of pair copulas, and "simulation" for any other.
   */
  readonly method?: Method;
  /** The number of paths in a simulation, which is rounded up to a multiple of 20. The default is 100,000. */
  readonly paths?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

export const MEASURE_OPTIONS: readonly string[] = [
  ...["thresholds", "probability", "tail", "method", "paths", "seed"],
  ...VALUE_OPTIONS,
  ...RUN_OPTIONS,
];

/** Links by their first parameter, and the position in the catalogue of all else about them. */
export interface Links {
  readonly shapes: Int32Array;
  readonly strengths: Float64Array;
}

/** One date. A firm's return is mean + volatility·innovation. */
export interface Snapshot {
  /** Of each firm's distress. */
  readonly probabilities: Float64Array;
  readonly means: Float64Array;
  readonly volatilities: Float64Array;
  /** Positions in the catalogue. */
  readonly innovations: Int32Array;
  /** For quadrature only. */
  readonly factors?: { readonly groupOf: Int32Array; readonly firms: Links; readonly groups: Links };
}

export interface Shape {
  /** A link of this shape. Others differ in their first parameter only. */
  readonly spec: AnyPairSpec;
  /** Whether it has so many correlations that tables on a grid of them cost less. */
  readonly isInterpolated: boolean;
}

/** What the dates have in common. */
export interface Catalogue {
  /** −1 if distress is the upper tail. Times this, a normal score is always low in distress. */
  readonly sign: 1 | -1;
  /** Where returns are measured as shares of value. Thresholds stay in the units of the forecast. */
  readonly rule?: ValueRule;
  readonly shapes: readonly Shape[];
  /** Quantiles at normal scores from −SCORE_REACH to SCORE_REACH, with SCORES_PER_UNIT steps to a unit. */
  readonly innovations: readonly Float64Array[];
}

export const SCORE_REACH = 7.5;
export const SCORES_PER_UNIT = 8;
const MOST_EXACT_STRENGTHS = 16;

const quantileTables = new WeakMap<Distribution, Float64Array>();

function quantileTable(law: Distribution): Float64Array {
  const table =
    quantileTables.get(law) ??
    new Float64Array(2 * SCORE_REACH * SCORES_PER_UNIT + 1).map((_, k) =>
      law.quantile(normalCdf(k / SCORES_PER_UNIT - SCORE_REACH)),
    );
  quantileTables.set(law, table);
  return table;
}

function haveOneShape(a: AnyPairSpec, b: AnyPairSpec): boolean {
  if (a.family !== b.family || (a.rotation ?? 0) !== (b.rotation ?? 0)) return false;
  return (a.parameters ?? []).every((value, k) => k === 0 || value === b.parameters?.[k]);
}

class CatalogueBuilder {
  private readonly shapes: { spec: AnyPairSpec; strengths: Set<number> }[] = [];
  private readonly laws = new Map<Distribution, number>();
  private latest = 0;

  innovation(law: Distribution): number {
    const position = this.laws.get(law) ?? this.laws.size;
    this.laws.set(law, position);
    return position;
  }

  links(specs: readonly AnyPairSpec[]): Links {
    const links = { shapes: new Int32Array(specs.length), strengths: new Float64Array(specs.length) };
    specs.forEach((spec, i) => {
      links.strengths[i] = spec.parameters?.[0] ?? 0;
      links.shapes[i] = this.shapeOf(spec);
      const { strengths } = this.shapes[links.shapes[i]];
      if (strengths.size <= MOST_EXACT_STRENGTHS) strengths.add(links.strengths[i]);
    });
    return links;
  }

  private shapeOf(spec: AnyPairSpec): number {
    if (this.shapes.length > 0 && haveOneShape(this.shapes[this.latest].spec, spec)) return this.latest;
    this.latest = this.shapes.findIndex((shape) => haveOneShape(shape.spec, spec));
    if (this.latest < 0) {
      const { family, rotation = 0, parameters = [] } = spec;
      this.latest = this.shapes.push({ spec: { family, rotation, parameters }, strengths: new Set() }) - 1;
    }
    return this.latest;
  }

  build(sign: 1 | -1): Catalogue {
    return {
      sign,
      innovations: [...this.laws.keys()].map(quantileTable),
      shapes: this.shapes.map(({ spec, strengths }) => ({
        spec,
        isInterpolated: strengths.size > MOST_EXACT_STRENGTHS && familyNamed(spec.family).parameters[0] === CORRELATION,
      })),
    };
  }
}

function methodOf(forecasts: readonly Forecast[], asked: Method | undefined): Method {
  const isOffered = forecasts.every(({ copula }) => copula.factorLinks);
  const method = checkChoice<Method>("method", asked ?? (isOffered ? "quadrature" : "simulation"), [
    "quadrature",
    "simulation",
  ]);
  if (method === "quadrature" && !isOffered) {
    throw new InputError('Quadrature needs a one-factor or nested copula of pair links. Use method: "simulation".');
  }
  return method;
}

/** The probability of distress, from a firm's name and the distribution function of its return. */
function distressRule(
  { thresholds, probability }: MeasureOptions,
  sign: 1 | -1,
  known: readonly string[],
): (name: string, cdf: (x: number) => number) => number {
  if (thresholds === undefined) {
    const share = checkProbability("probability", probability ?? 0.05);
    return () => share;
  }
  if (probability !== undefined) throw new InputError("Give thresholds or a probability of distress, not both.");
  const byName = typeof thresholds === "object" ? new Map(Object.entries(thresholds ?? {})) : undefined;
  checkKnown("thresholds", [...(byName?.keys() ?? [])], known);
  return (name, cdf) => {
    const threshold = byName ? byName.get(name) : thresholds;
    if (typeof threshold === "number" && Number.isFinite(threshold)) {
      return sign === 1 ? cdf(threshold) : 1 - cdf(threshold);
    }
    throw new InputError(`"${name}" needs a finite number as its threshold, and has ${threshold ?? "none"}.`);
  };
}

function factorsOf(
  { links, groupOf, groupLinks }: FactorLinks,
  positions: readonly number[],
  builder: CatalogueBuilder,
): Snapshot["factors"] {
  return {
    groupOf: Int32Array.from(positions, (j) => groupOf[j]),
    firms: builder.links(positions.map((j) => links[j])),
    groups: builder.links(groupLinks),
  };
}

/** Where each of the forecast's firms stands in its copula, which may also hold firms that have left. */
function positionsOf({ names, copula }: Forecast): number[] {
  let from = 0;
  return names.map((name) => {
    from = copula.names[from] === name ? from : copula.names.indexOf(name);
    return from++;
  });
}

export interface SnapshotReader {
  readonly method: Method;
  readonly paths: number;
  readonly seed: number;
  /** Every name that an option may use. */
  readonly known: readonly string[];
  /** Those of them that are in any forecast. */
  readonly present: readonly string[];
  read(forecast: Forecast): Snapshot;
  /** Of all that has been read. */
  catalogue(): Catalogue;
}

export function snapshotReader(forecasts: readonly Forecast[], options: MeasureOptions): SnapshotReader {
  const sign = checkTail(options.tail) === "lower" ? 1 : -1;
  const method = methodOf(forecasts, options.method);
  const known = [...new Set([...new Set(forecasts.map(({ copula }) => copula.names))].flat())];
  const probabilityOf = distressRule(options, sign, known);
  const rule = askedRule(forecasts[forecasts.length - 1], options);
  const builder = new CatalogueBuilder();
  return {
    method,
    known,
    present: known.filter((name) => forecasts.some(({ names }) => names.includes(name))),
    paths: checkInteger("paths", options.paths ?? 100_000, 1000),
    seed: checkInteger("seed", options.seed ?? 1, 0, 2 ** 40),
    catalogue: () => ({ ...builder.build(sign), rule }),
    read(forecast) {
      const { names, copula } = forecast;
      const [probabilities, means, volatilities] = [0, 1, 2].map(() => new Float64Array(names.length));
      const innovations = new Int32Array(names.length);
      names.forEach((name, i) => {
        const margin = forecast.margin(name);
        probabilities[i] = probabilityOf(name, margin.cdf);
        means[i] = margin.mean;
        volatilities[i] = margin.volatility;
        innovations[i] = builder.innovation(margin.innovations);
      });
      const links = method === "quadrature" ? copula.factorLinks : undefined;
      const factors = links && factorsOf(links, positionsOf(forecast), builder);
      return { probabilities, means, volatilities, innovations, factors };
    },
  };
}
