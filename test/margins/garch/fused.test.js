import { test } from "vitest";
import { sampleOf, unitsOf } from "../../../lib/margins/arma/sample.js";
import { quickLikelihood } from "../../../lib/margins/garch/fused.js";
import { likelihoodOf } from "../../../lib/margins/garch/likelihood.js";
import { layoutOf } from "../../../lib/margins/garch/model.js";
import { expectClose, normals } from "../../helpers.js";

const VALUES = { omega: 0.1, alpha: 0.04, gamma: 0.15, beta: 0.8, nu: 0.2, lambda: -0.3 };
const rows = { values: Float64Array.from(normals(700, 3), (z) => z ** 3), regressors: [] };

test.each([
  [4, true, "skew-t", undefined],
  [4, true, "skew-t", 1.3],
  [2, false, "t", undefined],
  [0, false, "skew-t", 0.7],
])(
  "the fused likelihood equals the plain one: AR(%i), asymmetric %s, %s, start %s",
  (ar, asymmetric, innovations, start) => {
    const layout = layoutOf({ ar, ma: 0, arch: 1, garch: 1, asymmetric, innovations, regressors: [] });
    const sample = sampleOf(rows, unitsOf(rows), layout, ar + 1);
    const theta = Float64Array.from(layout.names, (name, i) => VALUES[name] ?? 0.1 - 0.04 * i);
    const steps = Array.from(theta, (_, i) => theta.map((_, j) => (j === i ? 1e-6 : 0)));
    const [quick, plain] = [quickLikelihood, likelihoodOf].map((build) => {
      const { loss, scores } = build(layout, sample, start);
      const gradient = new Float64Array(theta.length);
      const changes = scores(theta, steps, true).flatMap((column) => [...column.subarray(-sample.count)]);
      return { values: [loss(theta, gradient), ...gradient], changes };
    });
    expectClose(quick.values, plain.values, 1e-11, 1e-10);
    expectClose(quick.changes, plain.changes, 1e-6, 1e-13);
  },
);
