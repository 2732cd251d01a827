import { readdirSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { firstUnprinted } from "../examples.js";
import { tempFile, tempFolder } from "../helpers.js";
import { isRunning, startKernel } from "./client.js";

const folder = tempFolder();
let [kernel, run] = [];

beforeAll(async () => {
  tempFile("mine.csv", "Date,A\n2020-01-02,1\n2020-01-03,2.5\n", folder);
  kernel = await startKernel(folder);
  run = kernel.run;
  const { error } = await run('import * as sr from "systemic-risk"; const prices = await sr.readPanel("mine.csv");');
  expect(error).toBeUndefined();
});
afterAll(() => kernel.client.stdin.end());

describe("the protocol", () => {
  test("a cell is announced, prints and gives its value between busy and idle", async () => {
    const { published, reply, value } = await run('console.log("hello"); 6 * 7');
    const types = published.map(({ type, content }) => content.execution_state ?? type);
    expect(types).toEqual(["busy", "execute_input", "stream", "execute_result", "idle"]);
    expect(published[1].content).toEqual({ code: 'console.log("hello"); 6 * 7', execution_count: 2 });
    expect([reply.status, reply.execution_count, value]).toEqual(["ok", 2, "42"]);
    expect((await run("1", { silent: true })).published).toHaveLength(2);
  });

  test("an error is published and replied, and the cells that wait behind it are not run", async () => {
    const [failed, behind] = await Promise.all([run('await sr.readPanel("absent.csv");'), run('console.log("ran")')]);
    expect(failed.error).toMatch(/^InputError: Cannot read absent.csv[^\n]*$/);
    expect(failed.reply).toMatchObject({ status: "error", ename: "InputError", traceback: [failed.error] });
    expect([behind.reply.status, behind.printed]).toEqual(["aborted", ""]);
    expect((await run('throw "text"')).error).toBe("text");
  });

  test("no printed line is lost", async () => {
    const { printed } = await run("for (let i = 0; i < 2000; i++) console.log(i);");
    expect(printed).toBe(Array.from({ length: 2000 }, (_, i) => `${i}\n`).join(""));
  });

  test("names are completed, at a position counted in characters", async () => {
    const code = '"📉"; prices.nam';
    const { reply } = await kernel.request("complete", { code, cursor_pos: [...code].length });
    expect([reply.matches[0], reply.cursor_start, reply.cursor_end]).toEqual(["names", 12, 15]);
  });
});

describe("the stop button", () => {
  const begin = 'console.log("begun");';
  const hasBegun = ({ content }) => content.text?.includes("begun");

  beforeAll(async () => {
    await run(`let ticks = 0; const kept = [1, 2]; const pause = () => new Promise((done) => setTimeout(done, 5));
      const [u, v] = [1, 2].map((k) => sr.pseudoObservations(Array.from({ length: 20000 }, (_, t) => Math.sin(t * t * k))));`);
  });

  test.each([
    ["a loop that never pauses", `${begin} while (true) ticks++;`],
    ["one in her own async function", `await (async () => { await pause(); ${begin} while (true) ticks++; })();`],
    ["one in a timer", `await new Promise(() => setTimeout(() => { ${begin} while (true) ticks++; }));`],
    ["one that awaits only what is ready", `${begin} while (true) ticks += await 1;`],
    ["one that catches errors", `${begin} while (true) try { await pause(); ticks++; } catch {}`],
    ["a synchronous call of the library", `${begin} while (true) sr.kendallTau(u, v);`],
    ["a long fit", `${begin} while (true) await sr.fitRollingPairCopula(u, v, { window: 2000 });`],
  ])("ends %s, and keeps her variables", async (_, code) => {
    const running = run(code);
    await running.until(hasBegun);
    kernel.pressStop();
    expect((await running).reply).toMatchObject({ status: "error", ename: "Interrupted" });
    const after = await run("const before = ticks; await pause(); await pause(); [ticks - before, kept]");
    expect([after.printed, after.value]).toEqual(["", "[ 0, [ 1, 2 ] ]"]);
  });

  test("is answered, and the kernel stays busy, while a cell computes", async () => {
    const running = run(`const reached = 5; ${begin} while (reached) {} const kept = [0], unreached = 1;`);
    await running.until(hasBegun);
    await kernel.request("kernel_info", {}, "control");
    const latestStatus = () => kernel.messages.findLast(({ type }) => type === "status").content.execution_state;
    await expect.poll(latestStatus).toBe("busy");
    expect((await kernel.request("interrupt", {}, "control")).reply).toEqual({ status: "ok" });
    await running;
    expect((await run("[reached, kept]")).value).toBe("[ 5, [ 1, 2 ] ]");
    expect((await run("unreached")).error).toMatch(/Cannot find name 'unreached'/);
  });

  test("lets a package finish loading, so that it can be imported afterwards", async () => {
    const slow = `${begin} const end = Date.now() + 700; while (Date.now() < end); export const answer = 42;`;
    const path = JSON.stringify(tempFile("slow.mjs", slow));
    const running = run(`require(${path}); while (true) {}`);
    await running.until(hasBegun);
    kernel.pressStop();
    await running;
    expect((await run(`require(${path}).answer`)).value).toBe("42");
  });

  test("does no harm between cells, and leaves the library's threads working", async () => {
    await kernel.request("interrupt", {}, "control");
    const fit = "await sr.fitRollingPairCopula(u.slice(0, 120), v.slice(0, 120), { window: 100, threads: 2 })";
    expect((await run(`typeof (${fit})`)).value).toBe("object");
  });
});

describe("cells", () => {
  test("know the variables of earlier ones, also in a shorthand", async () => {
    await run("let window = 1; const { names } = prices;");
    const code =
      "window = 2; const inner = (names: number) => ({ names }); JSON.stringify([{ window, names }, inner(3)])";
    expect((await run(code)).value).toBe('[{"window":2,"names":["A"]},{"names":3}]');
  });

  test("await as any program does", async () => {
    const first = await run(`const later = async (x: number) => await x;
      let total = await later(1) + await later(await later(2)) * 2;
      try { await Promise.reject(new Error("caught")); } catch (error) { console.log(String(error)); }
      for (let i = 0; i < 1000; i++) total += await i;`);
    const second = await run("for await (const x of [later(5)]) total += x; (await later(total)).toFixed(1)");
    expect([first.printed, second.value]).toEqual(["Error: caught\n", "499510.0"]);
  });

  test("show a panel, a chart or her own Plotly figure as display does", async () => {
    for (const value of ["prices", "[sr.lineChart(prices, { title: 'A' }), { data: [{ type: 'bar', y: [1, 2] }] }]"]) {
      const [bare, displayed] = [await run(value), await run(`sr.display(${value})`)];
      expect([bare.error, bare.value, bare.shown.length > 0]).toEqual([undefined, undefined, true]);
      expect(bare.shown).toEqual(displayed.shown);
    }
  });

  test("import her own files and the packages for statistics, in a folder with no packages", async () => {
    tempFile(
      "mine.ts",
      'import { pairCopula } from "systemic-risk"; export const { tau } = pairCopula({ family: "clayton", parameters: [2] });',
      folder,
    );
    await run(`import { DataFrame } from "danfojs-node"; import { mean } from "simple-statistics"; import { tau } from "./mine";
      import { Matrix } from "ml-matrix"; import jStat from "jstat";`);
    const { value, error } =
      await run(`const frame = sr.toDataFrame(sr.fromDataFrame(new DataFrame({ Date: ["2020-01-03"], A: [0.1] })), DataFrame);
      JSON.stringify([frame.values, mean([1, 2]), Matrix.eye(3).trace(), jStat.beta.inv(0.25, 2, 1).toFixed(6), tau])`);
    expect(error ?? value).toBe('[[["2020-01-03",0.1]],1.5,3,"0.500000",0.5]');
    // These have types that the cell does not import.
    await run('const column = frame.column("A");');
    expect((await run("column.nothing")).error).toMatch(/does not exist on type 'Series'/);
    expect((await run('mean("text")')).error).toMatch(/not assignable/);
    expect(readdirSync(folder)).toEqual(["mine.csv", "mine.ts"]);
  });
});

describe("a slip", () => {
  test.each([
    ['await sr.fitMargins(prices, { innovations: "student" })', /innovations must be one of .*"t".*, not "student"/],
    ['await sr.fitMargins(prices, { model: "figarch" })', /model must be one of .*"egarch".*, not "figarch"/],
    ['sr.fitPairCopula(u, v, { families: ["t", "claiton"] })', /Each of families must be one of .*"clayton"/],
    ["sr.cleanReturns(prices, { wekly: true })", /no option "wekly". The nearest is "weekly". Its options are \w+, /],
    ["sr.cleanReturns(prices, { wekly: true } as {})", /no option "wekly". The nearest is "weekly". Its options are/],
    ['let law = "t"; await sr.fitMargins(prices, { innovations: law })', /law could be any text.*as const/],
    ['sr.readPanel("mine.csv").names', /sr.readPanel returns a promise. Put await before it/],
    ['const { dates } = sr.readPanel("mine.csv")', /sr.readPanel returns a promise/],
    ['const read = sr.readPanel("mine.csv");\nsr.cleanReturns(read)', /Line 2: read is a promise. Put await before/],
    ['sr.cleanReturns(sr.readPanel("mine.csv") as any)', /What cleanReturns was given is a promise. Put await/],
    ["const n: number = 'one'", /Line 1: Type 'string' is not assignable to type 'number'.\n +const n.*\n {10}\^/],
  ])("in %s is named", async (code, message) => expect((await run(code)).error).toMatch(message));

  test("a promise that is stored or left as the value is named, unless the cell awaits it", async () => {
    expect((await run('const stored = sr.readPanel("mine.csv");')).printed).toMatch(/^stored is a promise.*await/);
    expect((await run('sr.readPanel("mine.csv")')).printed).toMatch(/value is a promise.*await/);
    expect((await run("const [a, b] = [later(1), later(2)]; await Promise.all([a, b]);")).printed).toBe("");
  });
});

test("Shift-Tab shows a function's options, defaults and example, at its name or between its brackets", async () => {
  const help = async (code) =>
    (await kernel.request("inspect", { code, cursor_pos: code.length })).reply.data["text/plain"];
  const text = await help("sr.fitMargins");
  expect(text).toMatch(
    /^await fitMargins\(.*\n {2}innovations: [^\n]*"skew-t"\n +[^\n]*"normal", the default.*\nExample.*fitMargins\(/s,
  );
  expect(text.match(/Fits a model of the mean and the volatility/g)).toHaveLength(1);
  expect(await help("await sr.fitMargins(prices, { ")).toBe(text);
  expect(await help("sr.monitor.settings({")).toMatch(/\nDefaults:.*capitalRatio: 0.08/s);
  const overloaded = await help("sr.jointDefaultRisk");
  expect(overloaded).toMatch(/\n {2}probabilities \(required\):.*\n {2}forecast: Forecast/s);
  expect(await help("prices")).toMatch(/const prices: .*Panel/);
});

test.each(["sr.fitMargins", "sr.words.percent", "prices.rolling"])(
  "the example that Shift-Tab shows for %s runs when it is pasted into a cell",
  async (code) => {
    const { reply } = await kernel.request("inspect", { code, cursor_pos: code.length });
    const [, example] = reply.data["text/plain"].split(/\n+Example:\n/);
    const { error, printed } = await run(example);
    expect(error).toBeUndefined();
    expect(firstUnprinted(example, stripVTControlCharacters(printed)), printed).toBeUndefined();
  },
);

test("the kernel ends with its client, even in the middle of a cell", async () => {
  await run('console.log("begun"); while (true) {}').until(({ type }) => type === "stream");
  kernel.client.kill("SIGKILL");
  await expect.poll(() => isRunning(kernel.pid), { timeout: 30_000 }).toBe(false);
});
