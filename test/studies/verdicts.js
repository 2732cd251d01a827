/** What the findings of every study must pass. */
import { expect } from "vitest";

import { seededRandom } from "../../lib/numerics/random.js";
import { buildPanel } from "../../lib/panel/panel.js";

const numbered = (word, count) => Array.from({ length: count }, (_, k) => `${word} ${k + 1}`);

/** Each of the paper's exhibits has a verdict, and each comparison has a tolerance and a reason. */
export function expectEveryExhibitJudged(findings, { tables = 0, figures = 0, others = [] }) {
  const named = new Set(findings.flatMap(({ exhibits }) => exhibits.map((name) => name.replace(/(\d)[a-z]$/, "$1"))));
  const all = [...numbered("Table", tables), ...numbered("Figure", figures), ...others];
  expect(all.filter((name) => !named.has(name))).toEqual([]);
  for (const { claim, holds, tolerance, reason } of findings.filter(({ untested }) => !untested)) {
    expect(holds, claim).toBeTypeOf("boolean");
    expect(tolerance, claim).toMatch(/\w/);
    expect(reason.text, claim).toMatch(/\w/);
  }
}

/** The panel with each column's values in an order of its own, which keeps the margins and the gaps. */
export function shuffled(panel, seed = 1) {
  const random = seededRandom(seed);
  const columns = panel.names.map((name) => {
    const values = [...panel.column(name)];
    const present = values.flatMap((value, t) => (Number.isNaN(value) ? [] : [t]));
    for (let i = present.length - 1; i > 0; i--) {
      const [a, b] = [present[i], present[Math.floor(random.uniform() * (i + 1))]];
      [values[a], values[b]] = [values[b], values[a]];
    }
    return [name, Float64Array.from(values)];
  });
  return buildPanel(panel.dates, columns, panel);
}

/**
 * `independent` are the findings of a run on shuffled or independent data, and `count` is how many of them concern
 * dependence. None of those may hold.
 */
export function expectToFailWithoutDependence(independent, count) {
  const onDependence = independent.filter(({ isOnDependence }) => isOnDependence);
  expect(onDependence).toHaveLength(count);
  expect(onDependence.filter(({ holds }) => holds !== false).map(({ claim }) => claim)).toEqual([]);
}
