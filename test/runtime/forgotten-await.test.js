import { expect, test } from "vitest";
import * as library from "../../lib/index.js";

const promise = Promise.resolve();
const panel = library.createPanel({ dates: ["2020-01-02"], columns: { A: [1] } });

test.each([
  ["fitMargins", [promise]],
  ["fitGaussianCopula", [promise]],
  ["fitPairCopula", [promise, promise]],
  ["dependenceMatrix", [promise]],
  ["eigenvectorCentrality", [promise]],
  ["coVaR", [promise]],
  ["spilloverHistory", [promise]],
  ["saveModel", [promise, "model.json"]],
  ["saveStudy", [promise, "study"]],
  ["lineChart", [panel, promise]],
  ["lineChart", [panel, { events: promise }]],
])("%s names a forgotten await", async (name, args) => {
  await expect(async () => ({ ...library })[name](...args)).rejects.toThrow(/is a promise. Put await before/);
});

test("an unknown option is answered with the nearest, and with all", () => {
  expect(() => library.joinPanels([panel], { date: "all" })).toThrow(/no option "date". The nearest is "dates"/);
  expect(() => library.dependenceMatrix(panel, { mesure: "kendall" })).toThrow(/Its options are measure, threshold/);
});
