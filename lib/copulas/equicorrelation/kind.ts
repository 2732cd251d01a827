import { type CopulaKind, QUIET } from "../kind.js";
import { equicorrelationCopula } from "./copula.js";
import { filterEquicorrelation } from "./filter.js";
import { fitEquicorrelation } from "./fit.js";

export const equicorrelation: CopulaKind = {
  name: "equicorrelation",
  build: equicorrelationCopula,
  fit: (uniforms, options) => fitEquicorrelation(uniforms, { ...options, ...QUIET }),
  filter: filterEquicorrelation,
};
