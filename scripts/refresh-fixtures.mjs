/** Rewrites test/fixtures from the Python peers: all, or those of the scripts named, such as `regimes`. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { installPeers, ROOT, run } from "./environment.mjs";

const python = installPeers();
const all = readdirSync(join(ROOT, "scripts/fixtures")).filter((name) => name.endsWith(".py") && name !== "common.py");
const asked = process.argv.slice(2).map((name) => `${name}.py`);
for (const script of asked.length > 0 ? asked : all)
  run(python, [join("scripts/fixtures", script)], `${script} failed.`);
