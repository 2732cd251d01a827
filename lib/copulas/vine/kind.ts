import { type CopulaKind, IN_PLACE } from "../kind.js";
import { vineCopula } from "./copula.js";
import { fitVineCopula } from "./fit.js";

export const vine: CopulaKind = {
  name: "vine",
  build: vineCopula,
  fit: (uniforms, options) => fitVineCopula(uniforms, { ...options, ...IN_PLACE }),
};
