import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** These replace one of Node's modules, which reaches only code that Vitest loads itself. */
const MOCKING = ["test/runtime/failed-saves.test.js", "test/datasets/download.test.js"];

/** These take minutes, and one that began last would run on alone. */
const LONG = /test.(install.install|notebooks|docs|cli.kernel)\.test\.js$/;

class LongFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => LONG.test(b.moduleId) - LONG.test(a.moduleId));
  }
}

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
      {
        extends: true,
        // Node loads the build as users do. Code that Vitest has rewritten calls across modules much more slowly.
        resolve: { alias: [{ find: /^(?:\.\.\/)+lib\//, replacement: `${import.meta.dirname}/dist/` }] },
        test: {
          name: "build",
          include: ["test/**/*.test.js"],
          exclude: MOCKING,
          server: { deps: { external: [/\/dist\//] } },
        },
      },
      { extends: true, test: { name: "source", include: MOCKING } },
    ],
  },
});
