/** The package as a stranger gets it: installed in an empty folder, outside the checkout, whose path has a space. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { withSettings } from "../../scripts/notebook.mjs";
import { notebookOf } from "../cli/notebook-of.js";
import { persistent, tempFile, tempFolder, weekdays } from "../helpers.js";
import { BROWSER, openPage } from "./browser.js";

vi.setConfig({ testTimeout: 900_000, hookTimeout: 900_000 });

/** Without what `npm test` tells its scripts about the checkout, and without real data. */
const OURS = /^(npm_(package|lifecycle|command|config_local_prefix)|SYSRISK_DATA$|GIT_|NODE_PATH$)/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name)));

async function succeed(cwd, command, ...args) {
  const shell = command === "npm" && process.platform === "win32";
  const child = spawn(command, shell ? args.map((arg) => `"${arg}"`) : args, { cwd, env, shell });
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  expect(code, `${command} ${args.join(" ")}\n${stdout.slice(-2000)}\n${stderr.slice(-2000)}`).toBe(0);
  return stdout;
}

async function archive() {
  const folder = tempFolder();
  // The checkout is built already, and other tests are running from its dist/.
  await succeed(PACKAGE_ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

/** A repository of the sources as they are now, committed or not. */
async function gitAddress() {
  const folder = tempFolder();
  const sources = [
    "lib",
    "scripts",
    "notebooks",
    "data",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    ".npmrc",
    ".gitignore",
  ];
  for (const name of sources)
    cpSync(join(PACKAGE_ROOT, name), join(folder, name), {
      recursive: true,
      filter: (path) => basename(path) !== "cache",
    });
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Sources"]])
    await succeed(folder, "git", ...args);
  return `git+${pathToFileURL(folder)}`;
}

const NOTEBOOK = "01-stress-index.ipynb";
const stored = JSON.parse(readFileSync(join(PACKAGE_ROOT, "notebooks", NOTEBOOK), "utf8"));
const SMALL = { ...stored.metadata.sysrisk.testSettings, families: ["gaussian", "joe"] };
const flags = (settings) =>
  Object.entries(settings).flatMap(([name, value]) => ["--set", `${name}=${JSON.stringify(value)}`]);

const folders = { archive: tempFolder(), git: tempFolder() };
const sysrisk = (folder, ...args) => succeed(folder, "npm", "exec", "--no", "--", "sysrisk", ...args);

describe.each([
  ["archive", archive],
  ["git", gitAddress],
])("installed from %s", (route, source) => {
  const folder = folders[route];

  beforeAll(async () => {
    tempFile("package.json", '{ "private": true, "type": "module" }', folder);
    await succeed(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await source());
  });

  test("it brings no development tools, and nothing from outside the registry", () => {
    expect(folder).toContain(" ");
    const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
    expect(Object.keys(packages).filter((path) => /danfojs|tslab|tensorflow|typescript/.test(path))).toEqual([]);
    const ranges = Object.entries(packages).flatMap(([path, { dependencies = {} }]) =>
      path ? Object.values(dependencies) : [],
    );
    expect(ranges.filter((range) => /^(https?|git|github|file)\b/.test(range))).toEqual([]);
  });

  test("the library imports with its types, which need no others", async () => {
    const program = `import { type Panel, createPanel, pairCopula } from "systemic-risk";
      const panel: Panel = createPanel({ dates: ["2020-01-02"], columns: { A: [1] } });
      // @ts-expect-error The types know the families.
      export const wrong = () => pairCopula({ family: "none", parameters: [1] });
      console.log(panel.names[0], pairCopula({ family: "clayton", parameters: [2] }).tau);`;
    tempFile("main.ts", program, folder);
    const compiler = join(PACKAGE_ROOT, "node_modules/typescript/bin/tsc");
    await succeed(folder, process.execPath, compiler, "main.ts", "--strict", "--module", "nodenext");
    expect(await succeed(folder, process.execPath, "main.js")).toBe("A 0.5\n");
  });

  test("sysrisk replicate and sysrisk run write their reports", async () => {
    expect(await sysrisk(folder, "replicate", "stress-index", ...flags(SMALL))).toMatch(/SIMULATED DATA/);
    const markets = [1, 2, 3].map((seed) => persistent(300, seed));
    const rows = weekdays(300).map((date, t) => [date, ...markets.map((values) => values[t])]);
    tempFile("my data/markets.csv", ["Date,A,B,C", ...rows].join("\n"), folder);
    const settings = flags({ window: 100, otherWindows: [], lags: 1, families: ["gaussian"] });
    await sysrisk(folder, "run", "stress-index", "--data", "my data", "--out", "my study", ...settings);
    for (const out of ["figures/stress-index", "my study"])
      expect(readdirSync(join(folder, out))).toEqual(
        expect.arrayContaining(["report.html", "results.json", expect.stringMatching(/\.png$/)]),
      );
  });
});

test.skipIf(!BROWSER)("the report draws every chart in a browser with no network", async () => {
  const { page, outside, errors, close } = await openPage();
  onTestFinished(close);
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(join(folders.archive, "figures/stress-index/report.html")).href);
  const figures = await page.locator("figure").all();
  expect(figures.length).toBeGreaterThan(3);
  for (const figure of figures) {
    await figure.scrollIntoViewIfNeeded();
    await figure
      .locator(".js-plotly-plot .cartesianlayer .trace, .js-plotly-plot .heatmaplayer image")
      .first()
      .waitFor({ state: "attached" });
  }
  expect([outside, errors]).toEqual([[], []]);
});

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

describe("sysrisk lab", () => {
  const folder = folders.archive;
  const token = crypto.randomUUID();
  let [lab, address] = [];

  beforeAll(async () => {
    // The user's own copy, at small settings and without the stored pictures.
    const cells = withSettings(stored, SMALL).cells.map((cell) =>
      cell.outputs ? { ...cell, outputs: [], execution_count: null } : cell,
    );
    tempFile(`notebooks/${NOTEBOOK}`, JSON.stringify({ ...stored, cells }), folder);
    const port = await freePort();
    address = `http://127.0.0.1:${port}`;
    const options = [
      "--no-browser",
      "--ip=127.0.0.1",
      `--port=${port}`,
      `--IdentityProvider.token=${token}`,
      "--expose-app-in-browser",
    ];
    const settings = Object.fromEntries(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"].map((name) => [name, tempFolder()]));
    lab = spawn(process.execPath, ["node_modules/systemic-risk/dist/cli/main.js", "lab", ...options], {
      cwd: folder,
      env: { ...env, ...settings, npm_config_prefer_offline: "true" },
      stdio: ["ignore", "ignore", "pipe"],
    });
    await new Promise((started, failed) => {
      let log = "";
      lab.stderr.on("data", (chunk) => {
        log += chunk;
        if (log.includes("is running at")) started();
      });
      lab.on("exit", () => failed(new Error(log)));
    });
  });

  afterAll(async () => {
    if (lab?.kill()) await once(lab, "exit");
  });

  test("copies the notebooks, keeps the user's own, and serves the kernel", async () => {
    const get = async (path) => (await fetch(`${address}/api/${path}?token=${token}`)).json();
    const shipped = readdirSync(join(PACKAGE_ROOT, "notebooks")).filter((name) => name.endsWith(".ipynb"));
    expect((await get("contents/notebooks")).content.map(({ name }) => name).sort()).toEqual(shipped);
    expect(readFileSync(join(folder, "notebooks", NOTEBOOK), "utf8")).toContain("changed-settings");
    const [, launcher] = (await get("kernelspecs")).kernelspecs.tslab.spec.argv;
    expect([existsSync(launcher), launcher.startsWith(PACKAGE_ROOT)]).toEqual([true, false]);
  });

  async function openNotebook(name) {
    const session = await openPage();
    onTestFinished(session.close);
    await session.page.goto(`${address}/lab/tree/notebooks/${name}?token=${token}&reset`);
    await session.page.waitForFunction(
      () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === "idle",
    );
    return session;
  }

  const whenCellsAre = (page, wanted) =>
    page.waitForFunction(
      (busy) =>
        [...document.querySelectorAll(".jp-InputPrompt")].some((prompt) => prompt.textContent.includes("*")) === busy,
      wanted === "running",
      { polling: 200 },
    );

  test.skipIf(!BROWSER)("a notebook runs in JupyterLab with no network, and draws its charts", async () => {
    const { page, outside } = await openNotebook(NOTEBOOK);
    await page.click('.lm-MenuBar-itemLabel:text-is("Run")');
    await page.click('.lm-Menu-itemLabel:text-is("Run All Cells")');
    await whenCellsAre(page, "running");
    await whenCellsAre(page, "idle");
    expect(await page.locator('[data-mime-type$="stderr"], [data-mime-type$="error"]').allTextContents()).toEqual([]);
    expect(await page.locator(".jp-CodeCell .jp-InputPrompt").last().textContent()).toMatch(/\[\d+\]/);
    const line = page.locator(".jp-OutputArea .js-plotly-plot .scatterlayer path.js-line").first();
    expect((await line.getAttribute("d")).length).toBeGreaterThan(200);
    expect(outside).toEqual([]);
  });

  test.skipIf(!BROWSER)("the stop button ends any long cell, and the kernel goes on with its variables", async () => {
    const endless = [
      "begin(); while (true) await fitRollingPairCopula(u, v, { window: 2000 });",
      "begin(); while (true) {}",
      "await null; begin(); while (true) {}",
      "begin(); while (true) { await new Promise((done) => setTimeout(done, 10)); ticks++; }",
    ];
    const mark = join(tempFolder(), "begun");
    const first = `import { writeFileSync } from "node:fs"; import { DataFrame } from "danfojs-node";
      function begin() { console.log("begun"); writeFileSync(${JSON.stringify(mark)}, ""); }
      import { fitRollingPairCopula, fromDataFrame, pseudoObservations } from "systemic-risk";
      const [u, v] = [1, 2].map((k) => pseudoObservations(Array.from({ length: 60000 }, (_, t) => Math.sin(t * t * k))));
      const panel = fromDataFrame(new DataFrame([["2020-01-02", 1.5]], { columns: ["Date", "A"] })); let ticks = 0;`;
    const last = `const before = ticks; await new Promise((done) => setTimeout(done, 200));
      const rolling = await fitRollingPairCopula(u.slice(0, 120), v.slice(0, 120), { window: 100 });
      console.log("alive", panel.column("A")[0], ticks - before, typeof rolling);`;
    tempFile("notebooks/stop.ipynb", JSON.stringify(notebookOf(first, ...endless, last)), folder);
    const { page } = await openNotebook("stop.ipynb");
    const output = (cell) => page.locator(".jp-CodeCell").nth(cell).locator(".jp-OutputArea");
    const run = (cell) =>
      page.evaluate((index) => {
        window.jupyterapp.shell.currentWidget.content.activeCellIndex = index;
        void window.jupyterapp.commands.execute("notebook:run-cell");
      }, cell);

    // For a moment after an error the kernel drops cells, as it takes them to have been queued behind the failed one.
    const runUntil = (cell, hasBegun) =>
      vi.waitUntil(
        async () => {
          const isRunning = (await page.locator(".jp-InputPrompt").allTextContents()).join().includes("*");
          if (await hasBegun()) return true;
          if (!isRunning) await run(cell);
          return false;
        },
        { timeout: 120_000, interval: 1000 },
      );

    await run(0);
    await whenCellsAre(page, "running");
    await whenCellsAre(page, "idle");
    for (let cell = 1; cell <= endless.length; cell++) {
      // A cell that blocks cannot send its output, so it leaves a file to say that it has begun.
      await runUntil(cell, () => existsSync(mark));
      rmSync(mark);
      // Even a cell that never pauses has a bar, and the library's calls have one that fills.
      await output(cell).locator(".sysrisk-busy progress").waitFor();
      if (cell === 1) await output(cell).locator("progress[value]").first().waitFor();
      await page.click('.jp-NotebookPanel-toolbar [data-command="notebook:interrupt-kernel"]');
      await whenCellsAre(page, "idle");
      await expect.poll(() => output(cell).textContent(), { timeout: 60_000 }).toMatch(/begun.*interrupted/is);
      await output(cell).locator(".sysrisk-busy").waitFor({ state: "detached" });
    }
    await runUntil(endless.length + 1, async () => (await output(endless.length + 1).textContent()).includes("alive"));
    await expect
      .poll(() => output(endless.length + 1).textContent(), { timeout: 60_000 })
      .toMatch(/alive 1.5 0 object/);
  });
});
