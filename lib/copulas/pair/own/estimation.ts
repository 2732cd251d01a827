/**
 * Where fits search a user's family. However she has parametrised it, its first parameter is measured by Blomqvist's
 * β = 4·C(½, ½) − 1, which is close to τ and takes one evaluation.
 */
import { findRoot } from "../../../numerics/roots.js";
import { logistic, logit } from "../../../numerics/special.js";
import { InputError } from "../../../runtime/errors.js";
import { INDEPENDENT_BOUND, STRONGEST_PRIOR, STRONGEST_SEARCH, shape, WEAKEST } from "../families/parts.js";
import type { Bound, Estimation, Interval, PairFamily, SearchRange } from "../family.js";

const OWN_BOUND: Bound = { meaning: "the data may ask for more than its range allows", isRoutine: false };
/** A smaller β is independence in effect, and fits go no nearer than this to perfect dependence. */
const SLIGHT = 1e-3;

/** The x at which a monotone function has a value, or the end at which it comes nearest. */
function solve(f: (x: number) => number, value: number, [lower, upper]: Interval): number {
  const [below, above] = [f(lower) - value, f(upper) - value];
  if (below * above < 0) return findRoot((x) => f(x) - value, lower, upper);
  return Math.abs(below) <= Math.abs(above) ? lower : upper;
}

function shapeRange([lower, upper]: Interval): SearchRange {
  const span = Math.log1p(upper - lower);
  const at = (position: number): number => (position >= 1 ? upper : lower + Math.expm1(Math.max(0, position) * span));
  return { at, cells: 16, bounds: [OWN_BOUND, OWN_BOUND] };
}

export function estimationOf(
  { name, create, tau }: PairFamily,
  [own, ...shapes]: readonly Interval[],
): Pick<PairFamily, "estimation" | "reflect"> {
  const betaAt = (rest: readonly number[]) => (first: number) => 4 * create([first, ...rest]).cdf(0.5, 0.5) - 1;
  const beta = betaAt(shapes.map(([lower]) => lower));
  const parameter = (value: number): number => solve(beta, value, own);
  const ends = own.map(beta).sort((a, b) => a - b);
  const [least, most] = ends.map((end) => Math.max(SLIGHT - 1, Math.min(1 - SLIGHT, end)));
  if (!(most > 0.05 && least < 0.5 && most - least > 0.05)) {
    throw new InputError(
      `registerPairFamily: the first parameter of "${name}" must set the strength of dependence, and its range must hold weak positive dependence. Rotations give the negative.`,
    );
  }

  const opposite = ([first, ...rest]: readonly number[]): number[] => [
    solve(betaAt(rest), -betaAt(rest)(first), own),
    ...rest,
  ];
  const isSymmetric =
    Math.abs(least + most) < 1e-6 &&
    [0, 1].every((end) => {
      const parameters = [parameter(most / 2), ...shapes.map((interval) => interval[end])];
      return Math.abs(create(parameters).cdf(0.2, 0.1) + create(opposite(parameters)).cdf(0.8, 0.1) - 0.1) < 1e-8;
    });

  // The positions crowd towards both ends, where log-densities change fastest.
  const width = most - least + 2 * WEAKEST;
  const reach = -logit(WEAKEST / width);
  const betaOf = (position: number): number => least - WEAKEST + width * logistic(reach * (2 * position - 1));
  const strength: SearchRange = {
    at: (position) => parameter(position === 0 ? least : position === 1 ? most : betaOf(position)),
    cells: Math.ceil(reach / 0.1),
    bounds: [Math.abs(least) < SLIGHT ? INDEPENDENT_BOUND : OWN_BOUND, OWN_BOUND],
  };
  const upTo = (limit: number): Interval => [Math.max(least, isSymmetric ? -limit : WEAKEST), Math.min(most, limit)];
  const ranges = shapes.map(shapeRange);
  const estimation: Estimation = {
    ranges: [strength, ...ranges],
    fromTau(target, second) {
      const tauAt = (first: number): number => tau([first, ...shapes.map(() => second)]);
      const found = solve(tauAt, target, own);
      if (Math.abs(tauAt(found) - target) < 1e-6) return found;
      throw new InputError(
        `The range of the family "${name}" reaches τ = ${tauAt(found).toFixed(4)}, and not ${target}.`,
      );
    },
    coordinates: [
      { parameter, prior: upTo(STRONGEST_PRIOR), search: upTo(STRONGEST_SEARCH) },
      ...ranges.map(({ at }) => shape(at)),
    ],
    start: (target) => [target, ...shapes.map(() => 0.35)],
  };
  if (!isSymmetric) return { estimation };
  return {
    estimation,
    reflect: (parameters, [first, second]) => (first === second ? parameters : opposite(parameters)),
  };
}
