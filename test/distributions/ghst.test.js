import fc from "fast-check";
import { expect, test } from "vitest";
import { ghst, ghstToNormalScore, normalScoreToGhst } from "../../lib/distributions/ghst.js";
import { mixingRule, normalScoreToMixing } from "../../lib/distributions/ghst-mixing.js";
import { normalCdf } from "../../lib/distributions/normal.js";
import { studentT } from "../../lib/distributions/student-t.js";
import { besselK, besselValues } from "../../lib/numerics/bessel.js";
import { upperIncompleteGamma } from "../../lib/numerics/special.js";
import { dot } from "../../lib/numerics/vectors.js";
import { expectClose, fixture } from "../helpers.js";

const reference = fixture("ghst");

test("Bessel K agrees with mpmath, directly and by its splines", () => {
  for (const [order, z, ...expected] of reference.bessel) {
    const { logScaled, ratio, orderSlope } = besselValues(order, z);
    expectClose([logScaled, ratio, orderSlope], expected, 1e-13, 1e-13);
    const table = besselK(order);
    expectClose([table.logScaled(z), table.ratio(z)], expected.slice(0, 2), 1e-11, 1e-13);
  }
});

test("the density, both tails and their quantiles agree with mpmath", () => {
  for (const [nu, gamma, x, logPdf, lower, upper] of reference.ghst) {
    const d = ghst({ nu, gamma });
    expectClose(d.logPdf(x), logPdf, 0, 1e-10);
    expectClose([d.cdf(x), d.survival(x)], [lower, upper], 1e-10);
    expectClose(lower < upper ? d.quantile(lower) : d.upperQuantile(upper), x, 1e-10, 1e-10);
  }
  expect(reference.ghst.filter((row) => Math.min(row[4], row[5]) < 1e-9).length).toBeGreaterThan(8);
});

test("without skewness it is Student's t, moved and scaled", () => {
  for (const nu of [1, 3.5, 40]) {
    const [d, t] = [ghst({ nu, gamma: 0, location: 2, scale: 3 }), studentT(nu)];
    for (const x of [-200, -3, 0, 0.4, 6]) {
      expectClose(d.logPdf(2 + 3 * x), t.logPdf(x) - Math.log(3), 1e-12);
      expectClose(d.cdf(2 + 3 * x), t.cdf(x), 1e-10);
    }
    expectClose(d.quantile(1e-10), 2 + 3 * t.quantile(1e-10), 1e-9);
  }
});

test("the splines between normal scores and quantiles agree with exact inversion", () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(number(2, 300), number(-3, 3), number(-10, 10), (nu, gamma, z) => {
    const d = ghst({ nu, gamma });
    const x = z < 0 ? d.quantile(normalCdf(z)) : d.upperQuantile(normalCdf(-z));
    expectClose(normalScoreToGhst(nu, gamma)(z), x, 1e-8, 1e-8);
    expectClose([d.normalScore(x), ghstToNormalScore(nu, gamma)(x)], [z, z], 0, 1e-8);
  });
  fc.assert(property, { numRuns: 300 });
});

test("the mixing variable has the inverse gamma's quantiles and moments", () => {
  for (const nu of [2, 9, 100]) {
    const toMixing = normalScoreToMixing(nu);
    for (const z of [-7, -2.2, 0.1, 3]) {
      expectClose(upperIncompleteGamma(nu / 2, nu / 2 / toMixing(z)), normalCdf(z), 1e-8);
    }
  }
  const { nodes, weights } = mixingRule(20);
  const d = ghst({ nu: 20, gamma: -0.4 });
  expectClose(-0.4 * dot(nodes, weights), d.mean, 1e-10);
  const squares = nodes.map((w) => 0.16 * w * w + w);
  expectClose(dot(squares, weights) - d.mean ** 2, d.variance, 1e-9);
});

test("the ends of the line and of the unit interval, and bad parameters", () => {
  const d = ghst({ nu: 5, gamma: -0.3 });
  expect([-Infinity, -1e200, 1e9, 1e200, Infinity, NaN].map(d.cdf)).toEqual([0, 0, 1, 1, 1, NaN]);
  expect([0, 1].map(d.quantile)).toEqual([-Infinity, Infinity]);
  expect(d.normalScore(5000)).toBeGreaterThan(70);
  expect(() => d.quantile(1.1)).toThrow(/from 0 to 1/);
  expect(() => ghst({ nu: 0, gamma: 0 })).toThrow(/nu must be/);
  expect(() => ghst({ nu: 5 })).toThrow(/gamma must be/);
  expect(() => ghst({ nu: 5, gamma: 0, scale: -1 })).toThrow(/scale must be/);
  expect(() => ghst({ nu: 5, gama: 0 })).toThrow(/nearest is "gamma"/);
});
