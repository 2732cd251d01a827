import { sampleStandardDeviation } from "simple-statistics";
import { beforeAll, describe, expect, test } from "vitest";
import { createPanel, fitMarkovSwitchingOrders, joinPanels, marketDependence, stressStudy } from "../../lib/index.js";
import { subindicesOf } from "../../lib/studies/stress-index/build.js";
import { rollingFinding, staticFinding } from "../../lib/studies/stress-index/findings/dependence.js";
import { paperFindings } from "../../lib/studies/stress-index/findings/findings.js";
import { table1Findings } from "../../lib/studies/stress-index/findings/markets.js";
import { SEVEN_INDICATORS, withChanged } from "../../lib/studies/stress-index/indicators.js";
import { PUBLISHED } from "../../lib/studies/stress-index/published.js";
import { bankingSecuritiesFit } from "../../lib/studies/stress-index/readings.js";
import { jackknifeError } from "../../lib/studies/stress-index/sampling-errors.js";
import { expectClose, persistent, REAL_DATA } from "../helpers.js";
import { expectEveryExhibitJudged, expectToFailWithoutDependence, shuffled } from "./verdicts.js";

const meanOf = (values) => values.reduce((total, value) => total + value) / values.length;

test("the jackknife error of a mean is that of the yearly means", () => {
  const values = persistent(1300, 3);
  const yearly = [0, 1, 2, 3, 4].map((year) => meanOf(values.slice(260 * year, 260 * (year + 1))));
  const error = jackknifeError([...values.keys()], (kept) => meanOf(kept.map((t) => values[t])));
  expectClose(error, sampleStandardDeviation(yearly) / Math.sqrt(5), 1e-10);
});

describe.skipIf(!REAL_DATA)("on real data, at the paper's settings", () => {
  const settings = stressStudy.settings();
  let analysis;
  let findings;

  // Only the steps on which a verdict of the inferred reading rests.
  beforeAll(async () => {
    const data = await stressStudy.loadData(settings);
    const built = await stressStudy.buildIndex(data, settings);
    const orders = await fitMarkovSwitchingOrders(built.index, { lags: settings.lags });
    const indicators = [...data.indicators, ...data.extraIndicators];
    analysis = {
      ...built,
      settings,
      data,
      orders,
      regimes: stressStudy.bestOrder(orders, settings),
      statics: stressStudy.staticFits(built.subindices),
      components: subindicesOf(data, { ...settings, combine: "pca" }),
      extended: await stressStudy.buildIndex({ ...data, indicators }, settings),
      countries: await stressStudy.countryIndices(data, { ...settings, families: ["gaussian"] }),
    };
    findings = paperFindings(analysis);
  }, 400_000);

  test("Table 5 is within 5% of the paper, but for the fit that is no maximum there", () => {
    const likelihoods = analysis.orders.map(({ logLikelihood }) => logLikelihood);
    expectClose(likelihoods.toSpliced(2, 1), [-5901.28, -5364.898, -5104.753, -5033.547, -5022.373], 0.05);
    expect(likelihoods).toEqual(likelihoods.toSorted((a, b) => a - b));
    expect([analysis.subindices.dates.length, analysis.index.dates.length]).toEqual([5201, 4701]);
  });

  test("every exhibit is judged, and the main ones are reproduced", () => {
    expectEveryExhibitJudged(findings, { tables: 9, figures: 12 });
    const main = /^(Figure [145]|Table [3469]|Section)\b/;
    expect(findings.filter(({ exhibits, holds }) => main.test(exhibits[0]) && !holds)).toEqual([]);
  });

  test("Japan and Canada lack what the manual says, and have no bad prices", () => {
    expect(analysis.countries.map(({ missing }) => missing.slice(1))).toEqual([
      ["the interbank spread from 2017-01-09 to 2021-03-05", "the paper's dates before 2001-12-31"],
      ["the interbank spread from 2013-06-03 to 2021-03-05"],
    ]);
    for (const { panel } of analysis.data.countries) {
      const banks = panel.between(undefined, settings.to).column("banks");
      expect(Math.max(...banks.slice(1).map((price, t) => Math.abs(Math.log(price / banks[t]))))).toBeLessThan(0.25);
    }
  });

  test("the printed indicators miss Tables 1 and 2, with the fund or with a bank index", () => {
    const panel = joinPanels([analysis.data.panel, analysis.data.bankIndex]);
    const printed = ["banks", "bank index"].map((column) =>
      subindicesOf({ panel, indicators: withChanged(SEVEN_INDICATORS, "bank beta", { column }) }, settings),
    );
    const verdicts = [analysis.subindices, ...printed].map(
      (subindices) => staticFinding(bankingSecuritiesFit(subindices, settings), 0).holds,
    );
    expect(verdicts).toEqual([true, false, false]);
    const shape = table1Findings(printed[0]).filter(({ claim }) => /Maximum|Skewness|Kurtosis/.test(claim));
    expect(shape.map(({ holds }) => holds)).toEqual([false, false, false]);
  });

  test("no verdict on dependence survives shuffling", async () => {
    const subindices = shuffled(analysis.subindices);
    // Shuffled ranks are alike whatever the series, so one set of fits stands for every table.
    const built = { ...analysis.extended, subindices, dependence: await marketDependence(subindices) };
    const independent = {
      ...analysis,
      ...built,
      statics: stressStudy.staticFits(subindices),
      extended: built,
      countries: analysis.countries.map((country) => ({ ...country, built })),
    };
    expectToFailWithoutDependence(paperFindings(independent), 9);
  });

  test("unrelated but persistent markets have the paper's winning families, and still miss its tables", async () => {
    const { dates, names } = analysis.subindices;
    const shifted = (name, k) => analysis.subindices.column(name).map((_, t, all) => all[(t + 1733 * k) % all.length]);
    const columns = Object.fromEntries(names.map((name, k) => [name, shifted(name, k)]));
    const dependence = await marketDependence(createPanel({ dates, columns }));
    expect(dependence.pairs.filter(({ family }) => !["clayton", "joe"].includes(family))).toEqual([]);
    const verdicts = [PUBLISHED.table4, PUBLISHED.table9].map((paper) => rollingFinding(dependence, paper, {}).holds);
    expect(verdicts).toEqual([false, false]);
  });
});
