import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";

test("a strict program compiles against the published types, and its marked mistakes do not", () => {
  const args = ["node_modules/typescript/bin/tsc", "-p", "test/types"];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: PACKAGE_ROOT, encoding: "utf8" });
  expect([status, stdout]).toEqual([0, ""]);
});
