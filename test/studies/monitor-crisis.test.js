/** The monitor's figures when a firm collapses, and its definitions of the crash. */
import { beforeAll, describe, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import * as risk from "../../lib/index.js";
import { seededRandom } from "../../lib/numerics/random.js";
import { fitModel } from "../../lib/studies/monitor/model.js";
import { expectClose, fixture, REAL_DATA } from "../helpers.js";
import { expectAgreement, expectAgreementByName, scenarioLosses } from "../measures/crisis-helpers.js";

const { createPanel, monitor } = risk;
const firms = ["a", "b", "c", "failing"];
const sizes = simulateBanks(4, firms).capitalisations.between("2012-06-01", "2014-03-31");
const { dates } = sizes;
const { uniform } = seededRandom(3);
/** On the last rows one firm loses most of its value, in leaps. */
const leaps = [-0.3, 0.25, -0.6, 0.4, -0.9, -2.3];
const columns = {
  ...Object.fromEntries(firms.map((name) => [name, sizes.column(name)])),
  failing: sizes.column("failing").map((price, t) => {
    const taken = leaps.slice(0, Math.max(0, t + 1 + leaps.length - dates.length));
    return price * Math.exp(taken.reduce((total, leap) => total + leap, 0));
  }),
  Composite: dates.map((_, t) => Math.sqrt(sizes.column("a")[t] * sizes.column("b")[t]) * (1 + 0.01 * uniform())),
};
const prices = createPanel({ dates, columns });
const each = (amount) => Object.fromEntries(firms.map((name) => [name, amount]));
const extras = { weights: each(1), liabilities: each(10) };
const wordsOf = ({ summary, sections }) => [...summary, ...sections.map(({ text }) => text)].join(" ");

describe("after a firm's collapse", () => {
  let analysis;
  beforeAll(async () => {
    analysis = await monitor.analyse(monitor.prepare(prices, { without: ["Composite"] }, extras));
  }, 300_000);

  test("no loss exceeds the whole value, though in log returns one would", async () => {
    const { mes, crash, worst, model, history } = analysis;
    const inLogs = await risk.marginalExpectedShortfall(model.forecast());
    expect(inLogs.mes.failing.value).toBeGreaterThan(1);
    for (const loss of [mes.mes.failing, crash.lrmes.failing, scenarioLosses(worst.scenario).failing]) {
      expect(loss.value > 0.5 && loss.value < 1, String(loss.value)).toBe(true);
    }
    expectAgreement(history.risks.at(-1).expectedShortfall, mes.expectedShortfall);
    expect(monitor.firmsTable({ ...analysis, mes: inLogs }).notes.join()).toMatch(/in log returns/);
  });

  test("the backtest's return is the change in the portfolio's value", () => {
    const changes = firms.map((name) => columns[name].at(-1) / columns[name].at(-2) - 1);
    expectClose(analysis.backtest.series.column("return").at(-1), changes.reduce((a, b) => a + b) / 4, 1e-9);
  });

  test("the report names its SRISK and the bounds on gains, and says how to get V-Lab's", () => {
    const output = monitor.report(analysis);
    expect(wordsOf(output)).toMatch(/system lost 10% within a month.*crash to 0.4 and horizon to 126/);
    expect(wordsOf(output)).toMatch(/gains at most 50% in one day, and 100% in all/);
    expect(output.warnings.join()).toMatch(/"failing" is so volatile/);
  });

  test("every exhibit takes one style, in which a firm has its new name", () => {
    const exhibits = monitor.report(analysis).sections.flatMap((section) => section.exhibits);
    const style = { names: { failing: "Lehman" }, colours: ["navy"], width: 700, locale: "de", notes: "beside" };
    const restyled = risk.restyle(exhibits, style);
    const shown = (list) => JSON.stringify(list.map(({ rows, data }) => rows ?? data));
    expect(shown(exhibits)).toContain('"failing"');
    expect(shown(restyled)).not.toContain('"failing"');
    expect(restyled.map(({ layout, style }) => (layout ?? style).width)).toEqual(exhibits.map(() => 700));
  });

  test("market and horizon change the crash, and nothing else", async () => {
    const data = monitor.prepare(prices, { market: "Composite", crash: 0.4, horizon: 126 }, extras);
    const other = await monitor.analyse(data, { saved: analysis.model });
    expect(other.mes.mes).toEqual(analysis.mes.mes);
    expect(Object.keys(other.crash.srisk)).toEqual(firms);
    // The index is the geometric mean of these two, so they cannot lose much less than it does.
    expect((other.crash.lrmes.a.value + other.crash.lrmes.b.value) / 2).toBeGreaterThan(0.3);
    const output = monitor.report(other);
    expect(output.estimates.crash).toMatchObject({ loss: 0.4, horizon: 126, market: "Composite" });
    expect(wordsOf(output)).toMatch(
      /"Composite" lost 40% within six months. NYU's V-Lab publishes it for a crash of that/,
    );
  }, 300_000);
});

const withIndex = (Composite) => createPanel({ dates, columns: { ...columns, Composite } });
test.each([
  [prices, { horizon: 0.5 }, /horizon must be/],
  [prices, { horizon: 126, weekly: true }, /counts the weeks.*Six months are 26/],
  [prices, { market: "Composit" }, /"Composit".*"Composite"/],
  [prices, { market: ["a"] }, /name of one column/],
  [withIndex(dates.map(() => 100)), { market: "Composite" }, /market "Composite" cannot be used.*constant/],
  [withIndex([...columns.Composite].fill(NaN, -30)), { market: "Composite" }, /market "Composite" ends on 2014-02/],
])("bad settings %# are refused", (panel, changes, message) => {
  expect(() => monitor.prepare(panel, changes)).toThrow(message);
});

test.skipIf(!REAL_DATA)(
  "on Lehman's last day the figures are those of a simulation in Python",
  async () => {
    const { prices: real, weights } = await monitor.loadExample();
    const data = monitor.prepare(real, { to: "2008-09-12" }, { weights });
    const model = await fitModel(data.returns, data, {});
    const [forecast, system] = [model.forecast(), { weights: monitor.today({ data, model }).weights }];
    const mes = await risk.marginalExpectedShortfall(forecast, { ...system, sharesOfValue: true });
    const { crashes, ...peer } = fixture("crisis").lehman;
    expectAgreement(mes.valueAtRisk, peer.valueAtRisk);
    expectAgreement(mes.expectedShortfall, peer.expectedShortfall);
    expectAgreementByName(mes.mes, peer.mes);
    for (const { crash, horizon, probability, lrmes } of crashes) {
      const found = await risk.longRunMes(forecast, { ...system, crash, horizon, paths: 3000 });
      expectAgreement(found.crashProbability, probability);
      expectAgreementByName(found.lrmes, lrmes);
    }
  },
  300_000,
);
