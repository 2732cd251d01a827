import { expect, test } from "vitest";
import { andersonDarling, kolmogorovSmirnov, smoothTest } from "../../lib/statistics/uniformity.js";
import { expectClose, fixture } from "../helpers.js";

const { uniforms, ks, ad } = fixture("margins");

test("statistics agree with scipy", () => {
  expectClose([kolmogorovSmirnov(uniforms).statistic, andersonDarling(uniforms).statistic], [ks[0], ad], 1e-9);
  expectClose(kolmogorovSmirnov(uniforms).pValue, ks[1], 0, 0.01);
});

test.each([kolmogorovSmirnov, andersonDarling, smoothTest])("%o tells uniforms from their squares", (check) => {
  expect(check(uniforms).pValue).toBeGreaterThan(0.05);
  expect(check(uniforms.map((u) => u * u)).pValue).toBeLessThan(0.001);
});
