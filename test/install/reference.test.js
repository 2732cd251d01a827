import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../lib/index.js";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { tempFolder } from "../helpers.js";

test("the API reference has a page for every public name", () => {
  const out = tempFolder();
  const args = ["node_modules/typedoc/bin/typedoc", "--out", out, "--skipErrorChecking"];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: PACKAGE_ROOT, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  const index = readFileSync(join(out, "index.html"), "utf8");
  expect(Object.keys(library).filter((name) => !index.includes(`/${name}.html`))).toEqual([]);
});
