import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fitMarkovSwitching, fitMarkovSwitchingOrders, readPanel } from "../../lib/index.js";
import { expectClose, fixture, normals, persistent, REAL_DATA } from "../helpers.js";

const { y, fits } = fixture("regimes");
Object.freeze(y);

/** Our name for one of statsmodels' parameters, whose regime `high` is our high one. */
function ourName(theirs, high, switching) {
  const regime = (digit) => (digit === undefined ? "" : Number(digit) === high ? "High" : "Low");
  if (theirs.startsWith("p[")) return `stay${regime(theirs[2])}`;
  const [, stem, digit] = /^(.*?)(?:\[(\d)\])?$/.exec(theirs);
  const name = { const: switching[0], sigma2: "variance" }[stem] ?? `ar${stem.at(-1)}`;
  return name + (switching.includes(name.replace(/\d/, "")) ? regime(digit) : "");
}

test.each(fits)("switching $switching agrees with statsmodels", async (reference) => {
  const fit = await fitMarkovSwitching(y, { lags: 2, switching: reference.switching });
  expect([fit.converged, fit.warnings, fit.observations]).toEqual([true, [], 400]);
  expectClose([fit.logLikelihood, fit.aic], [reference.logLikelihood, reference.aic], 0, 1e-6);
  const high = Number(reference.parameters["const[1]"] > reference.parameters["const[0]"]);
  for (const [theirs, value] of Object.entries(reference.parameters)) {
    const name = ourName(theirs, high, reference.switching);
    expectClose(fit.parameters[name], theirs === "p[1->0]" ? 1 - value : value, 0, 1e-4);
    expectClose(fit.standardErrors[name], reference.standardErrors[theirs], 1e-3);
  }
  for (const kind of ["filtered", "smoothed"])
    expectClose(
      fit[kind].slice(2),
      reference[kind].map((p) => (high ? p : 1 - p)),
      0,
      1e-4,
    );
  expectClose(fit.durations, [1 / fit.transition[0][1], 1 / fit.transition[1][0]], 1e-12);
});

describe.skipIf(!REAL_DATA)("Hamilton's GNP data", () => {
  const growth = async () => (await readPanel(join(REAL_DATA, "hamilton-gnp/hamilton_gnp.csv"))).column("gnp_growth");

  test("the switching-mean AR(4) has the published values", async () => {
    const { logLikelihood, parameters, transition } = await fitMarkovSwitching(await growth(), {
      lags: 4,
      switching: ["mean"],
    });
    expectClose(logLikelihood, -181.26339, 0, 5e-6);
    expectClose(
      [parameters.meanLow, parameters.meanHigh, transition[0][0], transition[1][0]],
      [-0.358811, 1.163516, 0.754673, 0.095915],
      0,
      5e-6,
    );
  });

  test("with switching AR terms it passes the local peak, and reaches Stata's", async () => {
    expectClose(
      (await fitMarkovSwitching(await growth(), { lags: 2, switching: ["mean", "ar"] })).logLikelihood,
      -179.32354,
      0,
      5e-6,
    );
  });
});

test.each([1, 2, 3])("more lags and more switching never fit worse on the same rows, seed %d", async (seed) => {
  const spiky = persistent(150, seed, 0.7).map((value) => value ** 2);
  const separate = [];
  for (let lags = 1; lags <= 4; lags++)
    separate.push((await fitMarkovSwitching(spiky.slice(4 - lags), { lags })).logLikelihood);
  for (let i = 1; i < 4; i++) expect(separate[i]).toBeGreaterThanOrEqual(separate[i - 1] - 1e-8);
  expectClose(
    (await fitMarkovSwitchingOrders(spiky, { lags: 4 })).map((fit) => fit.logLikelihood),
    separate,
    1e-9,
  );
  const richer = await fitMarkovSwitching(spiky.slice(2), { lags: 2, switching: ["mean", "variance"] });
  expect(richer.logLikelihood).toBeGreaterThanOrEqual(separate[1] - 1e-8);
});

test.each([100, 0.01, 0.0001])("the data times %d give the same fit in their units", async (scale) => {
  const options = { switching: ["intercept", "variance"] };
  const [plain, scaled] = await Promise.all(
    [1, scale].map((factor) =>
      fitMarkovSwitching(
        y.map((value) => value * factor),
        options,
      ),
    ),
  );
  for (const key of ["parameters", "standardErrors"]) {
    expectClose(
      [scaled[key].interceptHigh / scale, scaled[key].varianceLow / scale ** 2, scaled[key].ar1],
      [plain[key].interceptHigh, plain[key].varianceLow, plain[key].ar1],
      1e-4,
    );
  }
  expectClose(scaled.logLikelihood + 401 * Math.log(scale), plain.logLikelihood, 1e-9);
});

test("another seed and a late start give the same fit, and regimes are ordered by mean", async () => {
  const fit = await fitMarkovSwitching(y);
  expect((await fitMarkovSwitching([NaN, ...y], { seed: 9 })).parameters).toEqual(fit.parameters);
  const mirrored = await fitMarkovSwitching(y.map((value) => -value));
  expectClose(
    [mirrored.parameters.meanLow, mirrored.parameters.stayLow],
    [-fit.parameters.meanHigh, fit.parameters.stayHigh],
    1e-4,
  );
});

test("new rows are filtered under the fitted parameters, and leave the past as it was", async () => {
  const fit = await fitMarkovSwitching(y.slice(0, 300), { lags: 2 });
  const longer = fit.extend(y.slice(300));
  expect(longer.filtered.slice(0, 300)).toEqual(fit.filtered);
  expect(longer.filtered).toHaveLength(402);
  expectClose(fit.extend([NaN]).filtered.at(-1), fit.forecast(1).high[0], 1e-9);
  expect(() => fit.extend([NaN]).forecast(1)).toThrow(/last 2 values/);
});

test.each([200, 401])("a 50-sigma value on row %d gives a finite fit and valid probabilities", async (row) => {
  const fit = await fitMarkovSwitching(y.with(row, 100), { lags: 2, switching: ["mean", "variance"] });
  expect(Number.isFinite(fit.logLikelihood)).toBe(true);
  expect([...fit.filtered.slice(2), ...fit.smoothed.slice(2)].every((p) => p >= 0 && p <= 1)).toBe(true);
});

test("stale values and prices get a warning, and a hole a note", async () => {
  const stale = await fitMarkovSwitching(
    normals(300, 1).map((value, t) => (t % 100 < 40 ? 0 : value)),
    { switching: ["variance"] },
  );
  expect(stale.warnings.join()).toMatch(/stale: 40.0%.*varianceLow is on its bound/);
  expect(stale.parameters.varianceLow).toBeGreaterThan(1e-5);
  expect((await fitMarkovSwitching(y.with(100, NaN))).notes).toEqual([expect.stringMatching(/passes over 2 dates/)]);
  expect((await fitMarkovSwitching(persistent(300, 2, 1).map((value) => 100 + value))).warnings.join()).toMatch(
    /random walk.*fit their returns/,
  );
});

test.each([
  [y.map(() => 3), {}, /constant/],
  [y.slice(0, 20), { lags: 4 }, /20 usable observations.*at least 31/],
  [y.map((_, t) => t), {}, /exactly/],
  [y, { switching: ["mean", "intercept"] }, /not both/],
  [y, { lags: 11 }, /from 0 to 10/],
])("bad input %# is refused", async (series, options, message) => {
  await expect(fitMarkovSwitching(series, options)).rejects.toThrow(message);
});
