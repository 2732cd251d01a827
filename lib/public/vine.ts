export { type VineCopula, type VineCopulaEdge, type VineSpec, vineCopula } from "../copulas/vine/copula.js";
export { fitVineCopula, type VineFit, type VineOptions } from "../copulas/vine/fit.js";
export type { VineEdgeSpec } from "../copulas/vine/structure.js";
