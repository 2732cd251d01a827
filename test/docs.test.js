import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { tempFolder } from "./helpers.js";

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(join(PACKAGE_ROOT, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);
const pages = ["README.md", "environment.md", ...filesIn("docs", ".md")];
const examples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], i) => [`${page.replace(/\W/g, "-")}-${i + 1}`, code]),
);

// Inside the checkout, the examples find the package by its name.
const cache = join(PACKAGE_ROOT, "node_modules/.cache");
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, "examples-"));
const node = (args, options) =>
  promisify(execFile)(process.execPath, args, options).catch(({ stdout, stderr }) => {
    throw new Error((stdout + stderr).slice(-3000));
  });

beforeAll(async () => {
  for (const [name, code] of examples) writeFileSync(join(folder, `${name}.mts`), code);
  const compilerOptions = { strict: true, module: "NodeNext", target: "ES2023", skipLibCheck: true, types: ["node"] };
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({ compilerOptions, files: examples.map(([name]) => `${name}.mts`) }),
  );
  await node([join(PACKAGE_ROOT, "node_modules/typescript/bin/tsc"), "-p", folder]);
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each(examples)("the example %s compiles, and runs without data", async (name) => {
  const { stdout } = await node([join(folder, `${name}.mjs`)], {
    cwd: tempFolder(),
    env: { ...process.env, SYSRISK_DATA: "" },
  });
  expect(stdout).toMatch(/\d/);
});

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual and the notebooks leads somewhere", () => {
  const broken = [...pages, ...filesIn("notebooks", ".ipynb")].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(PACKAGE_ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page and every notebook", () => {
  const all = [...filesIn("docs", ".md"), ...filesIn("notebooks", ".ipynb")];
  expect(all.filter((path) => !read("README.md").includes(`](${path})`))).toEqual([]);
});
