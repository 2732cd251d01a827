import { INDEPENDENCE, NO_TAIL_DEPENDENCE, type PairFamily } from "../../family.js";
import { GaussianKernel } from "../gaussian/kernel.js";

/** C = uv. */
export const independence: PairFamily = {
  name: "independence",
  label: "Independence",
  parameters: [],
  create: () => INDEPENDENCE,
  prepare: (u) => () => () => new Float64Array(u.length),
  tau: () => 0,
  tailDependence: () => NO_TAIL_DEPENDENCE,
  reflect: (none) => none,
  onScores: () => INDEPENDENCE,
  kernel: () => new GaussianKernel(0),
};
