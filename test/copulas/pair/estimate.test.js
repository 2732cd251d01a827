import { test } from "vitest";
import { estimate, estimateQuickly } from "../../../lib/copulas/pair/estimate.js";
import { DEFAULT_FAMILIES, familyNamed } from "../../../lib/copulas/pair/registry.js";
import { rotatedSample, rotationsOf } from "../../../lib/copulas/pair/rotation.js";
import { pairCopulaFromTau, pseudoObservations } from "../../../lib/index.js";
import { expectClose, persistent } from "../../helpers.js";

const drawn = (spec, seed) => Object.values(pairCopulaFromTau(spec).simulate(800, { seed }));
/** A stretch of two persistent series has margins far from uniform, and a likelihood that can have several peaks. */
const stretch = (seed) =>
  [seed, seed + 50].map((own) => pseudoObservations(persistent(4000, own, 0.998)).slice(0, 600));

const SAMPLES = [
  ...[0.01, -0.05, 0.3, 0.97].map((tau, seed) => drawn({ family: "gumbel", tau }, seed)),
  ...[0, -0.6].map((tau, seed) => drawn({ family: "t", tau, nu: 2.5 }, seed)),
  drawn({ family: "frank", tau: 0.8 }, 1),
  ...[1, 2, 3, 4, 5, 6].map(stretch),
];

test.each(DEFAULT_FAMILIES)("the climb from a thinned scan finds the peak of the whole scan: %s", (name) => {
  const family = familyNamed(name);
  for (const [u, v] of SAMPLES) {
    for (const rotation of rotationsOf(family)) {
      const columns = rotatedSample(Float64Array.from(u), Float64Array.from(v), rotation);
      const sample = family.prepare(...columns);
      const shortfall = estimate(family, sample).logLikelihood - estimateQuickly(family, sample, columns).logLikelihood;
      expectClose(Math.max(0, shortfall), 0, 0, 1e-6);
    }
  }
});
