import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";

// The notebooks' kernel has an older compiler of its own.
test.each(["typescript", "@tslab/typescript-for-tslab"])(
  "%s takes a strict program, and not its marked mistakes",
  (compiler) => {
    const args = [`node_modules/${compiler}/lib/tsc.js`, "-p", "test/types"];
    const { status, stdout } = spawnSync(process.execPath, args, { cwd: PACKAGE_ROOT, encoding: "utf8" });
    expect([status, stdout]).toEqual([0, ""]);
  },
);
