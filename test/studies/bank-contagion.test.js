import { describe, expect, test } from "vitest";
import { simulateSpreads } from "../../lib/datasets/simulated-spreads.js";
import { tableToHtml } from "../../lib/exhibits/tables/html.js";
import {
  createPanel,
  estimateFactorCopula,
  fitGaussianCopula,
  fitMargins,
  logReturns,
  contagionStudy as paper,
  readPanel,
} from "../../lib/index.js";
import { studyNamed } from "../../lib/studies/registry.js";
import { resultsToJson } from "../../lib/studies/results.js";
import { expectClose, REAL_DATA, tempFile } from "../helpers.js";

const groups = { A: "North", B: "North", C: "North", "<b>x</b>": "South", E: "South", F: "South" };
const { spreads, truth } = simulateSpreads(1, {
  label: "cds",
  groups,
  from: "2012-01-02",
  to: "2014-06-30",
  crisis: "2013-09-02",
  gaps: true,
});
const changed = (change) =>
  createPanel({
    dates: spreads.dates,
    columns: Object.fromEntries(
      spreads.names.map((name) => [name, spreads.column(name).map((value, t) => change(value, name, t))]),
    ),
  });
const quick = { families: ["gaussian"], subsamples: 1, paths: 500, holdOut: 260 };
const exhibitsOf = ({ sections }) => sections.flatMap(({ exhibits }) => exhibits);

describe("on simulated spreads", async () => {
  const settings = paper.settings({ ...quick, subsamples: 2, date: "2014-01-15" });
  const main = { spreads, groups, fullNames: {}, truth };
  const analysis = await paper.analyse({ main, events: [], isReplication: true }, settings);
  const output = paper.report(analysis);

  test("the regional factors and the crisis are found", () => {
    const { bic } = output.estimates;
    expect(Object.keys(bic).sort()).toEqual([
      "bi-factor",
      "factor-vine",
      "full-gaussian",
      "nested",
      "one-factor",
      "truncated-vine",
      "two-factor",
      "two-factor-gaussian",
    ]);
    expect(bic["bi-factor"]).toBeLessThan(Math.min(bic["one-factor"], bic["truncated-vine"]));
    const crisis = paper.findings(analysis)[0].rows.find(([claim]) => claim.includes("PD"));
    expect(crisis[3]).toBe("Recovered");
    expect(analysis.comparison.models["one-factor, All banks"].versusBest.copula.pValue).toBeLessThan(0.05);
  });

  test("a region of three has no two-factor copula, and the output says why", () => {
    expect(output.estimates.inSample.North["Full sample"]["two-factor"].bic).toBeNaN();
    expect(output.warnings.join()).toMatch(/Not fitted. A two-factor copula needs at least 5/);
  });

  test("every exhibit says that the data are simulated, and names stay text", () => {
    for (const exhibit of exhibitsOf(output)) {
      expect(
        exhibit.sources.map(({ kind }) => kind),
        exhibit.id,
      ).toContain("simulated");
      const shown = exhibit.kind === "table" ? tableToHtml(exhibit) : JSON.stringify([exhibit.layout, exhibit.data]);
      expect(shown, exhibit.id).not.toContain("<b>x</b>");
    }
  });

  test("a doubt about the shortfall is on its figure alone, and a failed fit on all of them", () => {
    const { distress } = analysis;
    const warnings = ['The mean shortfall of "A" hangs on a few paths.', "It did not converge."];
    const risks = distress.history.risks.map((risk) => ({ ...risk, warnings }));
    const figures = paper.figure9({ ...analysis, distress: { ...distress, history: { ...distress.history, risks } } });
    const having = (text) => figures.filter((figure) => figure.warnings.join().includes(text)).map(({ id }) => id);
    expect([having("expected spread of A "), having("did not converge").length]).toEqual([["figure-9d"], 6]);
  });

  test("Figures 9e and 9f rank the banks on the date with the most distress", () => {
    const { risks } = analysis.distress.history;
    const expected = (risk) => risk.probabilities.reduce((total, { value }) => total + value, 0);
    const [worst] = risks.toSorted((a, b) => expected(b) - expected(a));
    const [bars, levels] = ["figure-9e", "figure-9f"].map((id) => exhibitsOf(output).find((one) => one.id === id).data);
    const descending = (values) => values.toSorted((a, b) => b - a);
    expectClose(bars[0].x, descending(worst.expectedProportions.map(({ value }) => 100 * value)), 1e-3);
    expectClose(levels[0].x, descending(worst.medianShortfalls), 1e-3);
    const highest = worst.names[worst.medianShortfalls.indexOf(Math.max(...worst.medianShortfalls))];
    expectClose(levels[1].x[0], spreads.between(undefined, worst.date).column(highest).findLast(Number.isFinite), 1e-3);
  });

  test("a caption states the rule and the model that gave the history", () => {
    const copula = fitGaussianCopula(analysis.margins.uniforms);
    const distress = { ...analysis.distress, copula, rule: { quantile: 0.025, window: 250 } };
    expect(paper.latestTable({ ...analysis, distress }).notes.join()).toMatch(
      /highest 2.5% of its last 250 days. Model: Gaussian copula/,
    );
  });

  test("a fit joins the rivals, unless it is one of them", async () => {
    const { groups: regions, starts, rivalsOf } = paper.forecastPlan(analysis.data, settings);
    const uniforms = analysis.margins.uniforms.tail(60);
    const options = { groups: regions, starts, families: settings.families, seed: 1 };
    const same = rivalsOf(await estimateFactorCopula(uniforms, { ...options, structure: "factor-vine" }));
    expect(same.chosen).toBe("factor-vine, All banks");
    expect(Object.keys(same.models)).toEqual(Object.keys(analysis.comparison.models));
    const other = rivalsOf(await estimateFactorCopula(uniforms, { families: ["frank"] }));
    expect(Object.keys(other.models)).toEqual([other.chosen, ...Object.keys(same.models)]);
    expect(other.models[other.chosen].copula).toEqual({ kind: "factor", families: ["frank"] });
  });

  test("the sentences follow the results", () => {
    const { inSample } = analysis;
    const least = Math.min(...inSample.fits.map(({ bic }) => bic).filter(Number.isFinite));
    const withVineAt = (bic) => ({
      ...analysis,
      inSample: {
        ...inSample,
        fits: inSample.fits.map((fit) => (fit.model === "truncated-vine" ? { ...fit, bic } : fit)),
      },
    });
    const [clear, close] = [withVineAt(least - 50), withVineAt(least - 3)];
    expect(paper.commentary.fits(clear)).toMatch(
      /^For all banks, the \*\*truncated vine\*\* has the lowest BIC, 50 below the [^,]*\./,
    );
    expect(paper.commentary.fits(close)).toMatch(/^[^.]*3 below [^.]*too close to call/);
    expect(paper.commentary.answer(clear)).toMatch(
      /all banks, the best description is \*\*links from bank to bank.*favour another model/s,
    );
  });

  test("starts that disagree by more than a lead are said to, in the tables and the verdicts", () => {
    const { inSample, comparison } = analysis;
    const fits = inSample.fits.map((fit) => (fit.model === "bi-factor" ? { ...fit, disagreement: 1e5 } : fit));
    const label = "bi-factor, All banks";
    const models = { ...comparison.models, [label]: { ...comparison.models[label], disagreement: 1e5 } };
    const shaky = { ...analysis, inSample: { ...inSample, fits }, comparison: { ...comparison, models } };
    for (const table of [paper.table3, paper.table4]) {
      expect(table(analysis).warnings.join()).not.toMatch(/undecided/);
      expect(table(shaky).warnings.join()).toMatch(
        /starts of "?bi-factor.* disagree by 100000.0, so their order is undecided/i,
      );
    }
    const verdicts = paper.findings(shaky)[0].rows.filter((row) => /undecided/.test(row[2]));
    expect(verdicts.length).toBeGreaterThan(0);
  });

  test("Tables 5 and 6 have the inferred reading, and the printed one beside it", () => {
    const titles = paper.tables5And6(analysis).map(({ id, title }) => [id, /\((\w+) reading/.exec(title)?.[1]]);
    expect(titles.slice(0, 4).join(" ")).toBe("table-5,inferred table-6,inferred table-5b,printed table-6b,printed");
    const { oneFactor, printed } = analysis.channels;
    // A ratio of shares is a covariance over a variance in one form, and a squared correlation in the other.
    const ratio = ({ values }, i, j) => values[i][j] / values[i][i];
    expectClose(ratio(oneFactor, 0, 1) * ratio(oneFactor, 1, 0), ratio(printed.oneFactor, 0, 1), 1e-9);
  });

  test("the drawings have a line for each link", () => {
    const links = ["one-factor", "two-factor", "bi-factor", "nested", "factor-vine"].map(
      (model) => output.estimates.links[model].length,
    );
    expect(links).toEqual([6, 12, 12, 8, 11]);
    const lines = paper.structuresFigure(analysis).data.filter(({ hovertext }) => hovertext);
    expect(lines.length).toBe(49);
    expect(lines.every(({ x, y }) => [...x, ...y].every(Number.isFinite))).toBe(true);
  });
});

test("a run takes spreads and groups, with a late start, an early end and a region of two", async () => {
  const panel = changed((value, name, t) => ((name === "A" && t < 330) || (name === "B" && t > 600) ? NaN : value));
  const rows = panel.dates.map((date, t) => [date, ...panel.names.map((name) => panel.column(name)[t] || "")]);
  const data = tempFile("cds.csv", [["date", ...panel.names], ...rows].join("\n"));
  const regions = tempFile("regions.csv", Object.entries({ ...groups, C: "South" }).join("\n"));
  const output = await studyNamed("bank-contagion").run(
    { data: await readPanel(data), groups: regions },
    { ...quick, refitEvery: 130, events: [{ date: "2014-03-03", label: "Our stress test" }] },
    {},
  );
  const { estimates, series, tables } = JSON.parse(resultsToJson(output, []));
  const margins = await fitMargins(paper.logChanges({ spreads: panel }), {
    ar: 4,
    asymmetric: true,
    innovations: "skew-t",
  });
  expectClose(estimates.bic["full-gaussian"], fitGaussianCopula(margins.uniforms).bic, 1e-9);
  expect([series["PD A"].values[0], series["PD B"].values.at(-1)]).toEqual([null, null]);
  // A share of the paths has the binomial error.
  const [share, error] = [series["JPD 1"].values.at(-1), output.standardErrors[1].column("JPD 1").at(-1)];
  expectClose(error, Math.sqrt((share * (1 - share)) / output.settings.paths), 0.01);
  expect(series["JPD 2"].dates.at(-1)).toBe(panel.dates.at(-1));
  expect(Object.keys(tables).filter((id) => /findings|imputed|table-[56]b/.test(id))).toEqual([]);
  expect(estimates.connectedness.form).toBe("squared");
  const { layout } = exhibitsOf(output).find(({ id }) => id === "figure-9b");
  expect(JSON.stringify(layout.annotations)).toContain("Our stress test");
}, 300_000);

test("bad data and settings are refused by name", () => {
  expect(() => paper.ownData(logReturns(spreads))).toThrow(/not changes or returns/);
  expect(() => paper.ownData(changed((value, name) => (name === "B" ? 80 : value)))).toThrow(/"B" is constant/);
  expect(() => paper.ownData(spreads.between(undefined, "2012-10-01"))).toThrow(/at least 241/);
  expect(() => paper.ownData(spreads.select(["A", "B"]))).toThrow(/at least 3 banks/);
  expect(() => paper.ownData(spreads, { ...groups, e: "South" })).toThrow(/nearest is "E"/);
  expect(() => paper.ownData(spreads, { A: "North" })).toThrow(/groups leave out "B"/);
  expect(() => paper.settings({ structure: "bifactor" })).toThrow(/structure must be one of/);
  expect(() => paper.settings({ events: ["2023-03-10"] })).toThrow(/events must be a list/);
  expect(() => paper.settings({ rate: 2 })).toThrow(/0.02 for 2%/);
});

test.skipIf(!REAL_DATA)("the four public samples have their banks and dates", async () => {
  const { main, recent, european, wide } = await paper.loadData(paper.settings());
  const samples = [main, recent, european, wide];
  expect(samples.map(({ spreads: { names, dates } }) => [names.length, dates[0], dates.at(-1)])).toEqual([
    [10, "2008-01-01", "2015-12-31"],
    [13, "2015-01-05", "2023-05-01"],
    [6, expect.stringMatching(/^2007-01/), "2022-08-30"],
    [28, "2020-01-01", "2022-08-30"],
  ]);
  // Two independent sources overlap in 2015.
  const [first, second] = [main, recent].map(({ spreads: own }) =>
    own.between("2015-06-01", "2015-06-05").column("BCS"),
  );
  expectClose(first, second, 0.1);
  // The late starters have the 100 changes that a bank needs before the first forecast.
  const known = recent.spreads.between(undefined, recent.spreads.dates.at(-1001));
  expect(known.column("JPM").filter(Number.isFinite).length).toBeGreaterThan(101);
  expect(recent.spreads.between("2023-03-15").column("CS")[0]).toBe(1266.59);
});
