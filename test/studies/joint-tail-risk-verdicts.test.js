import { beforeAll, describe, expect, test } from "vitest";
import { createPanel, fitEquicorrelation, fitMargins, jointRiskStudy as paper } from "../../lib/index.js";
import { range } from "../../lib/numerics/vectors.js";
import { paperFindings } from "../../lib/studies/joint-tail-risk/findings.js";
import { independentRisk, peakOf, WAVES } from "../../lib/studies/joint-tail-risk/lines.js";
import { modelName } from "../../lib/studies/joint-tail-risk/models.js";
import { DEVIATIONS } from "../../lib/studies/joint-tail-risk/published.js";
import { dataFindings, scalingFindings, table1Findings } from "../../lib/studies/joint-tail-risk/verdicts/estimates.js";
import { expectClose, REAL_DATA } from "../helpers.js";
import { expectEveryExhibitJudged, expectToFailWithoutDependence, shuffled } from "./verdicts.js";

const TEN = Object.keys(DEVIATIONS);

test("independent defaults are binomial", () => {
  expectClose(independentRisk([0.1, 0.1, 0.1, 0.1], 3), 4 * 0.1 ** 3 * 0.9 + 0.1 ** 4, 1e-12);
});

describe.skipIf(!REAL_DATA)("on the paper's ten banks", () => {
  let margins;
  let samples;
  beforeAll(async () => {
    const settings = paper.settings({ firms: TEN, every: 78 });
    const data = await paper.loadData(settings);
    margins = await fitMargins(data.returns, { model: "ghst", leverage: true });
    samples = paper.samples(data, margins, settings);
  }, 200_000);

  test("Table D.1 and the one-block estimates are reproduced, with A only under the trace scaling", async () => {
    const sample = samples.small;
    const blocks = [await fitEquicorrelation(sample.uniforms, { scaling: "trace" })];
    const small = { sample, blocks, symmetric: [] };
    const scalings = await paper.compareScalings({ small, large: { ...small, blocks: [] } });
    const findings = [dataFindings(sample.data)[0], ...table1Findings(small), ...scalingFindings(scalings)];
    expect(findings.map(({ holds, reading }) => [holds, reading])).toEqual([
      [true, undefined],
      [true, undefined],
      [true, "inferred"],
      [false, "printed"],
    ]);

    const { sources } = await paper.compareProbabilities({ ...small, sample: samples.large }, margins);
    const years = sources.map(({ kind, history, fromEquity }) => [
      kind,
      ...[history, fromEquity].map((line) => peakOf(line).date < WAVES[1][0]),
    ]);
    expect(years, "whether joint risk peaks before 2010").toEqual([
      ["CDS", false, true],
      ["Merton", true, true],
    ]);
  }, 200_000);

  test("every exhibit has a verdict, and none on dependence survives shuffling the uniforms", async () => {
    // The default probabilities keep their dates. The large panel repeats the ten banks to reach its 54 firms.
    const widened = (panel) =>
      createPanel({
        dates: panel.dates,
        columns: Object.fromEntries(range(0, 54).map((i) => [`F${i}`, panel.column(TEN[i % 10])])),
      });
    const sample = {
      ...samples.small,
      returns: shuffled(samples.small.returns),
      uniforms: shuffled(samples.small.uniforms),
    };
    const ten = { sample, blocks: await paper.fitBlocks(sample), symmetric: [], ...(await paper.fitBenchmark(sample)) };
    const comparison = await paper.compareCorrelations(ten);
    const wide = {
      ...samples.large,
      uniforms: shuffled(widened(samples.large.uniforms), 2),
      probabilities: widened(samples.large.probabilities),
      groupings: [undefined],
      atLeast: 5,
      othersAtLeast: 5,
    };
    const all = {
      sample: wide,
      blocks: await paper.fitBlocks(wide),
      symmetric: await paper.fitBlocks(wide, { skewed: false }),
    };
    const [small, large] = await Promise.all(
      [ten, all].map(async (models) => ({ ...models, comparison, risks: await paper.riskLines(models) })),
    );
    const scalings = [small, large].flatMap(({ sample, blocks }) =>
      blocks.map((fit) => ({ sample, name: modelName(fit), trace: fit, information: fit })),
    );
    // Only the trace scaling is fitted here.
    const findings = paperFindings({ small, large, scalings }).filter(({ claim }) => !claim.includes("information"));

    expectEveryExhibitJudged(findings, {
      tables: 1,
      figures: 5,
      others: ["Table D.1", "Table D.2", "Figure E.1", "Figure F.1"],
    });
    expectToFailWithoutDependence(findings, 28);
    // The large panel has no DCC fit here, but would fail with one: independent defaults are as near as any model.
    const { found } = findings.find(({ claim }) => claim.startsWith("One block gives the large panel"));
    expect(found).toMatch(/; \d% for independent defaults/);
  }, 400_000);
});
