export {
  bootstrapNestedGhstCopula,
  type NestedGhstBootstrap,
  type NestedGhstBootstrapOptions,
} from "../copulas/nested-ghst/bootstrap.js";
export { type NestedGhstCopula, nestedGhstCopula } from "../copulas/nested-ghst/copula.js";
export { filterNestedGhstCopula, type NestedGhstFilter } from "../copulas/nested-ghst/filter.js";
export { fitNestedGhstCopula, type NestedGhstFit, type NestedGhstOptions } from "../copulas/nested-ghst/fit.js";
export {
  type LatentFactorTest,
  type LatentFactorTestOptions,
  latentFactorTest,
} from "../copulas/nested-ghst/latent-test.js";
export { fitGhstPairCopula, type GhstPairFit } from "../copulas/nested-ghst/pair-fit.js";
export { type NestedGhstSimulation, simulateNestedGhstCopula } from "../copulas/nested-ghst/simulate.js";
export type { NestedGhstModel, NestedGhstSpec } from "../copulas/nested-ghst/spec.js";
export type { LinkFamilyName } from "../copulas/pair/family.js";
