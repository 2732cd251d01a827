import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    setupFiles: ["test/setup.js"],
    env: { SYSRISK_OFFLINE: "1", SYSRISK_CACHE: join(tmpdir(), "systemic-risk-no-cache") },
  },
});
