/** Runs the notebooks on real data, stores them with static pictures, and renews figures/ and docs/replication.md. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { installAndBuild, installJupyter, ROOT, stop } from "./environment.mjs";
import { execute, withStaticOutputs } from "./notebook.mjs";
import { withSmallPictures } from "./palette.mjs";

installJupyter();
installAndBuild();

const folder = join(ROOT, "notebooks");
const asked = process.argv.slice(2).map((path) => basename(path));
for (const name of asked.length > 0 ? asked : readdirSync(folder).filter((file) => file.endsWith(".ipynb"))) {
  const start = performance.now();
  const notebook = withStaticOutputs(await execute(JSON.parse(readFileSync(join(folder, name), "utf8")), folder));
  const json = `${JSON.stringify(withSmallPictures(notebook), null, 1)}\n`;
  if (json.includes("SIMULATED DATA")) stop(`${name} ran on simulated data, and was not stored. Set SYSRISK_DATA.`);
  writeFileSync(join(folder, name), json);

  const headline = notebook.cells.find((cell) => cell.metadata.tags?.includes("headline"));
  const picture = headline?.outputs?.find((output) => output.data?.["image/png"])?.data?.["image/png"];
  if (picture)
    writeFileSync(
      join(ROOT, "figures", name.replace(/^\d+-(.*)\.ipynb$/, "$1.png")),
      Buffer.from([picture].flat().join(""), "base64"),
    );
  console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(0)} s, ${(json.length / 1e6).toFixed(1)} MB`);
}

// It imports the build, which may not have existed when this script began.
const { REPLICATION_PAGE, replicationPage } = await import("./replication-page.mjs");
writeFileSync(REPLICATION_PAGE, replicationPage());
