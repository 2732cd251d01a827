import { expect, test } from "vitest";
import { exhibitOf } from "../../lib/exhibits/display.js";
import { fitMargins } from "../../lib/margins/fit-margins.js";
import { createPanel } from "../../lib/panel/panel.js";
import { fixture, weekdays } from "../helpers.js";

const { x } = fixture("margins");
const panelOf = (columns) => createPanel({ dates: weekdays(500), columns });
const a = x.slice(0, 500);

test("an unbalanced panel gives the same margins on any number of threads", async () => {
  const panel = panelOf({ a, b: x.slice(500, 1000).fill(NaN, 0, 50).fill(NaN, 400).with(99, NaN) });
  const [one, two] = await Promise.all([1, 2].map((threads) => fitMargins(panel, { innovations: "t", threads })));
  expect(two.uniforms.column("b")).toEqual(one.uniforms.column("b"));
  expect(one.uniforms.notes.join()).toMatch(/enters.*missing row.*leaves/);
  expect(one.uniforms.warnings.join()).toMatch('inside "b"');
  expect(exhibitOf(one).rows.length).toBe(2);
});

test("duplicated and constant columns are refused by name", async () => {
  await expect(fitMargins(panelOf({ a, b: a }))).rejects.toThrow('"a" and "b"');
  await expect(fitMargins(panelOf({ a, b: a.map(() => 0) }))).rejects.toThrow('"b" is constant');
});
