import { describe, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { createPanel, jointRiskStudy, logReturns, sifiStudy, spilloverStudy, toWeekly } from "../../lib/index.js";
import { STUDY_NAMES, studyNamed } from "../../lib/studies/registry.js";
import { defineStudy } from "../../lib/studies/study.js";
import { expectClose, tempFile } from "../helpers.js";

const NAMES = ["Alpha", "Beta", "Gamma", "Delta", "Omega", "Index"];
const prices = simulateBanks(2, NAMES).capitalisations.between("2009-01-01", "2011-12-31");
const returns = logReturns(prices);
const changed = (panel, change) =>
  createPanel({
    dates: panel.dates,
    columns: Object.fromEntries(panel.names.map((name) => [name, change(panel.column(name), name)])),
  });
const withBeta = (panel, values) => changed(panel, (own, name) => (name === "Beta" ? values : own));
const runOf =
  (study) =>
  (files, changes = {}) =>
    studyNamed(study).run({ data: prices, ...files }, changes, { onProgress() {} });

describe.each(STUDY_NAMES)("%s refuses", (study) => {
  const run = runOf(study);

  test("a name in the groups that the data do not have", () =>
    expect(run({ groups: tempFile("g.csv", "Alpa,North\n") })).rejects.toThrow(/"Alpa".*nearest is "Alpha"/));

  test("text for a flag", () => expect(run({}, { full: "false" })).rejects.toThrow(/full must be true or false/));

  test("too few rows, with the number needed", () =>
    expect(run({ data: prices.between(undefined, "2009-02-15") })).rejects.toThrow(/(at least|needs) \d+/));

  // The monitor leaves such firms out, and goes on.
  if (study === "monitor") return;

  test("a constant series, by name", () =>
    expect(run({ data: withBeta(prices, prices.column("Beta").fill(5)) })).rejects.toThrow(/"Beta".* constant/));

  test("a copy of a series, naming both", () =>
    expect(run({ data: withBeta(prices, prices.column("Alpha")) })).rejects.toThrow(/"Alpha".*"Beta"|"Beta".*"Alpha"/));
});

test.each([
  ["bank-contagion", { weights: "w.csv" }, {}, /does not use --weights/],
  ["stress-index", { liabilities: "l.csv" }, {}, /does not use --liabilities/],
])("%s refuses a file that it would ignore", (study, files, changes, message) =>
  expect(runOf(study)(files, changes)).rejects.toThrow(message),
);

test("weights as a setting overrule a file of them, with a warning", async () => {
  const study = defineStudy({
    name: "echo",
    files: ["weights"],
    readData: async (files, settings) => ({ data: files, settings }),
    analyse: async (files) => files,
    report: ({ weights, data }) => [weights, data.warnings],
  });
  const files = { data: createPanel({ dates: ["2020-01-02"], columns: { A: [1] } }), weights: "w.csv" };
  expect(await study.run(files, {}, {})).toEqual(["w.csv", []]);
  expect(await study.run(files, { weights: "equal" }, {})).toEqual([
    undefined,
    [expect.stringMatching(/setting is used/)],
  ]);
});

test.each(["central-sifis", "joint-tail-risk", "tail-spillovers", "monitor"])(
  "%s refuses data of another kind than it was told",
  async (study) => {
    const asReturns = (data) => runOf(study)({ data }, { input: "returns" });
    await expect(runOf(study)({ data: returns })).rejects.toThrow(/look like returns, not prices/);
    await expect(asReturns(prices)).rejects.toThrow(/look like prices, not returns/);
    await expect(asReturns(withBeta(returns, prices.column("Beta").slice(1)))).rejects.toThrow(/"Beta" is never neg/);
    await expect(asReturns(changed(returns, (values) => values.map((r) => 100 * r)))).rejects.toThrow(/in percent/);
  },
);

test.each([
  ["central-sifis", (panel, options) => sifiStudy.ownData(panel, options).returns],
  ["joint-tail-risk", (panel, options) => jointRiskStudy.ownData(panel, options).returns],
  ["tail-spillovers", (panel, options) => spilloverStudy.ownData(panel, options).main.returns],
])("%s takes daily returns as it takes their prices, and has the setting that a zero asks for", (_, returnsOf) => {
  const last = (panel) => panel.column("Beta").slice(-100);
  expectClose(last(returnsOf(returns, { input: "returns" })), last(returnsOf(prices)), 0, 1e-12);

  const zeros = withBeta(prices, prices.column("Beta").fill(0, 100, 105));
  expect(() => returnsOf(zeros)).toThrow(/zeroMeans/);
  expect(last(returnsOf(zeros, { zeroMeans: "missing" }))).toEqual(last(returnsOf(prices)));
  expect(last(returnsOf(zeros, { zeroMeans: "delisted" })).every(Number.isNaN)).toBe(true);
});

test("with its own default probabilities, joint-tail-risk takes weekly returns in percent", () => {
  const weekly = changed(logReturns(toWeekly(prices)), (values) => values.map((r) => 100 * r));
  const probabilities = changed(weekly, (values) => values.map(() => 0.01));
  const data = jointRiskStudy.ownData(weekly, { input: "returns", probabilities });
  expect(data.returns.column("Alpha")).toEqual(weekly.column("Alpha"));
  expect(() => jointRiskStudy.ownData(weekly, { input: "returns" })).toThrow(/in percent/);
});
