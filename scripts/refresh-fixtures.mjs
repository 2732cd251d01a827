/** Rewrites test/fixtures from the Python peers. */
import { spawnSync } from "node:child_process";
import { installPeers, ROOT } from "./environment.mjs";

process.exitCode = spawnSync(installPeers(), ["scripts/make_fixtures.py"], { cwd: ROOT, stdio: "inherit" }).status ?? 1;
