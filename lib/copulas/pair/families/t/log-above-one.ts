const BITS = 10;
const CELLS = 1 << BITS;
const NUMBER = new Float64Array(1);
const WORDS = new Int32Array(NUMBER.buffer);
const HIGH = new Int32Array(Float64Array.of(1).buffer)[1] === 0 ? 0 : 1;
const INVERSES = Float64Array.from({ length: CELLS }, (_, i) => 1 / (1 + i / CELLS));
const LOGS = Float64Array.from({ length: CELLS }, (_, i) => Math.log1p(i / CELLS));
const HALVINGS = Float64Array.from({ length: 1024 }, (_, k) => 2 ** -k);

/** log x for a finite x ≥ 1, to 10⁻¹². Unlike `quickLog` it has no branch, and is short enough to be inlined in the t link. */
export const logAboveOne = (x: number): number => {
  NUMBER[0] = x;
  const word = WORDS[HIGH];
  const exponent = (word >> 20) - 1023;
  const cell = (word >> (20 - BITS)) & (CELLS - 1);
  const r = x * HALVINGS[exponent] * INVERSES[cell] - 1;
  return exponent * Math.LN2 + LOGS[cell] + r * (1 - r * (0.5 - r * (1 / 3)));
};
