/** A fitted GARCH model as plain JSON. docs/outputs.md describes it. */
import { InputError } from "../../runtime/errors.js";
import type { FittedModel } from "./estimate.js";
import { layoutOf, type Specification } from "./model.js";
import type { Units } from "./sample.js";

export interface StoredGarch {
  readonly kind: "garch";
  readonly specification: Specification;
  /** In the order of the specification's layout. */
  readonly theta: readonly number[];
  readonly start: number;
  readonly units: Units;
  readonly holdBack: number;
}

export function storedGarch({ layout, theta, start, units, holdBack }: FittedModel): StoredGarch {
  const { at, names, ...specification } = layout;
  return { kind: "garch", specification, theta: Array.from(theta), start, units, holdBack };
}

export function restoredGarch({ specification, theta, start, units, holdBack }: StoredGarch): FittedModel {
  const layout = layoutOf(specification);
  if (theta.length !== layout.names.length || ![...theta, start, units.centre, units.scale].every(Number.isFinite)) {
    throw new InputError(`A GARCH model of these orders needs ${layout.names.length} finite parameters.`);
  }
  return { layout, theta: Float64Array.from(theta), start, units, holdBack };
}
