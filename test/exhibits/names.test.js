import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { JSDOM } from "jsdom";
import { describe, expect, test } from "vitest";
import { arrowNetwork } from "../../lib/exhibits/charts/arrow-network.js";
import { datedPanes } from "../../lib/exhibits/charts/dated-panes.js";
import { textWidth } from "../../lib/exhibits/charts/font.js";
import { heatMap } from "../../lib/exhibits/charts/heat-map.js";
import { shortNames } from "../../lib/exhibits/charts/names.js";
import { networkChart } from "../../lib/exhibits/charts/network-chart.js";
import { svgToPng } from "../../lib/exhibits/charts/png.js";
import { figureToSvg } from "../../lib/exhibits/charts/render.js";
import { timeChart } from "../../lib/exhibits/charts/time-chart.js";
import { xyChart } from "../../lib/exhibits/charts/xy-chart.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { sysrisk, tempFolder, weekdays } from "../helpers.js";

const AWKWARD = ["constructor", "2", "__proto__", "0", "toString", "1"];
/** Each is exactly as wide as its awkward twin, so that the two pictures must be the same. */
const PLAIN = ["cnostructor", "£", "__porto__", "¥", "toStirng", "¢"];

const caption = { title: "A chart", basis: [] };
const dates = weekdays(3);
const square = (names) => ({ names, values: names.map((_, i) => names.map((_, j) => (i === j ? 0 : (i + j) / 10))) });
const lines = (names) => names.map((name, k) => ({ name, dates, values: [k, k + 1, 2 * k] }));
const CHARTS = {
  bars: (x) =>
    xyChart({ ...caption, yUnit: "", panes: [{ series: [{ name: "a", x, y: [6, 5, 4, 3, 2, 1], style: "bars" }] }] }),
  points: (x) =>
    xyChart({ ...caption, yUnit: "", panes: [{ series: x.map((name, k) => ({ name, x: [name], y: [k] })) }] }),
  "heat map": (names) => heatMap({ ...caption, panes: [{ matrix: square(names) }] }),
  lines: (names) => timeChart({ ...caption, panes: [{ unit: "", lines: lines(names) }] }),
  "dated panes": (names) =>
    datedPanes({ ...caption, dates, legend: names, panes: [{ title: "a", unit: "", series: lines(names) }] }),
  network: (names) =>
    networkChart({
      ...caption,
      panes: [{ network: square(names) }],
      groups: Object.fromEntries(names.map((name) => [name, name])),
    }),
  arrows: (names) =>
    arrowNetwork({
      ...caption,
      groups: names,
      nodes: names.map((name, k) => ({
        name,
        group: name,
        size: k + 1,
        arrows: k ? [{ to: names[0], weight: 1 }] : [],
      })),
    }),
};

test.each(Object.keys(CHARTS))("%s: names that JavaScript or Plotly would misread are drawn as any others", (kind) => {
  const [awkward, plain] = [AWKWARD, PLAIN].map((names) => figureToSvg(CHARTS[kind](names)));
  for (const name of PLAIN) expect(plain).toContain(`>${name}<`);
  const renamed = PLAIN.reduce((svg, name, k) => svg.replaceAll(`>${name}<`, `>${AWKWARD[k]}<`), plain);
  expect(awkward.split("><")).toEqual(renamed.split("><"));
});

test("long names that begin alike are shortened to labels that fit, and differ", () => {
  const words = fc.constantFrom("Banco", "Comercial", "Popular", "di", "Milano", "Sondrio", "A", "B", "中国", "银行");
  const name = fc.array(words, { maxLength: 4 }).map((rest) => ["Banca Cooperativa", ...rest].join(" "));
  const property = fc.property(fc.uniqueArray(name, { minLength: 2, maxLength: 12 }), (names) => {
    const labels = names.map(shortNames(names, 66, 11));
    expect(new Set(labels).size).toBe(names.length);
    expect(Math.max(...labels.map((label) => textWidth(label, 11)))).toBeLessThanOrEqual(66);
  });
  fc.assert(property, { numRuns: 40 });
});

test("both firms of a pair stay in sight", () => {
  const pairs = ["Banca Popolare di Sondrio–Banca Popolare di Milano", "Banca Popolare di Milano–UniCredit"];
  expect(pairs.map(shortNames(pairs, 150, 11))).toEqual([
    expect.stringMatching(/Sondrio–.*Milano$/),
    expect.stringMatching(/Milano–UniCredit$/),
  ]);
});

describe("the monitor on names.csv", () => {
  test("puts each firm's figure on its own bar, and draws Chinese or says that it cannot", async () => {
    const [out, data] = [tempFolder(), join(PACKAGE_ROOT, "test/fixtures/inputs/names.csv")];
    const { code, stderr } = await sysrisk(["run", "monitor", "--data", data, "--out", out, "--threads", "1"]);
    expect(code, stderr).toBe(0);
    const read = (name) => readFileSync(join(out, name));
    const [header, ...rows] = parse(read("firms.csv"), { bom: true });
    const column = header.findIndex((heading) => heading.startsWith("Share of"));
    const { document } = new JSDOM(read("firms-chart.svg"), { contentType: "image/svg+xml" }).window;
    const numbersIn = (element, attribute) =>
      element
        .getAttribute(attribute)
        .match(/-?[\d.]+/g)
        .map(Number);
    const pane = document.querySelector(".subplot.xy");
    const [offset] = numbersIn(pane.querySelector(".barlayer").closest("[transform]"), "transform");
    const bars = [...pane.querySelectorAll(".barlayer .point path")].map((path) => {
      const [left, bottom, top, right] = numbersIn(path, "d");
      return { centre: offset + (left + right) / 2, height: bottom - top };
    });
    const heights = new Map(
      [...pane.querySelectorAll(".xtick text")].map((tick) => {
        const [centre] = numbersIn(tick, "transform");
        return [tick.textContent, bars.find((bar) => Math.abs(bar.centre - centre) < 1)?.height];
      }),
    );
    const scales = rows.map((row) => heights.get(row[0].replace(/^'/, "")) / row[column]);
    expect(scales).toHaveLength(10);
    for (const scale of scales) expect(scale / scales[0]).toBeCloseTo(1, 3);

    const { illegible } = svgToPng(String(read("firms-chart.svg")), 0.1);
    expect([[], ["中国工商银行"]]).toContainEqual(illegible);
    expect(/font is missing for "中国工商银行"/.test(stderr)).toBe(illegible.length > 0);
  });
});
