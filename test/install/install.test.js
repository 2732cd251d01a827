/** The package as a stranger gets it: installed in an empty folder, outside the checkout, whose path has a space. */
import { spawn } from "node:child_process";
import { hash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { withSettings } from "../../scripts/notebook.mjs";
import { isRunning } from "../cli/client.js";
import { notebookOf } from "../cli/notebook-of.js";
import { persistent, tempFile, tempFolder, weekdays } from "../helpers.js";
import { BROWSER, openPage } from "./browser.js";

vi.setConfig({ testTimeout: 900_000, hookTimeout: 900_000 });

/** Without what `npm test` tells its scripts about the checkout, and without real data. */
const OURS = /^(npm_(package|lifecycle|command|config_local_prefix)|SYSRISK_(DATA|THREADS)$|GIT_|NODE_PATH$)/i;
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
  const files = readdirSync(PACKAGE_ROOT, { withFileTypes: true }).filter((entry) => entry.isFile());
  for (const name of ["lib", "scripts", "notebooks", "data", "docs", ...files.map((file) => file.name)])
    cpSync(join(PACKAGE_ROOT, name), join(folder, name), {
      recursive: true,
      // In a worktree, .git is a file.
      filter: (path) => !["cache", ".git"].includes(basename(path)),
    });
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Sources"]])
    await succeed(folder, "git", ...args);
  return `git+${pathToFileURL(folder)}`;
}

const NOTEBOOK = "00-start-here.ipynb";
const stored = JSON.parse(readFileSync(join(PACKAGE_ROOT, "notebooks", NOTEBOOK), "utf8"));
const flags = (settings) =>
  Object.entries(settings).flatMap(([name, value]) => ["--set", `${name}=${JSON.stringify(value)}`]);

const folders = { archive: tempFolder(), git: tempFolder() };
const sysrisk = (folder, ...args) => succeed(folder, "npm", "exec", "--no", "--", "sysrisk", ...args);

async function install(folder, source) {
  tempFile("package.json", '{ "private": true, "type": "module" }', folder);
  await succeed(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

describe("installed from an archive", () => {
  const folder = folders.archive;

  beforeAll(async () => install(folder, await archive()));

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

  test("a program's calls run on threads", async () => {
    const program = `import { createPanel, fitMargins } from "systemic-risk";
      const panel = createPanel(${JSON.stringify({ dates: weekdays(300), columns: { A: [...persistent(300, 1)], B: [...persistent(300, 2)] } })});
      const fits = await Promise.all([1, 2].map((threads) => fitMargins(panel, { threads })));
      console.log(fits.map(({ fits }) => fits.B.logLikelihood).join());`;
    tempFile("threads.js", program, folder);
    const [one, two] = (await succeed(folder, process.execPath, "threads.js")).split(",").map(Number);
    expect([two, Number.isFinite(one)]).toEqual([one, true]);
  });

  test("sysrisk finds its catalogue, and writes a report", async () => {
    expect(await sysrisk(folder, "data", "list")).toMatch(/belluzzo-us20/);
    const markets = [1, 2, 3].map((seed) => persistent(300, seed));
    const rows = weekdays(300).map((date, t) => [date, ...markets.map((values) => values[t])]);
    tempFile("my data/markets.csv", ["Date,A,B,C", ...rows].join("\n"), folder);
    const settings = flags({ window: 100, otherWindows: [], lags: 1, families: ["gaussian"] });
    await sysrisk(folder, "run", "stress-index", "--data", "my data", "--out", "my study", ...settings);
    expect(readdirSync(join(folder, "my study"))).toEqual(
      expect.arrayContaining(["report.html", "results.json", expect.stringMatching(/\.png$/)]),
    );
  });
});

test("an install from git has the same files and packages as one from an archive, and its command starts", async () => {
  await install(folders.git, await gitAddress());
  const contentsOf = (folder) => {
    const root = join(folder, "node_modules/systemic-risk");
    const files = readdirSync(root, { recursive: true }).filter((path) => statSync(join(root, path)).isFile());
    const { packages } = JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8"));
    // An incremental build may list the members of a type in another order.
    const bytesOf = (path) => (path.endsWith(".d.ts") ? readFileSync(path).sort() : readFileSync(path));
    const hashes = files.map((path) => `${path} ${hash("sha256", bytesOf(join(root, path)))}`);
    return [...hashes, ...Object.keys(packages)].sort();
  };
  expect(contentsOf(folders.git)).toEqual(contentsOf(folders.archive));
  expect(await sysrisk(folders.git, "--help")).toMatch(/replicate/);
});

test.skipIf(!BROWSER)("the report draws every chart in a browser with no network", async () => {
  const { page, outside, errors, close } = await openPage();
  onTestFinished(close);
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(join(folders.archive, "my study/report.html")).href);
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
    const cells = withSettings(stored, stored.metadata.sysrisk.testSettings).cells.map((cell) =>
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
    if (lab?.exitCode === null && lab.kill()) await once(lab, "exit");
  });

  test("copies the notebooks, keeps the user's own, and serves the kernel", async () => {
    const get = async (path) => (await fetch(`${address}/api/${path}?token=${token}`)).json();
    const shipped = readdirSync(join(PACKAGE_ROOT, "notebooks")).filter((name) => name.endsWith(".ipynb"));
    expect((await get("contents/notebooks")).content.map(({ name }) => name).sort()).toEqual(shipped);
    expect(readFileSync(join(folder, "notebooks", NOTEBOOK), "utf8")).toContain("changed-settings");
    const launcher = (await get("kernelspecs")).kernelspecs.tslab.spec.argv.find((arg) => arg.endsWith("kernel.js"));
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

  let kernelPid;

  test.skipIf(!BROWSER)("the stop button ends a cell that never pauses, and the packages import", async () => {
    const first = `import { DataFrame } from "danfojs-node"; import jStat from "jstat"; import { Matrix } from "ml-matrix";
      import { mean } from "simple-statistics"; import { fromDataFrame, fitRollingPairCopula } from "systemic-risk";
      const frame = new DataFrame([["2020-01-02", 1.5]], { columns: ["Date", "A"] }), column = frame.column("A");
      const [u, v] = [1, 2].map((k) => Array.from({ length: 60000 }, (_, t) => 0.5 + 0.49 * Math.sin(t * t * k)));`;
    const endless = ["while (true) {}", "while (true) await fitRollingPairCopula(u, v, { window: 2000 });"];
    const last = `console.log("alive", fromDataFrame(frame).column("A")[0], mean([1, 3]), Matrix.eye(3).trace(),
      jStat.normal.cdf(0, 0, 1), "in", process.pid);`;
    const cells = [first, ...endless.map((code) => `console.log("begun"); ${code}`), last];
    tempFile("notebooks/stop.ipynb", JSON.stringify(notebookOf(...cells)), folder);
    const { page } = await openNotebook("stop.ipynb");
    const output = (cell) => page.locator(".jp-CodeCell").nth(cell).locator(".jp-OutputArea");
    const run = (cell) =>
      page.evaluate(async (index) => {
        window.jupyterapp.shell.currentWidget.content.activeCellIndex = index;
        await window.jupyterapp.commands.execute("notebook:run-cell");
      }, cell);
    const status = () =>
      page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.session.kernel.status);

    await run(0);
    expect(await output(0).textContent()).toBe("");
    for (const cell of [1, 2]) {
      const running = run(cell);
      await output(cell).getByText("begun").waitFor();
      // Even a cell that never pauses has a bar, and the library's calls have one that fills.
      await output(cell).locator(".sysrisk-busy progress").waitFor();
      if (cell === 2) await output(cell).locator("progress[value]").first().waitFor();
      expect(await status()).toBe("busy");
      await page.click('.jp-NotebookPanel-toolbar [data-command="notebook:interrupt-kernel"]');
      await running;
      await output(cell).getByText("The cell was interrupted").waitFor();
      await output(cell).locator(".sysrisk-busy").waitFor({ state: "detached" });
    }
    await run(3);
    await output(3).getByText("alive 1.5 2 3 0.5 in").waitFor();
    kernelPid = Number(/ in (\d+)/.exec(await output(3).textContent())[1]);
  });

  test("stopping the command stops JupyterLab and its kernels", async () => {
    if (BROWSER) expect(isRunning(kernelPid)).toBe(true);
    lab.kill();
    await once(lab, "exit");
    await expect(fetch(`${address}/api`)).rejects.toThrow();
    if (BROWSER) await expect.poll(() => isRunning(kernelPid), { timeout: 10_000 }).toBe(false);
  });
});
