import fc from "fast-check";
import { expect, test } from "vitest";
import { cdsDefaultProbabilities, createPanel } from "../../lib/index.js";
import { expectClose, weekdays } from "../helpers.js";

test("the root solves the paper's Eq. 2, at positive and negative rates", () => {
  const rates = fc.oneof(fc.double({ min: 0.001, max: 0.1, noNaN: true }), fc.constantFrom(-0.005, -0.03));
  fc.assert(
    fc.property(fc.double({ min: 1, max: 1300, noNaN: true }), rates, (spread, r) => {
      const [p] = cdsDefaultProbabilities([spread], { rate: r });
      const protection = (p * 0.75 * (1 - (1 - p) ** 5 * (1 + r) ** -5)) / (r + p);
      expectClose(protection, ((1 - (1 + r) ** -5) * spread * 1e-4) / r, 1e-8);
    }),
    { seed: 1 },
  );
});

test("closed forms: a zero rate, one payment, and a constant hazard", () => {
  const spreads = [0, 10, 400, 1499];
  const of = (formula) => spreads.map((spread) => formula(spread / 7500));
  expectClose(
    cdsDefaultProbabilities(spreads),
    of((x) => 1 - (1 - 5 * x) ** 0.2),
    1e-10,
  );
  expectClose(
    cdsDefaultProbabilities(spreads, { maturity: 1, rate: 0.04 }),
    of((x) => x),
    1e-10,
  );
  expectClose(
    cdsDefaultProbabilities(spreads, { method: "hazard" }),
    of((x) => 1 - Math.exp(-x)),
    1e-10,
  );
});

test("of two roots at a negative rate, the smaller is taken", () => {
  // With d = 1/0.9 and two payments, p·d + p(1 − p)·d² = x(d + d²) is a quadratic.
  const [d, x] = [1 / 0.9, 0.4745];
  const smaller = (1 + d - Math.sqrt((1 + d) ** 2 - 4 * d * x * (1 + d))) / (2 * d);
  expect(x * (1 + d)).toBeGreaterThan(1);
  expectClose(cdsDefaultProbabilities([7500 * x], { rate: -0.1, maturity: 2 }), [smaller], 1e-9);
});

test("a spread without a root is missing with a warning, and dated rates are the last known", () => {
  const dates = weekdays(4);
  const rate = createPanel({ dates: [dates[0], dates[2]], columns: { euribor: [0.05, -0.004] } });
  const found = cdsDefaultProbabilities(createPanel({ dates, columns: { A: [300, 300, 300, 2000] } }), { rate });
  const [high, low] = [0.05, -0.004].map((r) => cdsDefaultProbabilities([300], { rate: r })[0]);
  expect(found.column("A")).toEqual([high, high, low, NaN]);
  expect(found.warnings).toEqual([expect.stringMatching(/"A" has 1 spread too wide.*2010-01-07/)]);
});

test("bad input is refused by name", () => {
  expect(() => cdsDefaultProbabilities([100, -3])).toThrow(/-3 in row 2 is not a spread/);
  expect(() => cdsDefaultProbabilities([2000])).toThrow(/too wide.*hazard/);
  expect(() => cdsDefaultProbabilities([100], { rate: 2 })).toThrow(/0.02 for 2%/);
  expect(() => cdsDefaultProbabilities([100], { lossGivenDefault: 75 })).toThrow(/share/);
  const decimals = createPanel({ dates: weekdays(2), columns: { A: [0.01, 0.012] } });
  expect(cdsDefaultProbabilities(decimals).warnings[0]).toMatch(/10,000/);
});
