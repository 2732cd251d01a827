import { beforeAll, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { fitConditionalCopulas, joinPanels, sifiStudy } from "../../lib/index.js";

const IN_PLACE = { threads: 1 };
const NAMES = ["A", "B", "C", "D", "E"];
const WEIGHTS = { A: 5, B: 4, C: 3, D: 2, E: 1 };

function dataOf(names, options) {
  const { returns, market } = simulateBanks(4, names);
  return sifiStudy.ownData(joinPanels([returns, market]), { market: "market", input: "returns", ...options });
}

let results;
beforeAll(async () => {
  const settings = sifiStudy.settings({ years: [2009], paths: 10_000 });
  const data = dataOf(NAMES, { weights: WEIGHTS });
  const years = sifiStudy.byYear(data, settings);
  const [tail, pearson] = ["lower-tail", "pearson"].map((measure) => sifiStudy.networks(years, { measure }));
  const margins = await sifiStudy.yearlyMargins(years, { innovations: "t", ...IN_PLACE });
  const conditional = await fitConditionalCopulas([margins[0].uniforms], { nu: 7, ...IN_PLACE });
  const risks = await sifiStudy.portfolioRisks({ years, margins, conditional }, settings, IN_PLACE);
  results = { settings, data, years, tail, pearson, margins, conditional, risks };
});

test("the weights that come with the data are those of the portfolio, and must cover every bank", () => {
  expect([results.years[0].weights, results.years[0].returns.notes.join()]).toEqual([
    WEIGHTS,
    expect.not.stringMatching(/weights are equal/),
  ]);
  expect(() => dataOf(NAMES, { weights: { A: 1 } })).toThrow(/"B" needs a weight/);
});

/** The first bank leads the rankings listed, and the second the rest. Risk is `ratio` times as high given the first. */
function withLeader(rankings, ratio) {
  const ranksBy = (key) => NAMES.map((_, i) => (i === (rankings.includes(key) ? 0 : 1) ? 1 : 2));
  const network = ([own], key) => [{ ...own, centrality: { ...own.centrality, ranks: ranksBy(key) } }];
  const fits = results.conditional[0].map((fit, i) => ({
    ...fit,
    copula: { ...fit.copula, tailNorm: () => 3 - ranksBy("C")[i] },
  }));
  const risks = NAMES.map((_, i) => {
    const [risk] = results.risks[0];
    const scale = i === 0 ? ratio : 1;
    const scaled = ({ value, standardError, batches }) => ({
      value: scale * value,
      standardError: scale * standardError,
      batches: batches.map((batch) => scale * batch),
    });
    return { ...risk, valueAtRisk: risk.valueAtRisk.map(scaled) };
  });
  return {
    ...results,
    pearson: network(results.pearson, "P"),
    tail: network(results.tail, "T"),
    conditional: [fits],
    risks: [risks],
  };
}

test.each([
  ["PTC", 1.2, /^\*\*Yes\..*it is 20\.0% above/s],
  ["PTC", 0.9, /^\*\*No\..*it is 10\.0% below/s],
  ["T", 1.2, /^\*\*It depends.* only by the tail network\.\*\*/],
])("with a leader by %s and %d times the risk given it, the answer follows", (rankings, ratio, answer) => {
  expect(sifiStudy.commentary(withLeader(rankings, ratio)).answer).toMatch(answer);
});

test("the other kind of factor keeps the ν of the fits that it is given, and not that of the settings", async () => {
  const [[fit]] = (await sifiStudy.otherReading(results, results.settings, IN_PLACE)).conditional;
  expect([results.settings.nu, fit.copula.nu, fit.factor]).toEqual([4, 7, "latent"]);
});

test("exhibits refuse fits without tail dependence, and risks at other levels than they name", async () => {
  const conditional = await fitConditionalCopulas([results.margins[0].uniforms], { families: ["gaussian"] });
  expect(() => sifiStudy.exhibits("tails", { ...results, conditional })).toThrow(/one family with tail dependence/);
  const risks = [results.risks[0].map((risk) => ({ ...risk, levels: [0.9, 0.975] }))];
  expect(() => sifiStudy.exhibits("gaps", { ...results, risks })).toThrow(/value at risk at 0\.99/);
});

test("a line of a network joins two linked banks, and every linked bank has one", () => {
  const data = dataOf([..."ABCDEFGHIJKLMN"]);
  const years = sifiStudy.byYear(data, sifiStudy.settings({ years: [2009] }));
  const tail = sifiStudy.networks(years, { measure: "lower-tail" });
  const [lines, nodes] = sifiStudy.figures5And6({ years, tail }, { countries: {} })[0].data.slice(0, 2);
  const bankAt = (k) => nodes.x.findIndex((x, i) => x === lines.x[k] && nodes.y[i] === lines.y[k]);
  const pairs = Array.from({ length: lines.x.length / 3 }, (_, k) => [bankAt(3 * k), bankAt(3 * k + 1)]);
  const { values, links } = tail[0].adjacency;
  expect(pairs.filter(([i, j]) => values[i][j] !== 1)).toEqual([]);
  expect(pairs.length).toBeLessThan(links);
  expect(new Set(pairs.flat()).size).toBe(values.filter((row) => row.includes(1)).length);
});
