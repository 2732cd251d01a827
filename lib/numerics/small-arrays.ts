const SLAB = 8192;
let slab = new Float64Array(0);
let used = 0;

/**
 * Zeros, cut from a larger buffer. A buffer of its own costs more to make and to collect than a short table costs to
 * fill. Not for what goes to another thread or into a result, which would take the whole buffer along.
 */
export function smallArray(length: number): Float64Array {
  if (used + length > slab.length) [slab, used] = [new Float64Array(Math.max(SLAB, length)), 0];
  used += length;
  return slab.subarray(used - length, used);
}
