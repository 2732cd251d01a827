/** The tests that every notebook takes. Each has a file of its own, so that two run at once. */
import { expect, test } from "vitest";
import { tableToText } from "../../lib/exhibits/tables/text.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { studyNamed } from "../../lib/studies/registry.js";
import { attempt, withSettings } from "../../scripts/notebook.mjs";
import { tempFolder } from "../helpers.js";
import { callsIn } from "./calls.js";
import {
  CHART,
  FOLDER,
  joined,
  outputsOf,
  readNotebook,
  solutionsOf,
  tagged,
  textOf,
  withCopula,
  withOwnData,
  withSolutions,
} from "./cells.js";

const LONG = 400_000;

/** The headings under which code runs and shows nothing. */
function emptySections({ cells }) {
  const sections = [];
  for (const cell of cells) {
    const heading =
      cell.cell_type === "markdown" &&
      joined(cell.source)
        .match(/^## .*/gm)
        ?.at(-1);
    if (heading) sections.push({ heading, cells: [] });
    else if (cell.cell_type === "code") sections.at(-1)?.cells.push(cell);
  }
  return sections.filter((one) => one.cells.length > 0 && outputsOf(one).length === 0).map(({ heading }) => heading);
}

/** Runs it, and requires that no cell fails, no section is empty, and no sentence has a hole. */
async function run(notebook, folder, variables) {
  const { executed, failure } = await attempt(notebook, folder, undefined, { SYSRISK_LIVE_CHARTS: "1", ...variables });
  expect(failure).toBeUndefined();
  expect(emptySections(executed)).toEqual([]);
  const sentences = outputsOf(executed)
    .filter((output) => output.metadata?.said)
    .map(textOf);
  expect(sentences.length).toBeGreaterThan(0);
  expect(sentences.filter((text) => /NaN|undefined|Infinity|\[object |not available\)/.test(text))).toEqual([]);
  for (const cell of tagged(executed, "solution")) expect(outputsOf({ cells: [cell] }), cell.id).not.toEqual([]);
  return executed;
}

/** The lines of text and the labels of charts that match. */
const matching = (notebook, pattern) =>
  outputsOf(notebook)
    .flatMap((output) => [
      ...textOf(output).split("\n"),
      ...(JSON.stringify(output.data?.[CHART] ?? "").match(/"(?:[^"\\]|\\.)*"/g) ?? []),
    ])
    .filter((line) => pattern.test(line));

const headlineOf = (notebook) =>
  outputsOf({ cells: tagged(notebook, "headline") })
    .find(({ data }) => data?.[CHART])
    .data[CHART].data.map(({ x, y, z }) => [x, y, z]);

function expectExhibits(executed, exhibits) {
  const shown = outputsOf(executed).flatMap((output) => output.data ?? []);
  const texts = shown.map((data) => joined(data["text/plain"]));
  for (const exhibit of exhibits) {
    if (exhibit.kind === "table") {
      // A fit that is displayed also lists its notes, which a report keeps for its appendix.
      const text = texts.find((one) => one.includes(`${exhibit.title}\n`))?.replace(/^Note: .*\n/gm, "");
      expect(text, exhibit.id).toBe(tableToText(exhibit));
    } else {
      const data = shown[texts.findIndex((text) => text.split("\n").includes(exhibit.title))];
      expect(data?.[CHART].data, exhibit.id).toEqual(JSON.parse(JSON.stringify(exhibit.data)));
    }
  }
}

/**
 * `ownData` has `write(folder)`, which writes the files that the notebook's text reads in place of its data, the
 * `settings` that make that run quick, and `absent`, a pattern of what belongs to the example alone.
 * `otherCopula` has the `line` that takes the place of the fit, and `absent`, a pattern that names the model it replaces.
 */
export function testNotebook({ name, ownData, otherCopula }) {
  const stored = readNotebook(name);
  const { study, testSettings } = stored.metadata.sysrisk;
  const quick = withSettings(stored, testSettings);
  let unchanged;
  // The kernel has two threads and this process one, which must make no difference.
  // A study's own tests draw its pictures, so only the tour draws them here.
  const runUnchanged = () =>
    (unchanged ??= run(withSolutions(quick), FOLDER, { SYSRISK_THREADS: "2", SYSRISK_LIVE_CHARTS: study ? "1" : "" }));

  test("is stored small, run on real data, with a picture of each chart and no interactive one", () => {
    const json = `${JSON.stringify(stored, null, 1)}\n`;
    expect(Buffer.byteLength(json)).toBeLessThan(3e6);
    expect([CHART, "SIMULATED DATA", PACKAGE_ROOT].filter((text) => json.includes(text))).toEqual([]);
    const charts = outputsOf(stored).filter(({ metadata }) => metadata?.["image/png"]);
    expect(charts.length).toBeGreaterThan(0);
    for (const { data } of charts) expect(joined(data["image/png"])).toMatch(/^iVBOR/);
  });

  test("has two or three exercises, and at least two thirds of its computations call general functions", () => {
    expect([2, 3]).toContain(solutionsOf(stored).filter(Boolean).length);
    const { general, study: own } = callsIn(stored);
    expect(general.computing).toBeGreaterThanOrEqual(Math.max(1, 2 * own.computing));
  });

  test("runs with its solutions, and shows the same charts and tables as the command line", {
    timeout: LONG,
  }, async () => {
    const [executed, { sections }] = await Promise.all([
      runUnchanged(),
      study ? studyNamed(study).replicate(testSettings, {}) : { sections: [] },
    ]);
    const chart = outputsOf(executed).find(({ data }) => data?.[CHART]);
    expect(chart).toBeDefined();
    if (!study) expect(chart.data["image/png"]).toMatch(/^iVBOR/);
    expectExhibits(
      executed,
      sections.flatMap((section) => section.exhibits),
    );
  });

  if (ownData)
    test("runs on other data when one cell is changed, and says nothing of the example", {
      timeout: LONG,
    }, async () => {
      const folder = tempFolder();
      await ownData.write(folder);
      const executed = await run(withSolutions(withSettings(withOwnData(stored), ownData.settings ?? {})), folder);
      expect(matching(executed, ownData.absent)).toEqual([]);
      expect(matching(stored, ownData.absent)).not.toEqual([]);
    });

  if (otherCopula)
    test("runs with another copula when one line is changed, and shows that model", { timeout: LONG }, async () => {
      const executed = await run(withCopula(quick, otherCopula.line), FOLDER);
      const before = await runUnchanged();
      expect(matching(executed, otherCopula.absent)).toEqual([]);
      expect(matching(before, otherCopula.absent)).not.toEqual([]);
      expect(headlineOf(executed)).not.toEqual(headlineOf(before));
    });
}
