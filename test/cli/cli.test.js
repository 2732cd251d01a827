import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulateMarkets } from "../../lib/datasets/simulated-markets.js";
import { readResults } from "../../lib/index.js";
import { persistent, sysrisk, tempFile, tempFolder, weekdays } from "../helpers.js";

function csv(dates, columns) {
  const rows = dates.map((date, t) => [date, ...Object.values(columns).map((values) => values[t])]);
  return tempFile("data.csv", [["Date", ...Object.keys(columns)], ...rows].join("\n"));
}

const QUICK = ["window=100", "otherWindows=[]", "lags=1", 'families=["gaussian","joe"]'].flatMap((change) => [
  "--set",
  change,
]);
const run = (out, ...args) => sysrisk(["run", "stress-index", "--out", out, ...QUICK, ...args]);
const snapshot = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]);
const four = csv(
  weekdays(300),
  Object.fromEntries(["<b>x</b>", "=1+1", "A&B_50%", "../d"].map((name, i) => [name, persistent(300, i)])),
);

test("inspect prints what was read, as a table or as JSON", async () => {
  const path = tempFile("p.csv", "Date;A\n13/01/2020;1,5\n14/01/2020;NA\n");
  expect(JSON.parse((await sysrisk(["inspect", path, "--json"])).stdout)).toEqual({
    dates: ["2020-01-13", "2020-01-14"],
    columns: { A: [1.5, null] },
    notes: ["p.csv: dates read as day, month, year.", "p.csv: numbers read with a decimal comma."],
  });
  expect((await sysrisk(["inspect", path])).stdout).toMatch(/A +2020-01-13 +2020-01-13 +1 /);
});

test("run takes any markets; a failed run leaves the earlier one whole; a new one clears only its own files", async () => {
  const out = tempFolder();
  tempFile("my-notes.csv", "mine", out);
  expect(await run(out, "--data", four, "--format", "xlsx,docx")).toMatchObject({ code: 0 });
  const written = ["figure-3-1.svg", "figure-3-2.svg", "report.html", "series.csv", "results.xlsx", "report.docx"];
  expect(readdirSync(out)).toEqual(expect.arrayContaining(written));
  const before = snapshot(out);

  const failed = await run(out, "--data", four, "--groups", tempFile("g.csv", "name,group\nA&B_5%,all\n"));
  expect([failed.code, failed.stderr]).toEqual([
    1,
    'sysrisk: g.csv, line 2: "A&B_5%" is not in the data. The nearest is "A&B_50%".\n',
  ]);
  expect((await run(out, "--data", four, "--set", "window=299")).stderr).toMatch(/1 usable observation.*at least 19/);
  expect((await run(out, "--data", four, "--format", "pdf")).stderr).toMatch(/Write xlsx, docx or xlsx,docx/);
  expect(snapshot(out)).toEqual(before);

  const single = await run(out, "--data", four, "--groups", tempFile("g.csv", "=1+1,all\nA&B_50%,all\n"));
  expect([single.code, single.stderr]).toEqual([0, expect.stringContaining('Left out "<b>x</b>", "../d"')]);
  expect(readdirSync(out).filter((name) => /^(figure-3|my-)|\.(xlsx|docx)$/.test(name))).toEqual(["my-notes.csv"]);
});

test("raw prices and spreads give the paper's recipe, by their names or by a groups file", async () => {
  const markets = simulateMarkets(3).between("2004-01-01", "2006-06-30");
  const data = csv(
    markets.dates,
    Object.fromEntries(markets.names.slice(0, 6).map((name) => [name, markets.column(name)])),
  );
  const recipe = [
    "banks,banking,beta,stocks",
    "ted,banking",
    "term,banking,inverted",
    "credit,securities",
    "stocks,securities,loss",
    "stocks,securities,volatility",
    "currency,forex,volatility",
  ];
  const weights = ["--weights", tempFile("w.csv", "banking,2\nsecurities,1\nforex,1\n")];
  const [byName, byFile] = [tempFolder(), tempFolder()];
  await run(byName, "--data", data, ...weights);
  await run(
    byFile,
    "--data",
    data,
    ...weights,
    "--groups",
    tempFile("g.csv", recipe.join("\n")),
    "--set",
    'combine={"securities":"sum"}',
  );
  const [first, second] = await Promise.all([byName, byFile].map((out) => readResults(join(out, "results.json"))));
  expect(second.series).toEqual(first.series);
  expect([first.series.fssi.values.length, first.settings.weights.banking, first.tables.findings]).toEqual([
    markets.dates.length - 360,
    2,
    undefined,
  ]);
});

test.each([
  [["replicate", "stress"], /nearest is "stress-index"/],
  [["replicate", "stress-index", "--set", "windw=3"], /nearest is "window"/],
  [["replicate", "--out", four], /a file stands in its place/],
  [["data", "fetch", "fred"], /downloads are off/],
  [["data", "fetch", "fed"], /nearest is "fred"/],
])("%j fails with one clear line", async (args, message) => {
  const { code, stderr } = await sysrisk(args, { SYSRISK_DATA: "" });
  expect([code, stderr.trim().split("\n")]).toEqual([1, [expect.stringMatching(message)]]);
});

test("data list shows each set's state", async () => {
  const mirror = tempFolder();
  tempFile("ofr-fsi/fsi.csv", "edited", mirror);
  expect((await sysrisk(["data", "list"], { SYSRISK_DATA: mirror })).stdout).toMatch(
    /fred +absent[\s\S]*ofr-fsi +wrong in mirror/,
  );
});
