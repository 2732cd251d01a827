import { expect, test } from "vitest";
import { andersonDarling, smoothTest } from "../../lib/statistics/uniformity.js";
import { expectClose, fixture } from "../helpers.js";

const { uniforms, powers, ...peer } = fixture("margins");
const samples = [
  ...powers.map((power) => uniforms.map((u) => u ** power)),
  uniforms.map((u) => u + 0.05 * Math.sin(6 * Math.PI * u)),
];

test.each([
  ["smooth", smoothTest, 20_000],
  ["andersonDarling", andersonDarling, Infinity],
])("%s has NumPy's statistic, and the p-value of 200,000 uniform samples", (name, check, ownDraws) => {
  peer[name].forEach(([statistic, share], i) => {
    const found = check(samples[i]);
    const error = Math.sqrt(Math.max(share * (1 - share), 1e-4) * (1 / 200_000 + 1 / ownDraws));
    expectClose(found.statistic, statistic, 1e-9);
    expect(Math.abs(found.pValue - share)).toBeLessThan(4 * error);
  });
});
