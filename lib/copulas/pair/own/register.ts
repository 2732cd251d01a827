/** A user's own pair family. */
import { checkOptions } from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { checkEntry, type Registered } from "../../../runtime/kinds.js";
import type { BaseCopula, PairFamily, TailDependence } from "../family.js";
import { families } from "../registry.js";
import { estimationOf } from "./estimation.js";
import { hfuncFrom, hinvFrom, tailsFrom, tauFrom } from "./fallbacks.js";

type Formula = (u: number, v: number, parameters: readonly number[]) => number;

/** A family with C(u, v) = C(v, u). Its formulas are asked only about arguments strictly between 0 and 1. */
export interface PairFamilyDefinition {
  /** The name by which `family`, `families` and saved models know it. */
  readonly name: string;
  /** What tables and charts call it. The default is its name. */
  readonly label?: string;
  /**
   * One or two parameters, each as `{ name, lower, upper }`, with both ends included. The first sets the strength of
   * dependence.
   */
  readonly parameters: readonly { readonly name: string; readonly lower: number; readonly upper: number }[];
  /** The distribution function C(u, v), as a function of u, v and the list of parameters. It must equal C(v, u). */
  readonly cdf: Formula;
  /** The logarithm of the density, as a function of u, v and the list of parameters. */
  readonly logPdf: Formula;
  /** The h-function, P(U ≤ u | V = v). By default it is found numerically, which is slower and less precise. */
  readonly conditionalCdf?: Formula;
  /**
   * The u at which the h-function is p, as a function of p, v and the list of parameters. By default it is found
   * numerically.
   */
  readonly conditionalQuantile?: Formula;
  /** Kendall's τ, as a function of the list of parameters. By default it is integrated numerically. */
  readonly tau?: (parameters: readonly number[]) => number;
  /**
   * The `lower` and `upper` tail dependence, as a function of the list of parameters. By default they are extrapolated
   * from `cdf`.
   */
  readonly tailDependence?: (parameters: readonly number[]) => TailDependence;
}

const NEEDED = ["cdf", "logPdf"] as const;
const OPTIONAL = ["conditionalCdf", "conditionalQuantile", "tau", "tailDependence"] as const;
/** The log of the least positive number, which stands for a density that has underflowed to 0. */
const LEAST_LOG = Math.log(Number.MIN_VALUE);

function checkDefinition(own: PairFamilyDefinition): void {
  checkEntry("registerPairFamily", own, [...NEEDED, ...OPTIONAL.filter((key) => own?.[key] !== undefined)]);
  checkOptions("registerPairFamily", own, ["name", "label", "parameters", ...NEEDED, ...OPTIONAL]);
  const { name, parameters } = own;
  const isRange = (range: (typeof parameters)[number]): boolean =>
    typeof range?.name === "string" && [range.lower, range.upper].every(Number.isFinite) && range.lower < range.upper;
  if (
    !(Array.isArray(parameters) && [1, 2].includes(parameters.length) && parameters.every(isRange)) ||
    parameters[0].name === parameters[1]?.name
  ) {
    throw new InputError(
      `registerPairFamily: "${name}" needs one or two parameters with different names and finite ranges, as in [{ name: "theta", lower: 1, upper: 20 }].`,
    );
  }
}

function entryOf(own: PairFamilyDefinition): PairFamily {
  const { name, label = name } = own;
  const create = (parameters: readonly number[]): BaseCopula => {
    const checked = (key: string, formula: Formula, least: number) => (u: number, v: number) => {
      const value = formula(u, v, parameters);
      if (typeof value === "number" && value < Infinity) return Math.max(least, value);
      throw new InputError(
        `${key}(${u}, ${v}, [${parameters.join(", ")}]) of the family "${name}" is ${value}. Guard the formula against 0/0 and overflow, or narrow the parameters' ranges.`,
      );
    };
    const cdf = checked("cdf", own.cdf, 0);
    const hfunc = own.conditionalCdf ? checked("conditionalCdf", own.conditionalCdf, 0) : hfuncFrom(cdf);
    const hinv = own.conditionalQuantile ? checked("conditionalQuantile", own.conditionalQuantile, 0) : hinvFrom(hfunc);
    return { cdf, hfunc, hinv, logPdf: checked("logPdf", own.logPdf, LEAST_LOG) };
  };
  return {
    name,
    label,
    parameters: own.parameters.map(({ name, lower, upper }) => ({
      name,
      domain: `from ${lower} to ${upper}`,
      isValid: (value) => value >= lower && value <= upper,
    })),
    create,
    prepare: (u, v) => (second) => (first) => {
      const { logPdf } = create([first, second].slice(0, own.parameters.length));
      return u.map((value, i) => logPdf(value, v[i]));
    },
    tau: (parameters) => own.tau?.(parameters) ?? tauFrom(create(parameters).hfunc),
    tailDependence: (parameters) => ({ ...(own.tailDependence?.(parameters) ?? tailsFrom(create(parameters).cdf)) }),
  };
}

/** A slip in one formula would bias every fit without a sign, so they are compared with each other at one point. */
function checkFormulas({ name, create, tau }: PairFamily, parameters: readonly number[]): void {
  const { cdf, logPdf, hfunc, hinv } = create(parameters);
  const [u, v, step] = [0.3, 0.45, 1e-3];
  const claims: [string, number, number][] = [
    ["cdf(u, 1) must be u", cdf(u, 1 - 1e-9), u],
    ["cdf(u, v) must equal cdf(v, u)", cdf(u, v), cdf(v, u)],
    ["conditionalCdf must be the derivative of cdf by v", hfunc(u, v), hfuncFrom(cdf)(u, v)],
    [
      "logPdf must be the log of the density of cdf",
      logPdf(u, v),
      Math.log((hfunc(u + step, v) - hfunc(u - step, v)) / (2 * step)),
    ],
    ["conditionalQuantile must invert conditionalCdf", hinv(hfunc(u, v), v), u],
    ["tau must be Kendall's τ of cdf", tau(parameters), tauFrom(hfunc)],
  ];
  for (const [claim, found, expected] of claims) {
    if (Math.abs(found - expected) < 1e-3) continue;
    throw new InputError(
      `registerPairFamily: in "${name}", ${claim}. At u = ${u}, v = ${v} and parameters [${parameters.join(", ")}] it is ${found}, and not ${expected}.`,
    );
  }
}

/**
 * Adds a family of pair copulas of your own, from its distribution function and its density. It returns the name, which
 * then serves as a `family` of any pair, vine or factor copula. No fit tries it unless its `families` name it. In a new
 * program, call this again before `loadModel`.
 *
 * @example
 * const fgm = registerPairFamily({
 *   name: "farlie-gumbel-morgenstern",
 *   parameters: [{ name: "theta", lower: -1, upper: 1 }],
 *   cdf: (u, v, [theta]) => u * v * (1 + theta * (1 - u) * (1 - v)),
 *   logPdf: (u, v, [theta]) => Math.log(1 + theta * (1 - 2 * u) * (1 - 2 * v)),
 * });
 * // This family's Kendall's τ is 2θ/9.
 * console.log(pairCopula({ family: fgm, parameters: [0.9] }).tau); // → 0.200
 */
export function registerPairFamily(definition: PairFamilyDefinition): Registered<"family"> {
  checkDefinition(definition);
  const entry = entryOf({ ...definition });
  const family = {
    ...entry,
    ...estimationOf(
      entry,
      definition.parameters.map(({ lower, upper }) => [lower, upper]),
    ),
  };
  const inside = (family.estimation?.coordinates ?? []).map(({ parameter, prior }) =>
    parameter(0.6 * prior[0] + 0.4 * prior[1]),
  );
  checkFormulas(family, inside);
  return families.register(family).name as Registered<"family">;
}
