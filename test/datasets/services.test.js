import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { loadEcb, loadFred, readPanel } from "../../lib/index.js";
import { tempFolder } from "../helpers.js";
import { startServer, withoutProxies } from "./loopback.js";

let cache;
withoutProxies();
beforeEach(() => {
  cache = tempFolder();
  vi.stubEnv("SYSRISK_OFFLINE", "");
  vi.stubEnv("SYSRISK_CACHE", cache);
  vi.stubEnv("FRED_API_KEY", undefined);
});

/** Serves each text at its path, a list as a status and a text, and 404 elsewhere. */
async function serving(pages) {
  const asked = [];
  const { host } = await startServer([
    (response, { url }) => {
      asked.push(url);
      const page = pages[url] ?? [404, "<!DOCTYPE html>Not found"];
      const [status, body, headers] = Array.isArray(page) ? page : [200, page];
      response.writeHead(status, headers).end(body);
    },
  ]);
  return { server: `http://${host}`, host, asked };
}

const cachedFiles = () =>
  readdirSync(cache, { recursive: true })
    .filter((name) => name.endsWith(".json"))
    .map((name) => join(cache, name));
const age = () => {
  for (const path of cachedFiles())
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), retrieved: "2024-03-01T09:00:00Z" }));
};

describe("readPanel", () => {
  const CSV = "Date;A;B\n02.01.2020;1,5;2\n13.01.2020;2,5;3\n";

  test("reads an address as it reads a file, follows a redirect, and keeps the query to itself", async () => {
    const { server } = await serving({ "/my%20banks.csv?token=secret": [302, "", { location: "/b" }], "/b": CSV });
    const panel = await readPanel(`${server}/my banks.csv?token=secret`, { columns: ["A"] });
    expect([panel.column("A"), panel.sources[0].name]).toEqual([[1.5, 2.5], "my banks.csv"]);
    expect(JSON.stringify(panel)).not.toContain("secret");
  });

  test("opens an archive whatever its address ends in", async () => {
    const { server } = await serving({ "/get?id=1": zipSync({ "prices.csv": strToU8(CSV) }) });
    expect((await readPanel(`${server}/get?id=1`)).names).toEqual(["A", "B"]);
  });

  test("names a wrong address, a web page and a login, and asks nothing when offline", async () => {
    const { server, host, asked } = await serving({ "/page": "<!doctype html><p>Prices" });
    await expect(readPanel(`${server}/a.csv?token=secret`)).rejects.toThrow(
      `Cannot download ${host}/a.csv: the server answered 404. Check the address.`,
    );
    await expect(readPanel(`${server}/page`)).rejects.toThrow(/is a web page/);
    await expect(readPanel(`http://me:secret@${host}/a.csv`)).rejects.toThrow(
      /^The address of [\d.:]+\/a.csv holds a login/,
    );
    vi.stubEnv("SYSRISK_OFFLINE", "1");
    await expect(readPanel(`${server}/page`)).rejects.toThrow(/SYSRISK_OFFLINE is set/);
    expect(asked).toHaveLength(2);
  });
});

describe("loadFred", () => {
  const path = (code) => `/graph/fredgraph.csv?id=${code}`;
  const pages = () => ({
    [path("YIELD")]: "observation_date,YIELD\n2020-01-01,\n2020-01-02,1.5\n2020-01-03,-0.25\n",
    [path("JOBS")]: "DATE,JOBS\r\n2019-12-01,.\r\n2020-01-01,152045\r\n",
  });

  test("joins series by date, with both forms of heading and of missing value", async () => {
    const { server } = await serving(pages());
    const panel = await loadFred({ Yield: "yield", Jobs: "JOBS" }, { server });
    expect([panel.column("Yield"), panel.column("Jobs")]).toEqual([
      [NaN, NaN, 1.5, -0.25],
      [NaN, 152045, NaN, NaN],
    ]);
    expect([panel.warnings, panel.notes]).toEqual([[], [expect.stringMatching(/^"Jobs" is dated by the first day/)]]);
    expect(panel.select(["Jobs"]).sources.map(({ credit }) => credit)).toEqual([
      expect.stringMatching(/^JOBS from FRED.*retrieved on \d{4}-\d\d-\d\d\.$/),
    ]);
  });

  test("uses its cache for other dates and offline, and downloads again if it is old, damaged or refreshed", async () => {
    const { server, asked } = await serving(pages());
    const load = (options) => loadFred("YIELD", { server, ...options });
    await expect(load({ offline: true })).rejects.toThrow(/not in the cache, and downloads are off/);
    await load();
    expect((await load({ from: "2020-01-03" })).column("YIELD")).toEqual([-0.25]);
    await expect(load({ from: "2021-01-01" })).rejects.toThrow(/no value.*runs from 2020-01-01 to 2020-01-03/);
    age();
    expect((await load({ offline: true })).sources[0].credit).toMatch(/retrieved on 2024-03-01/);
    expect(asked).toHaveLength(1);
    await load();
    await load({ refresh: true });
    writeFileSync(cachedFiles()[0], "{");
    await load();
    expect(asked).toHaveLength(4);
  });

  test("a bad reply is never cached, and an old copy stands in for it with a warning", async () => {
    const served = pages();
    const { server } = await serving(served);
    await loadFred("YIELD", { server });
    age();
    served[path("YIELD")] = served[path("JOBS")] = "<html>Sign in</html>";
    const panel = await loadFred("YIELD", { server });
    expect([panel.column("YIELD")[1], panel.warnings]).toEqual([1.5, [expect.stringMatching(/copy of 2024-03-01/)]]);
    await expect(loadFred("JOBS", { server })).rejects.toThrow(/JOBS could not be downloaded.*not a CSV file/);
    expect(cachedFiles()).toHaveLength(1);
  });

  test("with a key it uses the API, repeats its errors, and stores the key nowhere", async () => {
    const api = (code) => `/fred/series/observations?series_id=${code}&api_key=secret&file_type=json`;
    const observations = [
      { date: "2020-01-02", value: "." },
      { date: "2020-01-03", value: "2" },
    ];
    const { server } = await serving({
      [api("A")]: JSON.stringify({ count: 2, observations }),
      [api("B")]: [400, '{"error_code":400,"error_message":"Bad Request.  The series does not exist."}'],
      [api("C")]: JSON.stringify({ count: 3, observations }),
    });
    vi.stubEnv("FRED_API_KEY", "secret");
    vi.stubEnv("SYSRISK_FRED_SERVER", server);
    const panel = await loadFred(["A"]);
    expect(panel.column("A")).toEqual([NaN, 2]);
    expect(JSON.stringify([panel, cachedFiles(), String(readFileSync(cachedFiles()[0]))])).not.toContain("secret");
    await expect(loadFred("B")).rejects.toThrow(/FRED refused "B".*does not exist/);
    await expect(loadFred("C")).rejects.toThrow(/only 2 of 3 observations/);
  });

  test("names an unknown series, a bad code and a bad value", async () => {
    const { server } = await serving({ [path("A")]: "DATE,A\n2020-01-01,n/a\n" });
    await expect(loadFred("NONE", { server })).rejects.toThrow(/FRED has no series "NONE"/);
    await expect(loadFred("A,B", { server })).rejects.toThrow(/several codes as a list/);
    await expect(loadFred([], { server })).rejects.toThrow(/takes the code of a series/);
    await expect(loadFred("A", { server })).rejects.toThrow(/"n\/a", which is no number/);
  });
});

describe("loadEcb", () => {
  const path = (key) => `/service/data/${key}?format=csvdata`;
  const csv = (...rows) => `KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,TITLE,UNIT,UNIT_MULT\r\n${rows.join("\r\n")}\r\n`;

  test("gives a column for each series of a key, with its units, gaps, provisional values and breaks", async () => {
    const { server } = await serving({
      [path("BSI/D.DE+FR")]: csv(
        'BSI.D.DE,D,2020-01-03,2.5,P,"Loans, total",EUR,6',
        'BSI.D.DE,D,2020-01-02,NaN,M,"Loans, total",EUR,6',
        "BSI.D.FR,D,2020-01-02,1E3,B,Loans,EUR,0",
        "BSI.D.FR,D,2020-01-03,,H,Loans,EUR,0",
      ),
    });
    const panel = await loadEcb("BSI.D.DE+FR", { server });
    expect([panel.column("BSI.D.DE"), panel.column("BSI.D.FR")]).toEqual([
      [NaN, 2.5],
      [1000, NaN],
    ]);
    const german = panel.select(["BSI.D.DE"]);
    expect([german.notes, german.warnings]).toEqual([
      ['"BSI.D.DE" is Loans, total, in units of 10^6 EUR.', '"BSI.D.DE" has 1 provisional value.'],
      [],
    ]);
    expect(panel.warnings).toEqual(['The ECB marks a break in "BSI.D.FR" in 2020-01-02.']);
    await expect(loadEcb({ Loans: "BSI.D.DE+FR" }, { server })).rejects.toThrow(/is 2 series/);
  });

  test.each([
    ["2020", "2020-12-31"],
    ["2020-S1", "2020-06-30"],
    ["2020-Q3", "2020-09-30"],
    ["2020-02", "2020-02-29"],
    ["2020-W53", "2021-01-01"],
  ])("dates the period %s on %s", async (period, date) => {
    const { server } = await serving({ [path("A/B")]: csv(`A.B,X,${period},1,A,,,`) });
    expect((await loadEcb("A.B", { server })).dates).toEqual([date]);
  });

  test("explains the portal's refusals, and tries again while it is unavailable", async () => {
    const { server } = await serving({ [path("A/B")]: [400, "Syntax error"], [path("A/C")]: "" });
    await expect(loadEcb("A.B", { server })).rejects.toThrow(/finds a mistake in "A.B"/);
    await expect(loadEcb("A.C", { server })).rejects.toThrow(/no observations/);
    await expect(loadEcb("A.D", { server })).rejects.toThrow(/has no series "A.D"/);
    await expect(loadEcb("A/../B", { server })).rejects.toThrow(/is not a series key/);
    const busy = await startServer([
      (reply) => reply.writeHead(503).end(),
      (reply) => reply.end(csv("A.B,A,2020,1,A,,,")),
    ]);
    expect((await loadEcb("A.B", { server: `http://${busy.host}` })).column("A.B")).toEqual([1]);
  });
});
