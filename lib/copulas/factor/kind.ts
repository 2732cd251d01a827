import { type CopulaKind, QUIET } from "../kind.js";
import { type FactorCopula, factorCopula } from "./copula.js";
import { estimateFactorCopula, fitFactorCopula } from "./fit.js";

export const factor: CopulaKind = {
  name: "factor",
  build: factorCopula,
  fit: (uniforms, options, { start, likelihood }) =>
    (likelihood ? fitFactorCopula : estimateFactorCopula)(uniforms, {
      ...options,
      ...QUIET,
      start: start && { copula: start as FactorCopula },
    }),
  warm: true,
};
