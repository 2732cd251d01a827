import { expect, test } from "vitest";
import { boundRemark } from "../../lib/statistics/bounds.js";
import { changedSettings } from "../../lib/studies/findings.js";
import { condensed, ownWarnings, throughUniforms, withStatedLimit } from "../../lib/studies/warnings.js";

const BOUND = "The estimate is on a bound: alpha is 0.";
const STALE = "It may be stale.";
const fit = (...warnings) => ({ warnings });

test("a result's own warnings are those that no input has", () => {
  expect(ownWarnings(fit(STALE, BOUND), undefined, fit(STALE))).toEqual([BOUND]);
  expect(ownWarnings(undefined, fit(STALE))).toEqual([]);
});

test("each kind of warning is one line, with its first case in full and every other firm by name", () => {
  const stale = (subject, share) => ({ subject, ...fit(`"${subject}" is stale on ${share}% of rows.`) });
  const margins = { noun: "margin", results: [stale("A", 31.5), { subject: "B", ...fit() }, stale("C", 40)] };
  const failed = (subject) => ({ subject, ...fit("It did not converge."), notes: [BOUND] });
  const refits = (...years) => ({ noun: "refit", results: years.map(failed) });
  expect(condensed([margins, refits("2008", "2009")])).toEqual({
    warnings: ['"A" is stale on 31.5% of rows. Likewise for "C".', "2008: It did not converge. Likewise in 2009."],
    notes: [`2008: ${BOUND} Likewise in 2009.`],
  });
  expect(condensed([refits(..."123456")]).warnings).toEqual([
    "1: It did not converge. Likewise in 5 more refits, the last being 6.",
  ]);
});

test("a limit that an exhibit states becomes a note, and other warnings stay", () => {
  const result = { warnings: ["known", "new"], notes: ["read"] };
  expect(withStatedLimit(result, (text) => text === "known")).toEqual({ warnings: ["new"], notes: ["read", "known"] });
});

test("a rare warning is not lost among a common kind", () => {
  const results = [..."ABCDEFGHIJ"].map((subject) => ({ subject, ...fit(`"${subject}": ${STALE}`) }));
  const { warnings } = condensed([{ noun: "margin", results: [...results, { subject: "K", ...fit("It failed.") }] }]);
  expect([warnings.length, warnings[1]]).toEqual([2, "K: It failed."]);
});

test("tails on their bound bear on a copula only if the margin's uniforms are rejected", () => {
  const [tails] = boundRemark("nu", 4.1).warnings;
  const seen = (pValue) =>
    throughUniforms({ fits: { A: fit(tails, STALE) }, diagnostics: { A: { andersonDarling: { pValue } } } }, "A");
  expect([seen(0.5).warnings, seen(0.001).warnings]).toEqual([[STALE], [tails, STALE]]);
});

test("the findings name the settings that differ in value from the replication's", () => {
  const usual = { families: ["t"], horizon: 1, seed: 1 };
  const changed = (changes) => changedSettings({ ...usual, ...changes }, usual, ["families", "horizon"]).warnings;
  expect(changed({ families: ["t"], seed: 2 })).toEqual([]);
  expect(changed({ horizon: 5 })).toEqual([expect.stringMatching(/: horizon\.$/)]);
});
