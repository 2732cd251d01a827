import { expect, test } from "vitest";
import { smallArray } from "../../lib/numerics/small-arrays.js";

test("arrays start as zeros, and never share a place", () => {
  const arrays = [5, 0, 4000, 4000, 4000, 20_000, 7].map((length, k) => {
    const array = smallArray(length);
    expect(array).toEqual(new Float64Array(length));
    return array.fill(k + 1);
  });
  expect(arrays.every((array, k) => array.every((value) => value === k + 1))).toBe(true);
});
