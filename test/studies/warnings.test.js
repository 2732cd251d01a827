import { expect, test } from "vitest";
import { changedSettings } from "../../lib/studies/findings.js";
import { countedWarnings, ownWarnings } from "../../lib/studies/warnings.js";

const BOUND = "The estimate is on a bound: alpha is 0.";
const STALE = "It may be stale.";
const fit = (...warnings) => ({ warnings });

test("a result's own warnings are those that no input has", () => {
  expect(ownWarnings(fit(STALE, BOUND), undefined, fit(STALE))).toEqual([BOUND]);
  expect(ownWarnings(undefined, fit(STALE))).toEqual([]);
});

test("one sentence counts the troubled results of every step, and names bounds only where they are the rule", () => {
  const margins = { noun: "margin", results: [fit(BOUND), fit(BOUND), fit()] };
  const copulas = { noun: "copula fit", results: [{ ...fit("It stopped early."), converged: false }] };
  const calm = { noun: "forecast", results: [fit()] };
  expect(countedWarnings([calm])).toEqual([]);
  expect(countedWarnings([margins, calm, copulas])).toEqual([
    "2 of 3 margins and 1 of 1 copula fit (1 did not converge) have a warning, mostly of an estimate on a bound. See the table of warnings.",
  ]);
  expect(countedWarnings([{ noun: "margin", results: [fit(STALE, BOUND), fit()] }])).toEqual([
    "1 of 2 margins has a warning. See the table of warnings.",
  ]);
});

test("the findings name the settings that differ in value from the replication's", () => {
  const usual = { families: ["t"], horizon: 1, seed: 1 };
  const changed = (changes) => changedSettings({ ...usual, ...changes }, usual, ["families", "horizon"]).warnings;
  expect(changed({ families: ["t"], seed: 2 })).toEqual([]);
  expect(changed({ horizon: 5 })).toEqual([expect.stringMatching(/: horizon\.$/)]);
});
