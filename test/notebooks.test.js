import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { tableToText } from "../lib/exhibits/tables/text.js";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { studyNamed } from "../lib/studies/registry.js";
import { execute, withSettings } from "../scripts/notebook.mjs";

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
    vi.stubEnv("SYSRISK_THREADS", "2");
    const running = execute(withSettings(stored, testSettings), folder);
    vi.unstubAllEnvs();
    const [executed, { sections }] = await Promise.all([
      running,
      study ? studyNamed(study).replicate(testSettings, {}) : { sections: [] },
    ]);
    const shown = outputsOf(executed).flatMap((output) => output.data ?? []);
    expect(shown.some((data) => data[CHART])).toBe(true);
    const texts = shown.map((data) => [data["text/plain"]].flat().join(""));
    for (const exhibit of sections.flatMap((section) => section.exhibits)) {
      if (exhibit.kind === "table") {
        // A fit that is displayed also lists its notes, which a report keeps for its appendix.
        const text = texts.find((one) => one.includes(`${exhibit.title}\n`))?.replace(/^Note: .*\n/gm, "");
        expect(text, exhibit.id).toBe(tableToText(exhibit));
      } else {
        const data = shown[texts.findIndex((text) => text.split("\n").includes(exhibit.title))];
        expect(data?.[CHART].data, exhibit.id).toEqual(JSON.parse(JSON.stringify(exhibit.data)));
        expect(data["image/png"]).toMatch(/^iVBOR/);
      }
    }
  }, 400_000);
});
