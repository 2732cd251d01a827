/** `npm start` as a network drive has it: no link can be made, and the shell starts in another folder. */
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../lib/runtime/package-root.js";
import { tempFile, tempFolder } from "../helpers.js";

const read = (name) => JSON.parse(readFileSync(join(PACKAGE_ROOT, name), "utf8"));

test("no package is a link", () => {
  expect(Object.entries(read("package-lock.json").packages).filter(([, { link }]) => link)).toEqual([]);
});

test("npm start installs without links, builds and runs in the checkout, wherever its shell starts", () => {
  const root = realpathSync(tempFolder());
  for (const name of ["scripts", "package.json", "package-lock.json", "tsconfig.json"])
    cpSync(join(PACKAGE_ROOT, name), join(root, name), { recursive: true });
  // npm, the compiler and the command only say how they were called.
  const tell = "console.log(JSON.stringify([process.cwd(), ...process.argv.slice(2)]));";
  const compiler = `const fs = require("fs"); fs.mkdirSync("dist/cli", { recursive: true });
    fs.writeFileSync("dist/cli/main.js", ${JSON.stringify(tell)});`;
  tempFile("node_modules/typescript/bin/tsc", compiler, root);
  tempFile("scripts/bundle.mjs", "", root);
  tempFile("lib/index.ts", "", root);
  const noLinks = tempFile("no-links.cjs", 'require("fs").symlinkSync = () => { throw new Error("EPERM"); };');
  const env = {
    ...process.env,
    npm_execpath: tempFile("npm-cli.js", tell),
    npm_package_json: join(root, "package.json"),
    NODE_OPTIONS: `--require ${JSON.stringify(noLinks)}`,
  };
  const command = `${read("package.json").scripts.start} --out "my figures"`;
  const { stdout, stderr } = spawnSync(command, { cwd: tempFolder(), env, shell: true, encoding: "utf8" });
  expect(stderr).toBe("");
  const [install, run] = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(install.slice(0, 2)).toEqual([root, "ci"]);
  expect(install.includes("--no-bin-links")).toBe(process.platform !== "win32");
  expect(run).toEqual([root, "replicate", "--out", "my figures"]);
});
