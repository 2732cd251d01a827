import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { checkInteger } from "../runtime/checks.js";

export interface Random {
  /** Strictly between 0 and 1. */
  uniform(): number;
  normal(): number;
}

/** A bijection of 32-bit words in which each input bit flips about half of the output. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** A reproducible generator. The seed is scrambled, because neighbouring raw states give related draws. */
export function seededRandom(seed: number): Random {
  checkInteger("seed", seed, 0, Number.MAX_SAFE_INTEGER);
  const high = scramble(Math.floor(seed / 2 ** 32));
  const state = [1, 2, 3, 4].map((k) => scramble(scramble((seed % 2 ** 32) + Math.imul(k, 0x9e3779b9)) ^ high));
  const generator = xoroshiro128plusFromState(state);
  const uniform = (): number => ((generator.next() >>> 6) * 2 ** 26 + (generator.next() >>> 6) + 0.5) / 2 ** 52;
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

/** Columns of independent standard normals. */
export function normalColumns(columns: number, rows: number, seed: number): Float64Array[] {
  const random = seededRandom(seed);
  return Array.from({ length: columns }, () => {
    const column = new Float64Array(rows);
    for (let t = 0; t < rows; t++) column[t] = random.normal();
    return column;
  });
}

/** Columns of draws that will be used again and never change, so that what is made of them can be kept too. */
export const keptColumns: WeakSet<Float64Array> = new WeakSet();
