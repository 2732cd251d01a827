import { type CopulaKind, QUIET } from "../kind.js";
import { type FactorCopula, factorCopula } from "./copula.js";
import { estimateWith, fitWith } from "./fit.js";

export const factor: CopulaKind = {
  name: "factor",
  build: factorCopula,
  fit: (uniforms, options, { start, likelihood, isBare = false }) =>
    (likelihood ? fitWith : estimateWith)(
      uniforms,
      { ...options, ...QUIET, start: start && { copula: start as FactorCopula } },
      isBare,
    ),
  warm: true,
};
