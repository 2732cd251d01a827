import { ghstCopula } from "../ghst/copula.js";
import { type CopulaKind, QUIET } from "../kind.js";
import { filterDcc } from "./filter.js";
import { fitDcc } from "./fit.js";

/** On any one row, the model's copula is a GH skewed t with a full matrix, and it is stored under that name. */
export const dcc: CopulaKind = {
  name: "ghst",
  fittedAs: "dcc",
  build: ghstCopula,
  fit: (uniforms, options) => fitDcc(uniforms, { ...options, ...QUIET }),
  filter: filterDcc,
};
