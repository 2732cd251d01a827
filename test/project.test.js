import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { tempFile, tempFolder } from "./helpers.js";

const LAYERS =
  "runtime numerics distributions panel statistics margins copulas regimes forecast measures exhibits datasets studies cli".split(
    " ",
  );

test("the linter refuses exactly the imports that go down the list of folders", () => {
  const root = tempFolder();
  tempFile("biome.json", readFileSync(join(PACKAGE_ROOT, "biome.json")), root);
  const pairs = LAYERS.flatMap((from) => LAYERS.filter((to) => to !== from).map((to) => [from, to]));
  for (const [from, to] of pairs)
    tempFile(`lib/${from}/deep/${to}.ts`, `export { x } from "../../${to}/inner/x.js";\n`, root);
  const args = ["lint", "--vcs-enabled=false", "--reporter=github", "--max-diagnostics=none"];
  const { stdout } = spawnSync(
    process.execPath,
    [join(PACKAGE_ROOT, "node_modules/@biomejs/biome/bin/biome"), ...args],
    { cwd: root, encoding: "utf8" },
  );
  const refused = [...stdout.matchAll(/noRestrictedImports.*lib.(\w+).deep.(\w+)\.ts/g)].map(
    ([, from, to]) => `${from} ${to}`,
  );
  expect(refused.sort()).toEqual(
    pairs
      .filter(([from, to]) => LAYERS.indexOf(to) > LAYERS.indexOf(from))
      .map((pair) => pair.join(" "))
      .sort(),
  );
  expect([...LAYERS, "index.ts"]).toEqual(expect.arrayContaining(readdirSync(join(PACKAGE_ROOT, "lib"))));
});

test("no file of the library imports itself through others, not even for a type", () => {
  const root = join(PACKAGE_ROOT, "lib");
  const importsOf = (file) =>
    [...readFileSync(join(root, file), "utf8").matchAll(/(?:from |import ?\(?)"(\.[^"]+)\.js"/g)].map(([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  const [seen, circles] = [new Set(), []];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of importsOf(file)) visit(next, [...trail, file]);
  };
  visit("index.ts", []);
  expect(seen.size).toBeGreaterThan(300);
  for (const file of readdirSync(root, { recursive: true })) if (file.endsWith(".ts")) visit(file, []);
  expect(circles).toEqual([]);
});

test.each([[["setup.mjs", "--jupyter"]], [["sysrisk.mjs", "lab"]]])(
  "without Python, %j says what to install",
  ([script, ...args]) => {
    const root = tempFolder();
    cpSync(join(PACKAGE_ROOT, "scripts"), join(root, "scripts"), { recursive: true });
    const { status, stderr } = spawnSync(process.execPath, [join(root, "scripts", script), ...args], {
      env: { PATH: root },
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/needs Python 3\.11.*\nInstall it/)]);
  },
);

test("the library exports the listed functions, and no others", async () => {
  const namesIn = (module, prefix = "") =>
    Object.entries(module).flatMap(([name, value]) =>
      typeof value === "function" ? prefix + name : namesIn(value, `${prefix}${name}.`),
    );
  const listed = readFileSync(join(PACKAGE_ROOT, "test/fixtures/public-names.txt"), "utf8").trim().split(/\s+/);
  expect(namesIn(await import("../lib/index.js")).sort()).toEqual(listed);
});
