import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { simulateRegions } from "../../lib/datasets/simulated-regions.js";
import { exhibitOf } from "../../lib/exhibits/display.js";
import { tableToHtml } from "../../lib/exhibits/tables/html.js";
import { textOf } from "../../lib/exhibits/tables/table.js";
import {
  createPanel,
  forecastHistory,
  jointForecast,
  spilloverStudy as paper,
  spilloverIndices,
} from "../../lib/index.js";
import { mean, sum } from "../../lib/numerics/vectors.js";
import { withHistory } from "../../lib/panel/panel.js";
import { studyNamed } from "../../lib/studies/registry.js";
import { resultsToJson } from "../../lib/studies/results.js";
import { paperFindings } from "../../lib/studies/tail-spillovers/findings.js";
import { expectClose, REAL_DATA, tempFile } from "../helpers.js";
import { analysisAt, marginsOfFew, withEuroAreaDoubled } from "./spillover-analyses.js";
import { expectEveryExhibitJudged, expectToFailWithoutDependence } from "./verdicts.js";

const exhibitsOf = (output) => output.sections.flatMap((section) => section.exhibits);

describe.skipIf(!REAL_DATA)("the real data", () => {
  let data;
  beforeAll(async () => {
    data = await paper.loadData(paper.settings());
  }, 120_000);

  test("are 169 firms in five regions, and 28 for the paper's period", () => {
    expect(paper.table1(data.main).rows.at(-1).map(textOf)).toEqual(["All", "11", "100", "32", "18", "8"]);
    expect(data.main.returns.names.flatMap(data.main.returns.column).every(Number.isFinite)).toBe(true);
    const { returns } = data.long;
    expect([returns.names.length, returns.dates[0], returns.dates.at(-1)]).toEqual([28, "2006-01-04", "2024-02-14"]);
    expect(returns.dates[returns.column("Credit Suisse Group").findLastIndex(Number.isFinite)]).toBe("2023-06-14");
  });

  test("a US week is the sum of its days' log returns, and two sources agree on a European bank", () => {
    const file = `${REAL_DATA}/frm-us100-daily/100_firms_returns_and_scaled_macro_2016-11-15.csv`;
    const days = readFileSync(file, "utf8").split("\n").slice(2, 7);
    expectClose(data.main.returns.column("WFC")[0], sum(days.map((line) => Number(line.split(",")[1]))), 1e-10);
    const [large, long] = [data.main, data.long].map(({ returns }) => returns.between("2008-09-01", "2008-11-30"));
    expectClose(large.column("BNP.FP"), long.column("BNP Paribas"), 0, 1e-3);
  });

  describe("the verdicts, on the real margins", () => {
    let analyses, independent, dependent;
    beforeAll(async () => {
      const panels = await marginsOfFew(data);
      analyses = [await analysisAt(panels, false), await analysisAt(panels, true)];
      [independent, dependent] = analyses.map(paperFindings);
    });

    test("cover every exhibit of the paper", () => {
      const others = Array.from({ length: 15 }, (_, k) => `Chart ${k + 1}`);
      expectEveryExhibitJudged(independent, { tables: 2, figures: 4, others });
    });

    test("all fail if the firms are independent", () => expectToFailWithoutDependence(independent, 36));

    test("and not for want of firms or weeks, since the same run with dependence reproduces each kind", () => {
      const held = dependent.filter(({ holds }) => holds).map(({ claim }) => claim);
      const kinds = [
        /as a share of its firms, gross/,
        /as a share of its firms, net/,
        /^Date .* United States, gross/,
        /^Date .* long panel, gross/,
        /^Date .* long panel, net/,
        /Brexit vote, gross/,
        /Brexit vote, net/,
        /FSI, with Europe as one/,
        /FIJD, with Europe as one/,
        /Canadian scenario, September 2008/,
        /Canadian scenario, February to June 2020/,
        /lowest mean FIJD$/,
        /lowest mean FIJD since 2010/,
      ];
      expect(kinds.filter((kind) => !held.some((claim) => kind.test(claim)))).toEqual([]);
    });

    test("count a more volatile FSI only where there are spillovers", () => {
      const verdicts = analyses.map((analysis) =>
        paperFindings(withEuroAreaDoubled(analysis))
          .filter(({ claim }) => claim.startsWith("Weekly changes"))
          .map(({ holds }) => holds),
      );
      expect(verdicts.map(String)).toEqual(["false,false", "true,true"]);
    });

    test("do not call an index rejected at 1% on too few replications", () => {
      const { holds, untested } = dependent.find(({ exhibits }) => exhibits.includes("Chart 1"));
      expect([holds, untested]).toEqual([undefined, expect.stringContaining("needs 99 replications")]);
    });
  });
});

describe("the user's own files", () => {
  const names = ["<b>x</b>", "A&B_50%", "c", "d", "=1+1", "f", "g"];
  const regions = Object.fromEntries(names.map((name, j) => [name, j < 4 ? "North" : "South"]));
  const { capitalisations: levels, truth } = simulateRegions("prices", 3, regions, "2011-01-05", "2014-12-31");
  // One firm lists late, and another is delisted.
  const gaps = { d: (t) => t < 20, g: (t) => t > 190 };
  const columns = Object.fromEntries(
    names.map((name) => [name, levels.column(name).map((price, t) => (gaps[name]?.(t) ? NaN : price))]),
  );
  const prices = withHistory(createPanel({ dates: levels.dates, columns }), { sources: levels.sources });
  const changes = { replications: 2, scenario: ["c", "f"], events: [{ date: "2013-04-03", label: "Our own event" }] };
  const weights = Object.fromEntries(names.map((name, j) => [name, 1 + j]));
  let output;
  beforeAll(async () => {
    const groups = tempFile(
      "groups.csv",
      `firm,region,subsector\n${names.map((name, j) => `${name},${regions[name]},${j % 2 ? "Bank" : "Insurer"}`).join("\n")}`,
    );
    const sizes = tempFile("weights.csv", names.map((name) => `${name},${weights[name]}`).join("\n"));
    output = await studyNamed("tail-spillovers").run({ data: prices, groups, weights: sizes }, changes, {});
  }, 300_000);

  test("simulated prices are marked on every exhibit but the drawings of the copula, which show no data", () => {
    const unmarked = output.sections
      .flatMap(({ exhibits }) => exhibits)
      .filter(
        (exhibit) =>
          !(exhibit.kind === "table" ? tableToHtml(exhibit) : JSON.stringify(exhibit.layout)).includes("SIMULATED"),
      );
    expect(unmarked.map(({ id }) => id).filter((id) => !/^figure-(1|2a|2b)$/.test(id))).toEqual([]);
  });

  test("give a series for each pair of regions, with null where no scenario is feasible", () => {
    const { series, estimates, warnings } = JSON.parse(resultsToJson(output, []));
    for (const name of ["fsi/North/South", "fijd/South/North"]) {
      const { dates, values } = series[name];
      expect(values.map((value) => value === null)).toEqual(
        estimates.scenarios[name].map((scenario) => scenario === null),
      );
      expect(values.includes(null)).toBe(true);
      const [{ from, to }] = truth.crises;
      const crisis = values.filter((_, t) => dates[t] > from && dates[t] < to).slice(4);
      expect(crisis.every((value) => (name.startsWith("fsi") ? value > 0 : value < 0))).toBe(true);
    }
    expect(warnings.some((warning) => warning.includes('leaves out "g"'))).toBe(true);
  });

  test("give the paper's exhibits, with names as text and the user's subsectors", () => {
    const exhibits = exhibitsOf(output);
    const ids = exhibits.map(({ id }) => id);
    expect(new Set(ids).size).toBe(ids.length);
    expect(ids).toEqual(
      expect.arrayContaining([
        "table-1",
        "figure-3",
        "figure-4",
        "chart-1",
        "chart-2",
        "chart-8",
        "chart-14",
        "chart-15",
        "named-scenario",
      ]),
    );
    expect(ids).not.toContain("findings");
    expect(exhibits.find(({ id }) => id === "table-1").rows.map(([name]) => name)).toEqual(["Insurer", "Bank", "All"]);
    expect(
      JSON.stringify(exhibits.filter(({ kind }) => kind === "figure").map(({ data, layout }) => [data, layout])),
    ).not.toContain("<b>x</b>");
  });

  test("get the user's events, and no word of the paper's data or readings", () => {
    const byId = Object.fromEntries(exhibitsOf(output).map((exhibit) => [exhibit.id, JSON.stringify(exhibit)]));
    for (const id of ["chart-2-gross", "chart-2", "chart-8", "named-scenario"])
      expect(byId[id]).toContain("Our own event");
    expect(Object.values(byId).join()).not.toMatch(/US downgrade|(inferred|printed) reading|section 4\.1|Europe/);
  });

  test("have a gross FSI above the net one, by the same number of firms whatever the scenario", () => {
    const [gross, net, namedGross, namedNet] = ["North", "named"].flatMap((from) =>
      ["grossFsi", "fsi"].map((form) => output.series[0].column(`${form}/${from}/South`)),
    );
    const weeks = [...net.keys()].filter((t) => Number.isFinite(net[t] + namedNet[t]));
    const usual = weeks.map((t) => gross[t] - net[t]);
    expect([weeks.length > 30, Math.min(...usual) > 0]).toEqual([true, true]);
    expectClose(
      usual,
      weeks.map((t) => namedGross[t] - namedNet[t]),
      1e-9,
      1e-12,
    );
  });

  test("have contributions per firm that add up to their region's", () => {
    const { series, estimates } = JSON.parse(resultsToJson(output, []));
    const north = names.slice(0, 4).map((name) => estimates.contributions[name]);
    expectClose(sum(north.map(({ fijd }) => fijd)), 1, 1e-12);
    // The firm that lists late has its mean over fewer weeks.
    expectClose(sum(north.map(({ fsi }) => fsi)), mean(series["fsi/South/North"].values.filter(Number.isFinite)), 0.05);
    const { rows } = exhibitsOf(output).find(({ id }) => id === "vulnerability-per-firm");
    const [all, perFirm] = [rows[0], rows[2]].map((row) => row.slice(2).map(({ value }) => value));
    // Each firm of the North has three others at home and three in the South, in all but a few weeks.
    expectClose(
      perFirm,
      all.map((share) => share / 3),
      0.08,
    );
  });

  test("the quadrature agrees with draws from the fitted skewed-t copula", () => {
    const gaps = exhibitsOf(output)
      .find(({ id }) => id === "simulation-check")
      .rows.map((row) => Math.abs(row.at(-1).value));
    expect(gaps.length).toBeGreaterThan(8);
    expect(Math.max(...gaps)).toBeLessThan(3);
  });

  test("a history's last date is the forecast, and an earlier one uses the next row's loadings", async () => {
    const settings = paper.settings();
    const { main } = paper.ownData(prices.select(names.slice(0, 3)));
    const { margins, fit, forecasts, history } = await paper.analyseSample(main, settings);
    const row = main.returns.dates.indexOf(forecasts[120].date) + 1;
    expect(forecasts[120].copula.factorLinks.links[2].parameters[0]).toBe(fit.loadings.c[row]);
    expect(forecasts[120].margin("c").volatility).toBe(margins.fits.c.volatilities[row]);
    expect(forecasts.at(-1).margin("c").volatility).toBe(jointForecast(margins, fit).margin("c").volatility);
    expect(() => forecastHistory(margins, fit, { from: "2030-01-01" })).toThrow(/No forecast lies/);

    const indices = await spilloverIndices(forecasts[120], {
      thresholds: paper.measureOptions(main, settings).thresholds,
    });
    expectClose(history.series.column("fijd/All/All")[120], indices.pairs[0].fijd.fijd.value, 1e-4);
    expect(exhibitOf(indices).rows[0][5]).toBe(indices.pairs[0].fijd.firms.join(", "));
  }, 120_000);

  test.each([
    [() => paper.ownData(prices, { groups: { c: "North" } }), /groups leave out/],
    [() => paper.ownData(prices, { groups: { ...regions, cc: "North" } }), /nearest is "c"/],
    [() => paper.ownData(prices, { input: "returns" }), /look like prices/],
    [() => paper.settings({ threshold: -10 }), /negative decimal return/],
    [() => paper.settings({ events: ["2020-03-11"] }), /events must be a list/],
    [() => paper.settings({ alfa: 0.1 }), /nearest is "alpha"/],
  ])("bad input %# is refused by its cause", (call, message) => {
    expect(call).toThrow(message);
  });
});
