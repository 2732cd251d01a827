/** docs/replication.md, made from the findings that the stored notebooks show. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { JSDOM } from "jsdom";
import { VERDICTS } from "../dist/studies/findings.js";
import { ROOT } from "./environment.mjs";

export const REPLICATION_PAGE = join(ROOT, "docs", "replication.md");

const INTRODUCTION = `# What is reproduced

This page gives a verdict on every table and figure of the five papers, on public data and at the default settings. Each verdict is computed: \`sysrisk replicate\` writes it to \`findings.csv\`, each notebook ends with it, and \`npm run notebooks\` copies it here. The exhibits' files carry the papers' numbers, as in \`table-5.csv\`.

A finding is reproduced if our result lies within its tolerance, which comes from the paper's own errors or from the sampling error. For each finding on dependence, a test shows that it fails on shuffled or independent data. A reason for a difference is marked as tested or as a guess.

Where a paper's numbers imply another method than its text describes, the replication follows that inferred reading, and shows the printed reading beside it. An inferred reading is evidence about the authors' code, and not proof. The counts include the findings on both readings.`;

/** @param {string} text */
const cell = (text) => text.replace(/[\\|*_<$]/g, "\\$&");
/** @param {unknown[]} cells */
const line = (cells) => `| ${cells.join(" | ")} |`;
/** @param {string[]} header @param {unknown[][]} rows */
const table = (header, rows) => [header, header.map(() => "---"), ...rows].map(line).join("\n");

/** @param {string} file */
function findingsOf(file) {
  /** @type {import("./notebook.mjs").Notebook & { metadata: { sysrisk: { study?: string } } }} */
  const { cells, metadata } = JSON.parse(readFileSync(join(ROOT, "notebooks", file), "utf8"));
  const html = cells
    .flatMap(({ outputs = [] }) => outputs.map(({ data }) => [data?.["text/html"] ?? []].flat().join("")))
    .findLast((text) => text.includes(">The paper beside our result<"));
  if (!html) return [];
  const page = JSDOM.fragment(html);
  /** @param {ParentNode} parent @param {string} selector */
  const texts = (parent, selector) =>
    [...parent.querySelectorAll(selector)].map((node) => cell(node.textContent ?? ""));
  const manual = `papers/${metadata.sysrisk.study}.md`;
  return {
    file,
    manual,
    title: readFileSync(join(ROOT, "docs", manual), "utf8")
      .split("\n", 1)[0]
      .slice("# ".length),
    header: texts(page, "th"),
    rows: [...page.querySelectorAll("tbody tr")].map((row) => texts(row, "td")),
  };
}

export function replicationPage() {
  const files = readdirSync(join(ROOT, "notebooks")).filter((file) => file.endsWith(".ipynb"));
  const studies = files.sort().flatMap(findingsOf);
  const verdicts = Object.values(VERDICTS);
  /** @param {string[][]} rows */
  const counts = (rows) => verdicts.map((verdict) => rows.filter((row) => row.at(-1)?.startsWith(verdict)).length);
  const summary = table(
    ["Study", ...verdicts],
    [
      ...studies.map(({ title, rows }) => [title, ...counts(rows)]),
      ["All", ...counts(studies.flatMap(({ rows }) => rows))],
    ],
  );
  const sections = studies.map(({ file, manual, title, header, rows }) =>
    [
      `## ${title}`,
      `[The study's page](${manual}) describes its data and method, and [its notebook](../notebooks/${file}) shows the exhibits.`,
      table(header, rows),
    ].join("\n\n"),
  );
  return `${[INTRODUCTION, summary, ...sections].join("\n\n")}\n`;
}
