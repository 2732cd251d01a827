import fc from "fast-check";
import { expect, test } from "vitest";
import { createPanel, imputeGaps, withoutStaleQuotes } from "../../lib/index.js";
import { expectClose, normals, weekdays } from "../helpers.js";

function walks(count, rows, loading) {
  const factor = normals(rows, 99);
  return Array.from({ length: count }, (_, j) => {
    let log = 4;
    return normals(rows, j).map((own, t) => {
      log += 0.03 * (loading * factor[t] + Math.sqrt(1 - loading ** 2) * own);
      return Math.exp(log);
    });
  });
}
const panelOf = (columns) =>
  createPanel({ dates: weekdays(columns[0].length), columns: Object.fromEntries(columns.map((x, j) => [`s${j}`, x])) });

test("masked values come back with the error that theory gives, well below a straight line's", () => {
  const truth = walks(6, 3000, 0.9);
  const hidden = (t, j) => t > 0 && t < 2990 && Math.floor(t / 5) % 12 === 2 * j + 1;
  const masked = panelOf(truth.map((x, j) => x.map((value, t) => (hidden(t, j) ? NaN : value))));
  const errorOf = (method) => {
    const filled = imputeGaps(masked, { method });
    const errors = truth.flatMap((x, j) =>
      filled.column(`s${j}`).flatMap((value, t) => (hidden(t, j) ? Math.log(value / x[t]) ** 2 : [])),
    );
    return Math.sqrt(errors.reduce((a, b) => a + b) / errors.length);
  };
  // A bridge of six steps has mean variance 7/6 inside. The other five series explain most of each step.
  const unexplained = 0.19 + 0.81 / (1 + (5 * 0.81) / 0.19);
  expectClose(errorOf("linear"), 0.03 * Math.sqrt(7 / 6), 0.08);
  expectClose(errorOf("bridge"), 0.03 * Math.sqrt((7 / 6) * unexplained), 0.08);
  expect(imputeGaps(masked).warnings[0]).toMatch(/Up to 8% .* are imputed/);
});

test("observed values, late starts and early ends stay as they are, and every hole is filled", () => {
  const truth = walks(4, 60, 0.8);
  fc.assert(
    fc.property(
      fc.array(fc.array(fc.boolean(), { minLength: 60, maxLength: 60 }), { minLength: 4, maxLength: 4 }),
      (masks) => {
        const given = truth.map((x, j) => x.map((value, t) => (masks[j][t] ? NaN : value)));
        const filled = imputeGaps(panelOf(given));
        given.forEach((x, j) => {
          const inside = (t) => t >= masks[j].indexOf(false) && t <= masks[j].lastIndexOf(false);
          expect(
            filled.column(`s${j}`).every((value, t) => (masks[j][t] ? value > 0 === inside(t) : value === x[t])),
          ).toBe(true);
        });
      },
    ),
    { seed: 1, numRuns: 30 },
  );
});

test("units do not matter, more series than dates run, and returns are refused", () => {
  const given = walks(40, 30, 0.9).map((x, j) => x.with(1 + (j % 28), NaN));
  const scaled = imputeGaps(panelOf(given.map((x) => x.map((value) => value * 1e-4))));
  expectClose(
    scaled.column("s3").map((value) => value * 1e4),
    imputeGaps(panelOf(given)).column("s3"),
    1e-6,
  );
  expect(scaled.notes).toContain('"s3": imputed 1 missing value.');
  expect(() => imputeGaps(panelOf([normals(30, 1)]))).toThrow(/positive levels, not returns/);
});

test("stale quotes become missing, and a holiday's row goes", () => {
  const fresh = withoutStaleQuotes(
    panelOf([
      [1, 1, 2, 2, NaN, 2, 3],
      [5, 6, 7, 7, 8, 9, 9],
    ]),
  );
  expect(fresh.column("s0")).toEqual([1, NaN, 2, NaN, NaN, 3]);
  expect(fresh.column("s1")).toEqual([5, 6, 7, 8, 9, NaN]);
  expect(fresh.notes).toContain("Left out 1 date without any new quote.");
});
