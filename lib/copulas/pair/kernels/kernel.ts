/** A link evaluated on normal scores, at many points at once and with derivatives. */

/** Derivatives at each point by both scores, and by the link's first and second parameter (ρ after any rotation). */
export interface Slopes {
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly strength: Float64Array;
  readonly shape: Float64Array;
}

export function emptySlopes(size: number): Slopes {
  const column = (): Float64Array => new Float64Array(size);
  return { first: column(), second: column(), strength: column(), shape: column() };
}

export interface Kernel {
  /**
   * At the first `count` pairs of scores (x, z), adds the log-density to `total`. Where asked, it writes the score
   * of the h-function P(X ≤ x | z) to `conditional`, and the derivatives of each. A pair with a NaN adds nothing, its conditional
   * is NaN, and its derivatives are left as they were.
   */
  evaluate(
    x: Float64Array,
    z: Float64Array,
    count: number,
    total: Float64Array,
    conditional?: Float64Array,
    slopes?: Slopes,
    conditionalSlopes?: Slopes,
  ): void;
  /** The inverse h-function: the scores x that have the given conditional scores. */
  invert(conditional: Float64Array, z: Float64Array): Float64Array;
}

/** Tables end at this score, a probability of 10⁻²³. Links other than the Gaussian are evaluated there for a score beyond. */
export const REACH: number = 10;
