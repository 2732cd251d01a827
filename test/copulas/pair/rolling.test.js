import { expect, test } from "vitest";
import { fitPairCopula, fitRollingPairCopula, pseudoObservations } from "../../../lib/index.js";
import { expandingRankShares } from "../../../lib/statistics/ranks.js";
import { expectClose, persistent } from "../../helpers.js";

// Persistent series whose dependence turns from negative to positive, so that windows are far from uniform.
const x = persistent(900, 1, 0.97);
const y = persistent(900, 2, 0.97).map((value, t) => value + (t / 300 - 1.5) * x[t]);
const window = 200;

const UNIFORMS = {
  sample: (values, end) => pseudoObservations(values).slice(end - window, end),
  window: (values, end) => pseudoObservations(values.slice(end - window, end)),
  expanding: (values, end) => expandingRankShares(Float64Array.from(values), window).slice(end - window, end),
};

test.each(Object.keys(UNIFORMS))(
  "with %s ranks, every family agrees with a direct fit of the window",
  async (ranks) => {
    const rolling = await fitRollingPairCopula(x, y, { window, ranks, step: 23 });
    expect(rolling.rows).toEqual(Array.from({ length: 31 }, (_, k) => window + 23 * k));
    for (const path of rolling.families) {
      const direct = rolling.rows.map((end) =>
        fitPairCopula(UNIFORMS[ranks](x, end), UNIFORMS[ranks](y, end), { families: [path.family] }),
      );
      expectClose(
        path.logLikelihood,
        direct.map((fit) => fit.logLikelihood),
        0,
        1e-3,
      );
      expectClose(
        path.tau,
        direct.map((fit) => fit.copula.tau),
        0,
        2e-4,
      );
      expectClose(path.averageCriterion, direct.reduce((total, fit) => total + fit.aic, 0) / 31, 0, 1e-3);
      expect(path.rotation).toEqual(direct.map((fit) => fit.copula.rotation));
    }
    const [best] = rolling.families.toSorted((a, b) => a.averageCriterion - b.averageCriterion);
    expect([rolling.family, rolling.tau]).toEqual([best.family, best.tau]);
    expect([Math.sign(rolling.tau[0]), Math.sign(rolling.tau.at(-1))]).toEqual([-1, 1]);
  },
);

test("units and a wild last value change nothing but ranks", async () => {
  const options = { window, families: ["clayton", "t"] };
  const plain = await fitRollingPairCopula(x, y, options);
  expect(
    (
      await fitRollingPairCopula(
        x.map((value) => value / 1e4),
        y,
        options,
      )
    ).tau,
  ).toEqual(plain.tau);
  expect((await fitRollingPairCopula(x.with(-1, 1e4), y, options)).tau.every((tau) => Math.abs(tau) < 1)).toBe(true);
});

test("a late start and holes shift the rows, and are counted", async () => {
  const rolling = await fitRollingPairCopula(x.with(0, NaN).with(50, NaN), y, { window, families: ["gaussian"] });
  expect([rolling.rows[0], rolling.rows.at(-1), rolling.notes]).toEqual([
    202,
    899,
    [expect.stringMatching(/2 observations/)],
  ]);
});

test("it reports progress, and stops when asked", async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => {
    seen.push(progress.state);
    if (progress.share > 0) controller.abort(new Error("enough"));
  };
  await expect(
    fitRollingPairCopula(x, y, { window, ranks: "window", signal: controller.signal, onProgress }),
  ).rejects.toThrow("enough");
  expect([seen[0], seen.at(-1)]).toEqual(["running", "stopped"]);
});

test.each([
  [x, { window: 900 }, /900 usable observations.*at least 901/],
  [
    x.map((value, t) => (t > 100 && t < 400 ? 0 : value)),
    { window },
    /constant for a whole window, observations 102 to 301/,
  ],
  [x, { window, realTime: true, ranks: "sample" }, /look ahead/],
])("bad input %# is refused", async (first, options, message) => {
  await expect(fitRollingPairCopula(first, y, options)).rejects.toThrow(message);
});
