import type { CopulaKind } from "../kind.js";
import { gaussianCopula } from "./copula.js";
import { fitGaussianCopula } from "./fit.js";

export const gaussian: CopulaKind = {
  name: "gaussian",
  build: gaussianCopula,
  fit: (uniforms, options) => fitGaussianCopula(uniforms, options as Record<string, never>),
};
