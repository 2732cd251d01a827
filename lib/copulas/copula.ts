/** What a forecast needs of a copula, whatever its kind. */
export interface Copula {
  readonly names: readonly string[];
  /** How many independent standard normals make one draw. */
  readonly shocks: number;
  /**
   * Turns columns of independent standard normals into draws, one column for each name, as normal scores
   * Φ⁻¹(u), which keep their precision in both tails. Feeding two copulas the same normals gives common
   * random numbers. With `factorAt`, the common factor is held at that probability.
   */
  scoresFrom(normals: readonly Float64Array[], factorAt?: number): Float64Array[];
}
