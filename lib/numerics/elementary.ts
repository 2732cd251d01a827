/**
 * exp, log and powers from tables, for loops over millions of rows. The built-in ones are calls out of the compiled
 * code, and these are small enough to be inlined.
 */

const DOUBLE = new Float64Array(1);
const WORDS = new Int32Array(DOUBLE.buffer);
DOUBLE[0] = 1;
/** The word with the sign, the exponent and the first 20 bits of the fraction. */
const HIGH = WORDS[0] === 0 ? 1 : 0;

/** 2^(e − 1023) for each stored exponent e. */
const POWERS_OF_TWO = new Float64Array(2047).map((_, e) => 2 ** (e - 1023));
const ROOTS_OF_TWO = new Float64Array(1024).map((_, j) => Math.exp((j / 1024) * Math.LN2));

/** eˣ to a relative 4e-16·max(1, |x|). */
export function quickExp(x: number): number {
  if (!(Math.abs(x) < 700)) return x < -746 ? 0 : Math.exp(x);
  const k = (x * 1477.3197218702985) | 0;
  const r = x - k * 0.0006769015435155716;
  const base = POWERS_OF_TWO[(k >> 10) + 1023] * ROOTS_OF_TWO[k & 1023];
  return base + base * r * (1 + r * (0.5 + r * (0.16666666666666666 + r * 0.041666666666666664)));
}

/** Each octave has 1,024 cells. For each: the inverse of its start, and the logarithm of its start. */
const INVERSES = new Float64Array(1024).map((_, j) => 1 / (1 + j / 1024));
const LOGARITHMS = INVERSES.map((inverse) => -Math.log(inverse));

/** log x to 5e-16·max(1, |log x|). Near x = 1 that is an absolute error, not a relative one. */
export function quickLog(x: number): number {
  if (!(x > 1e-300 && x < 1e300)) return Math.log(x);
  DOUBLE[0] = x;
  const e = WORDS[HIGH] >> 20;
  const j = (WORDS[HIGH] >> 10) & 1023;
  const r = x * POWERS_OF_TWO[2046 - e] * INVERSES[j] - 1;
  return (e - 1023) * Math.LN2 + LOGARITHMS[j] + r * (1 + r * (-0.5 + r * (0.3333333333333333 - r * 0.25)));
}

/** For x ≥ 1, the number of its cell when each octave has 2^bits equal cells. */
export function octaveCell(x: number, bits: number): number {
  DOUBLE[0] = x;
  return (WORDS[HIGH] - 0x3ff00000) >> (20 - bits);
}

/** Where that cell starts. */
export function octaveCellStart(cell: number, bits: number): number {
  return POWERS_OF_TWO[1023 + (cell >> bits)] * (1 + (cell & ((1 << bits) - 1)) / (1 << bits));
}
