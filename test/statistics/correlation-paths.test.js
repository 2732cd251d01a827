import { test } from "vitest";
import { eigenpairs } from "../../lib/numerics/linear-algebra.js";
import { dot, mean, range, sum } from "../../lib/numerics/vectors.js";
import { crossSectionalRSquared, principalShares } from "../../lib/statistics/correlation-paths.js";
import { centred } from "../../lib/statistics/moments.js";
import { unitHistogram, unitKernelDensity } from "../../lib/statistics/unit-density.js";
import { expectClose, persistent } from "../helpers.js";

test("principal shares are the covariance matrix's eigenvalues, and a constant explains nothing", () => {
  const paths = range(0, 6).map((seed) => centred(Float64Array.from(persistent(100, seed))));
  const values = eigenpairs(paths.map((a) => paths.map((b) => dot(a, b)))).map(({ value }) => value);
  expectClose(
    principalShares(paths, 3),
    values.slice(0, 3).map((value) => value / sum(values)),
    1e-4,
  );
  expectClose(
    crossSectionalRSquared(
      [
        [1, 1],
        [2, 2],
        [4, 4],
      ],
      [
        [3, 0.3],
        [5, 0.3],
        [9, 0.3],
      ],
    ),
    [1, 0],
    1e-12,
  );
});

test("both densities have a mass of one, even at the ends", () => {
  const values = [0, 0.02, 0.1, 0.15, 0.3];
  expectClose(
    [
      mean(unitHistogram([...values, 1], 20)),
      mean(
        unitKernelDensity(
          values,
          range(0, 200).map((k) => (k + 0.5) / 200),
        ),
      ),
    ],
    [1, 1],
    1e-6,
  );
});
