import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tableToText } from "../lib/exhibits/tables/text.js";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { studyNamed } from "../lib/studies/registry.js";
import { attempt, withSettings } from "../scripts/notebook.mjs";

const folder = join(PACKAGE_ROOT, "notebooks");
const CHART = "application/vnd.plotly.v1+json";
const outputsOf = ({ cells }) => cells.flatMap((cell) => cell.outputs ?? []);

describe.each(readdirSync(folder).filter((name) => name.endsWith(".ipynb")))("%s", (name) => {
  const json = readFileSync(join(folder, name), "utf8");
  const stored = JSON.parse(json);

  test("is stored small, run on real data, with pictures only", () => {
    expect(Buffer.byteLength(json)).toBeLessThan(3e6);
    expect([CHART, "SIMULATED DATA", PACKAGE_ROOT].filter((text) => json.includes(text))).toEqual([]);
    expect(outputsOf(stored).some((output) => output.data?.["image/png"])).toBe(true);
  });

  test("runs in the kernel, and shows the same charts and tables as the command line", async () => {
    const { study, testSettings } = stored.metadata.sysrisk;
    // The kernel has two threads and this process one, which must make no difference.
    // A study's own tests draw its pictures, so only the tour draws them here.
    const variables = { SYSRISK_THREADS: "2", SYSRISK_LIVE_CHARTS: study ? "1" : "" };
    const [{ executed, failure }, { sections }] = await Promise.all([
      attempt(withSettings(stored, testSettings), folder, undefined, variables),
      study ? studyNamed(study).replicate(testSettings, {}) : { sections: [] },
    ]);
    expect(failure).toBeUndefined();
    const shown = outputsOf(executed).flatMap((output) => output.data ?? []);
    expect(shown.some((data) => data[CHART])).toBe(true);
    if (!study) expect(shown.find((data) => data[CHART])["image/png"]).toMatch(/^iVBOR/);
    const texts = shown.map((data) => [data["text/plain"]].flat().join(""));
    for (const exhibit of sections.flatMap((section) => section.exhibits)) {
      if (exhibit.kind === "table") {
        // A fit that is displayed also lists its notes, which a report keeps for its appendix.
        const text = texts.find((one) => one.includes(`${exhibit.title}\n`))?.replace(/^Note: .*\n/gm, "");
        expect(text, exhibit.id).toBe(tableToText(exhibit));
      } else {
        const data = shown[texts.findIndex((text) => text.split("\n").includes(exhibit.title))];
        expect(data?.[CHART].data, exhibit.id).toEqual(JSON.parse(JSON.stringify(exhibit.data)));
      }
    }
  }, 400_000);
});
