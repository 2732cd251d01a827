import { describe, expect, test } from "vitest";
import { simulateSpreads } from "../../lib/datasets/simulated-spreads.js";
import { createPanel, fitMargins, logReturns, contagionStudy as paper } from "../../lib/index.js";
import { dateOfDay, dayNumber } from "../../lib/panel/dates.js";
import { gaussianFinding, tLinksFinding } from "../../lib/studies/bank-contagion/findings/fits.js";
import { paperFindings } from "../../lib/studies/bank-contagion/findings.js";
import { PUBLISHED } from "../../lib/studies/bank-contagion/published.js";
import { normals } from "../helpers.js";
import { expectEveryExhibitJudged, expectToFailWithoutDependence, shuffled } from "./verdicts.js";

const ROWS = 361;
/** A row a week, so that few rows reach from before the pandemic to the paper's last date. */
const dates = Array.from({ length: ROWS }, (_, t) => dateOfDay(dayNumber("2023-05-01") - 7 * (ROWS - 1 - t)));
const US = ["BAC", "GS", "JPM", "MS"];
const EUROPE = ["BCS", "CS", "ISP", "UBS", "UCG"];
const groups = Object.fromEntries([...US.map((bank) => [bank, "US"]), ...EUROPE.map((bank) => [bank, "Europe"])]);

const panelOf = (names, of, rows = dates) =>
  createPanel({ dates: rows, columns: Object.fromEntries(names.map((name, j) => [name, of(name, j)])) });

/** A common factor, one for each region, and a shock that two US banks share. */
function dependentChanges() {
  const [common, us, europe, pair, ...own] = Array.from({ length: 13 }, (_, k) => normals(ROWS, k + 1));
  return panelOf([...US, ...EUROPE], (name, j) => {
    const [region, loading] = groups[name] === "US" ? [us, 1.5] : [europe, [0.3, 2][j % 2]];
    return common.map((f, t) => 0.02 * (1.5 * f + loading * region[t] + (j < 2 ? 0.6 * pair[t] : 0) + 0.6 * own[j][t]));
  });
}

/** The spreads drift up, so that they are often near their thresholds. */
function sampleOf(changes, regions = {}) {
  const spreads = panelOf(changes.names, (name) => {
    let level = 50;
    return changes.column(name).map((change) => {
      level *= Math.exp(0.002 + change);
      return level;
    });
  });
  return { spreads, groups: regions, fullNames: {}, isAbridged: true };
}

const settings = paper.settings({ families: ["independence", "gaussian"], holdOut: 179, paths: 200 });
const options = { margins: { innovations: "normal" } };

/** Gaussian links make the Gaussian benchmarks twins of the structures, so only the full one takes part. */
async function findingsOn(changes) {
  const [main, us, european] = [
    sampleOf(changes, groups),
    ...[US, EUROPE].map((banks) => sampleOf(changes.select(banks))),
  ];
  const data = { main, european, events: [], isReplication: true };
  const margins = await fitMargins(paper.logChanges(main), options.margins);
  const inSample = await paper.compareInSample(main, margins, settings, {
    models: ["full-gaussian", "one-factor", "bi-factor", "factor-vine"],
    subsamples: 2,
  });
  const rivals = { models: ["one-factor", "factor-vine"], subsamples: 1 };
  const comparison = await paper.compareOutOfSample(main, settings, options);
  return paperFindings({
    ...{ data, settings, margins, inSample, comparison },
    distress: await paper.forecastDistress({ data, comparison }, { ...settings, paths: 2000 }, options),
    channels: await paper.contagionChannels(data, settings, options),
    further: await paper.furtherFits({ ...data, isReplication: false }, settings, options),
    appendix: { margins, inSample: await paper.compareInSample(us, margins, settings, rivals) },
  });
}

describe("the paper's verdicts", async () => {
  const changes = dependentChanges();
  const [dependent, independent] = [await findingsOn(changes), await findingsOn(shuffled(changes))];

  test("name every exhibit", () => {
    expectEveryExhibitJudged(dependent, { tables: 8, figures: 10 });
  });

  test("fail on shuffled changes", () => {
    expectToFailWithoutDependence(independent, 30);
  });

  test.each([
    "Correlations are higher within regions than across",
    "Lowest BIC: All banks",
    "Lowest BIC in each subsample: Europe",
    "Lowest BIC in higher dimensions",
    "Best copula log score, 2019 to 2023: US",
    "Best copula log score, 2019 to 2023: All banks",
    "Best conditional likelihood, 2019 to 2023: Europe",
    "Best variogram, 2019 to 2023: US",
    "The JPD of one bank or more, at its peak in the pandemic",
    "The JPD of all banks at once, at its peak in the pandemic",
    "The JPD of all banks at once, at its peak in 2022",
  ])("hold with the same settings before the shuffle: %s", (claim) => {
    expect(dependent.find((finding) => finding.claim === claim).holds).toBe(true);
  });
});

test("Student t links and the Gaussians' defeat are found with tail dependence, and not in shuffled data", async () => {
  const spec = {
    label: "cds",
    groups: { A: "US", B: "US", C: "US", D: "Europe", E: "Europe", F: "Europe" },
    from: "2012-01-02",
    to: "2015-12-31",
    crisis: "2013-09-02",
  };
  const spreads = simulateSpreads(1, spec).spreads.select(["A", "B", "C"]);
  const main = { spreads, groups: {}, fullNames: {} };
  const margins = await fitMargins(logReturns(spreads), { innovations: "t" });
  const chosen = paper.settings({ families: ["independence", "gaussian", "t"] });
  const verdictsOn = async (uniforms) => {
    const options = { models: ["full-gaussian", "one-factor"], subsamples: 1 };
    const inSample = await paper.compareInSample(main, { ...margins, uniforms }, chosen, options);
    return [gaussianFinding(inSample), tLinksFinding(inSample, "")].map(({ holds }) => holds);
  };
  expect(await verdictsOn(margins.uniforms)).toEqual([true, true]);
  expect(await verdictsOn(shuffled(margins.uniforms))).toEqual([false, false]);
});

test("the paper's Tables 5 and 6 have shares above the bank's own, which squared correlations cannot give", () => {
  for (const values of [PUBLISHED.connectedness.oneFactor, PUBLISHED.connectedness.factorVine]) {
    expect(values.some((row, i) => Math.max(...row) > row[i])).toBe(true);
    // As covariances they imply correlations, all below 1.
    const squares = values.flatMap((row, i) =>
      row.slice(0, i).map((share, j) => (share * values[j][i]) / (row[i] * values[j][j])),
    );
    expect(Math.max(...squares)).toBeLessThan(1);
  }
});
