import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { replicationPage } from "../scripts/replication-page.mjs";
import { testExamples } from "./examples.js";

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(join(PACKAGE_ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending) && !/^(api\b|\.)/.test(name))
    .map((name) => `${folder}/${name}`);
const pages = ["README.md", "environment.md", ...filesIn("docs", ".md")];
const blocksOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);
/** Its blocks are the cells of one notebook. */
const RECIPES = "docs/start/recipes.md";
const examples = pages.flatMap((page) =>
  (page === RECIPES ? [blocksOf(page).join("")] : blocksOf(page)).map((code, i) => [
    `${page.replace(/\W/g, "-")}-${i + 1}`,
    code,
  ]),
);

testExamples(examples);

test("no example names a simulated bank, which a reader with the real data would lack", () => {
  const naming = examples.filter(([, code]) => code.includes("loadExample(") && /^[^/\n]*"Bank \d/m.test(code));
  expect(naming.map(([name]) => name)).toEqual([]);
});

test("each recipe is at most three lines", () => {
  const [, ...recipes] = blocksOf(RECIPES);
  expect(recipes.filter((code) => code.trim().split("\n").length > 3)).toEqual([]);
});

/** Jupyter keeps a heading's capitals and punctuation in its anchor, and GitHub drops them. */
function anchorsOf(page) {
  const isNotebook = page.endsWith(".ipynb");
  const text = isNotebook
    ? JSON.parse(read(page))
        .cells.map(({ source }) => source.join(""))
        .join("\n")
    : read(page);
  return [...text.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    (isNotebook ? heading : heading.toLowerCase().replace(/[^\p{L}\d -]/gu, "")).replaceAll(" ", "-"),
  );
}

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

test("the manual's index lists every page", () => {
  const index = "docs/README.md";
  const unlisted = (page) => page !== index && !read(index).includes(`](${page.slice("docs/".length)})`);
  expect(filesIn("docs", ".md").filter(unlisted)).toEqual([]);
});

test("the README lists every notebook", () => {
  expect(filesIn("notebooks", ".ipynb").filter((path) => !read("README.md").includes(`](${path})`))).toEqual([]);
});

test("the page of verdicts is what the stored notebooks found", () => {
  expect(read("docs/replication.md"), 'Run "npm run notebooks".').toBe(replicationPage());
});
