/** npm runs this before it packs the checkout, and when it installs from a git address. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build, installAndBuild, ROOT } from "./environment.mjs";

if (existsSync(join(ROOT, "node_modules", "typescript"))) build();
else installAndBuild();
