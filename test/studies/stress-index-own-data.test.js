import { describe, expect, test } from "vitest";
import { createPanel, fitPairCopula, pairCopula, stressStudy } from "../../lib/index.js";
import { calmEpisodes, standingInTenths } from "../../lib/studies/stress-index/calm.js";
import { averageTails } from "../../lib/studies/stress-index/exhibits/static-copulas.js";
import { expectClose, persistent, tempFile, weekdays } from "../helpers.js";

const panelOf = (dates, names = ["a", "b"]) =>
  createPanel({ dates, columns: Object.fromEntries(names.map((name, k) => [name, persistent(dates.length, k + 1)])) });
const fridays = (count) => weekdays(5 * count).filter((_, t) => t % 5 === 4);
const QUICK = { lags: 1, families: ["gaussian", "clayton"] };

async function analysed(panel, changes = QUICK) {
  const data = stressStudy.ownData(panel);
  return stressStudy.analyse(data, stressStudy.settingsFor(data, stressStudy.settings(changes)));
}

describe("settings follow the data", () => {
  const settingsFor = (dates, changes) =>
    stressStudy.settingsFor(stressStudy.ownData(panelOf(dates)), stressStudy.settings(changes));

  test("weekly windows span as much time as the paper's, and a short sample keeps half for the index", () => {
    const weekly = settingsFor(fridays(400));
    expect(weekly).toMatchObject({ from: undefined, to: undefined, combine: "average", window: 100, bridge: 4 });
    expect(weekly).toMatchObject({ otherWindows: [80, 120], betaWindow: 52, volatilityWindow: 12, decay: 0.94 ** 5 });
    expect(settingsFor(weekdays(1200))).toMatchObject({ window: 500, otherWindows: [400, 600], betaWindow: 260 });
    expect(settingsFor(weekdays(260)).window).toBe(130);
  });

  test("what the user set is kept, and the replication's settings do not change", () => {
    const dates = fridays(400);
    expect(settingsFor(dates, { window: 50, combine: "sum" })).toMatchObject({ window: 50, combine: "sum" });
    expect(settingsFor(dates, { from: dates[300] })).toMatchObject({ from: dates[300], window: 50 });
    const replication = { ...stressStudy.ownData(panelOf(dates)), isReplication: true };
    expect(stressStudy.settingsFor(replication, stressStudy.settings())).toEqual(stressStudy.settings());
  });
});

test("a file of groups gives the indicators, and is among the sources", async () => {
  const panel = panelOf(weekdays(50));
  const groups = tempFile("groups.csv", "name,market,transform\na,m,inverted\nb,n,level");
  const data = await stressStudy.readOwnData(panel, { groups });
  expect(data.indicators.map(({ market, transform }) => `${market} ${transform}`)).toEqual(["m inverted", "n level"]);
  expect(JSON.stringify(data.panel.sources)).toContain("groups.csv");
  await expect(stressStudy.readOwnData(panel, { group: groups })).rejects.toThrow(/nearest is "groups"/);
});

test("any family that a pair copula can be fitted in serves, and each counts once in the average tail", async () => {
  const { statics, dependence, subindices } = await analysed(panelOf(weekdays(80)), { lags: 1, families: ["bb1"] });
  expect(dependence.pairs[0].family).toBe("bb1");
  const [table2] = stressStudy.exhibits("static copulas", { subindices, statics }).filter(({ id }) => id === "table-2");
  expect(JSON.stringify(table2.rows)).toMatch(/BB1, θ.*BB1, δ/);
  expect(() => stressStudy.settings({ families: ["independence"] })).toThrow(/"bb1"/);

  // The closed form of BB1's upper tail is 2 − 2^(1/δ).
  const { u, v } = pairCopula({ family: "bb1", parameters: [0.8, 1.6] }).simulate(3000, { seed: 1 });
  const { upper } = averageTails(fitPairCopula(u, v, { families: ["bb1"] }));
  expect(Math.abs(upper - (2 - 2 ** (1 / 1.6)))).toBeLessThan(0.07);
});

test("calm is told from stress", () => {
  const dates = weekdays(100);
  const stress = dates.map((_, t) => t - 49.75);
  const subindices = createPanel({ dates, columns: { a: stress } });
  const standing = (values) => standingInTenths(createPanel({ dates, columns: { fssi: values } }), subindices);
  expect(standing(stress)).toEqual({ calmest: 0.05, mostStressed: 0.95 });
  expectClose(standing(stress.map(Math.abs)).calmest, 0.9, 0.02);
  expect(calmEpisodes([{ peakDate: dates[3] }, { peakDate: dates[90] }], subindices)).toEqual([{ peakDate: dates[3] }]);
});

test("the answer depends on whether the peak comes from stress or from calm", async () => {
  const dates = weekdays(240);
  const answerWith = async (shock) => {
    const panel = panelOf(dates).map((value, _, date) =>
      date >= dates[200] && date < dates[208] ? value + shock : value,
    );
    return stressStudy.commentary("answer", await analysed(panel));
  };
  expect(await answerWith(60)).toMatch(/The index singles out.*every market is more than one standard deviation above/);
  expect(await answerWith(-60)).toMatch(
    /does not reliably.*no market is.*unusual calm or a sharp rally, and not stress/s,
  );
});

test("with one market, each step that needs two says why it is skipped", async () => {
  const analysis = await analysed(panelOf(fridays(120), ["a"]));
  const topics = ["sample", "rolling copulas", "forms", "episodes", "robustness", "readings", "answer"];
  const texts = topics.map((topic) => stressStudy.commentary(topic, analysis));
  expect(stressStudy.report(analysis).summary[1]).toMatch(/1 market, on 120 weeks.*window of 60 weeks/);
  expect(texts[1]).toMatch(/skipped, because one market/);
  expect(texts.join()).not.toMatch(/NaN|undefined|not available|\bdays?\b/);
  expect(() => stressStudy.exhibits("markets", { data: analysis.data })).toThrow(/also needs "subindices"/);
  expect(() => stressStudy.commentary("anser", analysis)).toThrow(/"answer"/);
});
