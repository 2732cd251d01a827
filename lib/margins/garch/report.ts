/** Estimates and their standard errors, in the user's units. */

import { argMax, dot, range } from "../../numerics/vectors.js";
import { type Remarks, remark, remarksOf } from "../../runtime/remarks.js";
import { deltaStandardErrors, FLAT_LIKELIHOOD, named } from "../../statistics/fit.js";
import { meanInUnits, type Units } from "../arma/sample.js";
import type { Bound } from "./bounds.js";
import type { Likelihood } from "./likelihood.js";
import type { Layout } from "./model.js";
import { crossProducts } from "./sums.js";

export interface Report extends Remarks {
  readonly parameters: Record<string, number>;
  readonly standardErrors: Record<string, number>;
  readonly robustStandardErrors: Record<string, number>;
}

const STEP = 1e-6;

/** The linear part of the map to reported parameters. It leaves 1/ν as it is. */
function inUnits(layout: Layout, theta: Float64Array, units: Units): Float64Array {
  const { at, arch, asymmetric } = layout;
  const values = meanInUnits(layout, theta, units);
  values[at.omega] *= units.scale ** 2;
  if (asymmetric) for (let i = 0; i < arch; i++) values[at.fall + i] -= theta[at.rise + i];
  return values;
}

/** Short steps that span the moves which keep the estimate on its bounds. */
function freeSteps({ at }: Layout, theta: Float64Array, binding: readonly Bound[]): Float64Array[] {
  const joint = binding.find(({ place }) => place === undefined)?.normal;
  const dependent = joint ? argMax(joint.map((weight, i) => -weight * theta[i])) : -1;
  return range(0, theta.length)
    .filter((i) => i !== dependent && !binding.some(({ place }) => place === i))
    .map((i) => {
      const step = new Float64Array(theta.length);
      step[i] = i === at.omega ? Math.min(STEP, 1e-3 * theta[i]) : STEP;
      if (joint) step[dependent] = (-step[i] * joint[i]) / joint[dependent];
      return step;
    });
}

/** Per unit step: the Hessian, by central differences of the analytic gradient, and the rows' scores. */
function information(
  { loss, scores }: Likelihood,
  theta: Float64Array,
  steps: readonly Float64Array[],
): { hessian: number[][]; outer: Float64Array[] } {
  const changes = steps.map((step) => {
    const [above, below] = [1, -1].map((sign) => {
      const gradient = new Float64Array(theta.length);
      const point = theta.map((value, i) => value + sign * step[i]);
      return Number.isFinite(loss(point, gradient)) ? gradient : gradient.fill(NaN);
    });
    return above.map((g, i) => (g - below[i]) / 2);
  });
  return {
    hessian: changes.map((change) => steps.map((step) => dot(change, step))),
    outer: crossProducts(scores(theta, steps, true)),
  };
}

export function reportOf(likelihood: Likelihood, theta: Float64Array, binding: readonly Bound[], units: Units): Report {
  const { layout } = likelihood;
  const { names, at } = layout;
  const values = inUnits(layout, theta, units);
  values[0] += units.centre;
  const steps = freeSteps(layout, theta, binding);
  const moves = steps.map((step) => inUnits(layout, step, units));
  if (layout.innovations !== "normal") {
    values[at.inverseNu] = 1 / theta[at.inverseNu];
    for (const move of moves) move[at.inverseNu] *= -(values[at.inverseNu] ** 2);
  }

  const { hessian, outer } = information(likelihood, theta, steps);
  const gradients = names.map((_, i) => moves.map((move) => move[i]));
  const errors = [undefined, outer].map((scores) => deltaStandardErrors(hessian, gradients, scores));
  const [standardErrors, robustStandardErrors] = errors.map((own) => named(names, own ?? names.map(() => NaN)));
  const routine = binding.flatMap(({ statement, harm }) => (harm ? [] : [statement])).join("; ");
  const remarks = remarksOf(
    {
      warnings: binding.flatMap(({ statement, harm }) =>
        harm ? [`The estimate is on a bound (${statement}), so ${harm}.`] : [],
      ),
    },
    routine !== "" && remark(`The estimate is on a bound: ${routine}. Standard errors take that as given.`, false),
    // Without a response to shocks, the persistence has no meaning.
    !errors[0] && remark(FLAT_LIKELIHOOD, routine === ""),
  );
  return { parameters: named(names, values), standardErrors, robustStandardErrors, ...remarks };
}
