import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emptySlopes } from "../../../lib/copulas/pair/kernels/kernel.js";
import { familyNamed, kernelOf } from "../../../lib/copulas/pair/registry.js";
import { normalCdf } from "../../../lib/distributions/normal.js";
import { pairCopula } from "../../../lib/index.js";
import { expectClose } from "../../helpers.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const RANGES = {
  gaussian: [between(-0.99, 0.99)],
  t: [between(-0.99, 0.99), between(1.01, 200)],
  clayton: [between(0.01, 20)],
  gumbel: [between(1.01, 10)],
  frank: [fc.oneof(between(-40, -0.01), between(0.01, 40))],
  joe: [between(1.01, 20)],
  bb1: [between(0.01, 5), between(1.01, 4)],
};
/** Whole thousandths, because fast-check's doubles crowd near zero. */
const score = fc.integer({ min: -4000, max: 4000 }).map((k) => k / 1000);

function at(spec, x, z) {
  const [total, conditional, slopes, conditionalSlopes] = [[0], [0], emptySlopes(1), emptySlopes(1)];
  kernelOf(spec).evaluate([x], [z], 1, total, conditional, slopes, conditionalSlopes);
  const list = (parts) => Object.values(parts).map(([value]) => value);
  return { values: [total[0], conditional[0]], slopes: [list(slopes), list(conditionalSlopes)] };
}

describe.each(Object.keys(RANGES))("the %s kernel", (family) => {
  const specs = fc.record({
    family: fc.constant(family),
    rotation: fc.constantFrom(0, 90, 180, 270),
    parameters: fc.tuple(...RANGES[family]),
  });
  const forAll = (check) => fc.assert(fc.property(specs, score, score, check), { seed: 3, numRuns: 200 });

  test("agrees with pairCopula", () =>
    forAll((spec, x, z) => {
      const [logPdf, conditional] = at(spec, x, z).values;
      const [copula, u, v] = [pairCopula(spec), normalCdf(x), normalCdf(z)];
      expectClose(logPdf, copula.logPdf(u, v), 2e-5, 5e-5);
      expectClose(normalCdf(conditional), copula.conditionalCdf(u, v), 0, 2e-5);
    }));

  test("has the derivatives of its values", () =>
    forAll((given, x, z) => {
      const spec = ["gaussian", "t"].includes(family) ? { ...given, rotation: 0 } : given;
      const { values, slopes } = at(spec, x, z);
      fc.pre(Math.abs(values[1]) < 10);
      const { jointly } = familyNamed(family).estimation;
      const point = [x, z, ...(jointly?.toCoordinates(spec.parameters) ?? spec.parameters)];
      for (const k of point.keys()) {
        const [up, down] = [1e-5, -1e-5].map((shift) => {
          const [a, b, ...rest] = point.with(k, point[k] + shift);
          return at({ ...spec, parameters: jointly?.toParameters(rest) ?? rest }, a, b).values;
        });
        for (const j of [0, 1]) expectClose(slopes[j][k], (up[j] - down[j]) / 2e-5, 2e-3, 2e-3);
      }
    }));

  test("inverts its conditional", () =>
    forAll((spec, conditional, z) => {
      const [x] = kernelOf(spec).invert(Float64Array.of(conditional), Float64Array.of(z));
      expectClose(at(spec, x, z).values[1], conditional, 0, 1e-3);
    }));

  test("is finite far in the tails", () => {
    fc.assert(
      fc.property(specs, (spec) => {
        for (const x of [-45, -8.2, 0, 8.2, 45]) {
          for (const z of [-40, -9, 0, 9, 40])
            expect(
              Object.values(at(spec, x, z))
                .flat(2)
                .every(Number.isFinite),
            ).toBe(true);
        }
      }),
      { seed: 4, numRuns: 30 },
    );
  });
});
