import { type CopulaKind, IN_PLACE } from "../kind.js";
import { linearFactorCopula } from "./copula.js";
import { fitLinearFactorCopula } from "./fit.js";

export const linearFactor: CopulaKind = {
  name: "linear-factor",
  build: linearFactorCopula,
  fit: (uniforms, options) => fitLinearFactorCopula(uniforms, { ...options, ...IN_PLACE }),
};
