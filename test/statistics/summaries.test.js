import fc from "fast-check";
import { expect, test } from "vitest";
import { createPanel, inspectPanel } from "../../lib/index.js";
import { correlation } from "../../lib/statistics/moments.js";
import { sampleQuantile } from "../../lib/statistics/simulated.js";
import { mean, median } from "../../lib/statistics/summaries.js";
import { findings } from "../../lib/studies/central-sifis/findings.js";
import { requireInput } from "../../lib/studies/own-data.js";
import { weekdays } from "../helpers.js";

const cycling = (values) =>
  createPanel({ dates: weekdays(40), columns: { a: weekdays(40).map((_, t) => values[t % values.length]) } });

test("the median of an even number is halfway between the middle two, and a quantile is R's type 7", () => {
  expect([median([10, 1, 9, 2]), median(Float64Array.of(10, 1, 9)), mean(Float64Array.of(1, 2, 6))]).toEqual([
    5.5, 9, 3,
  ]);
  expect([0, 0.25, 0.5, 1].map((p) => sampleQuantile(Float64Array.of(1, 2, 9, 10), p))).toEqual([1, 1.75, 5.5, 10]);
  fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1 }), (x) => median(x) + median(x.map((value) => -value)) === 0),
  );
});

test("no values, a missing one and a constant series give NaN", () => {
  const found = [mean([]), mean([1, NaN]), median([]), median([1, NaN, 2]), sampleQuantile([], 0.5)];
  expect([...found, correlation([], []), correlation([0.1, 0.1, 0.1], [1, 2, 4])]).toEqual(new Array(7).fill(NaN));
});

test("returns of two values cross their median on every row", () => {
  expect(inspectPanel(cycling([0.01, -0.01])).looksLike).toBe("returns");
});

test("returns are taken for percent when their median size is above 0.2", () => {
  expect(() => requireInput(cycling([0.1, -0.25]), { input: "returns" })).not.toThrow();
  expect(() => requireInput(cycling([0.19, -0.25]), { input: "returns" })).toThrow(/in percent/);
});

test("the study of central SIFIs reports the median degrees of freedom", () => {
  const fitOf = (nu) => ({
    aic: 0,
    parameters: { nu },
    copula: { family: "double-t", names: ["a"], loadings: [0.5], nu },
  });
  const [{ rows }] = findings({
    data: { isReplication: true, truth: { nu: 5, loadings: { a: 0.5 } } },
    years: [],
    latent: [[9, 3, 6, 4].map(fitOf)],
    conditional: [[{ factor: "observed", given: "a", copula: { tailNorm: () => 1 } }]],
  });
  expect(rows[1].slice(0, 3)).toEqual([expect.stringMatching(/^Degrees of freedom \(median\)/), "5.0", "5.0"]);
});
