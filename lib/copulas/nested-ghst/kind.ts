import { type CopulaKind, IN_PLACE } from "../kind.js";
import { nestedGhstCopula } from "./copula.js";
import { filterNestedGhstCopula } from "./filter.js";
import { fitNestedGhstCopula } from "./fit.js";

export const nestedGhst: CopulaKind = {
  name: "nested-ghst",
  build: nestedGhstCopula,
  fit: (uniforms, options) => fitNestedGhstCopula(uniforms, { ...options, ...IN_PLACE }),
  filter: filterNestedGhstCopula,
};
