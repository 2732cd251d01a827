import { readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** These replace one of Node's modules, which reaches only code that Vitest loads itself. */
const MOCKING = ["test/runtime/failed-saves.test.js", "test/datasets/download.test.js"];

/** These take minutes, and one that began last would run on alone. */
const LONG = /test.(install.install|notebooks.\d[\w-]+|docs|cli.kernel)\.test\.js$/;

const CHANGES_STATE =
  /\bregister[A-Z]|\bvi\.|\bset[A-Z]\w+(Listener|Bar)\b|process\.(env|chdir)|interruptTasks|toy-copula/;

/** These only compute, so they share a process, in which the library is loaded and compiled once. */
const PURE = readdirSync(join(import.meta.dirname, "test"), { recursive: true })
  .map((name) => `test/${name.replaceAll("\\", "/")}`)
  .filter((path) =>
    /^test.(copulas|distributions|forecast|margins|measures|numerics|panel|regimes|statistics|studies)\/.*\.test\.js$/.test(
      path,
    ),
  )
  .filter((path) => !CHANGES_STATE.test(readFileSync(join(import.meta.dirname, path), "utf8")));

class LongFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => LONG.test(b.moduleId) - LONG.test(a.moduleId));
  }
}

/** Node loads the build as users do. Code that Vitest has rewritten calls across modules much more slowly. */
const onBuild = (test) => ({
  extends: true,
  resolve: { alias: [{ find: /^(?:\.\.\/)+lib\//, replacement: `${import.meta.dirname}/dist/` }] },
  test: { ...test, server: { deps: { external: [/\/dist\//] } } },
});

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    sequence: { sequencer: LongFirst },
    setupFiles: ["test/setup.js"],
    // Two files run at once, so more threads would only load and compile the library again. Tests of threads ask for them.
    env: { SYSRISK_OFFLINE: "1", SYSRISK_THREADS: "1", SYSRISK_CACHE: join(tmpdir(), "systemic-risk-no-cache") },
    projects: [
      onBuild({ name: "build", include: ["test/**/*.test.js"], exclude: [...MOCKING, ...PURE] }),
      onBuild({ name: "pure", include: PURE, isolate: false }),
      { extends: true, test: { name: "source", include: MOCKING } },
    ],
  },
});
