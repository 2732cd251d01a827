/**
 * Joins the compiled library into dist/bundle/, which is what a program imports. Node takes a second to find and link
 * its 700 modules one by one. Workers, the command line and the kernel load the modules themselves.
 */
import { isAbsolute, join, relative } from "node:path";
import { build } from "rolldown";
import { ROOT } from "./environment.mjs";

const DIST = join(ROOT, "dist");

await build({
  input: join(DIST, "index.js"),
  platform: "node",
  external: (name) => !name.startsWith(".") && !isAbsolute(name),
  logLevel: "silent",
  plugins: [
    {
      // A job gives its workers the address of its own module, so each module keeps the address that it has in dist/.
      name: "own-addresses",
      transform(code, path) {
        const address = JSON.stringify(`../${relative(DIST, path).replaceAll("\\", "/")}`);
        return code.replaceAll("import.meta.url", `new URL(${address}, import.meta.url).href`);
      },
    },
  ],
  // A worker finds a job by its function's name.
  output: { dir: join(DIST, "bundle"), format: "esm", keepNames: true, comments: false },
});
