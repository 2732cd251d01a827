import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, suggestName } from "../runtime/errors.js";
import { PACKAGE_ROOT } from "../runtime/package-root.js";

export interface CatalogueFile {
  /** Inside the mirror and the cache, with forward slashes. It begins with the data set's name. */
  readonly path: string;
  readonly url: string;
  readonly sha256: string;
  readonly bytes: number;
}

export interface Dataset {
  readonly name: string;
  readonly description: string;
  readonly credit: string;
  readonly licence: string;
  readonly files: readonly CatalogueFile[];
}

/** One of the JSON files in the package's `data` folder. */
export function packageData<T>(name: string): T {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, "data", `${name}.json`), "utf8"));
}

export function catalogue(): readonly Dataset[] {
  return packageData("catalogue");
}

export function datasetNamed(name: string): Dataset {
  const all = catalogue();
  const found = all.find((dataset) => dataset.name === name);
  if (!found)
    throw new InputError(
      `There is no data set "${name}". ${suggestName(
        name,
        all.map((dataset) => dataset.name),
      )}`,
    );
  return found;
}

export function catalogueFile(path: string): CatalogueFile {
  const found = datasetNamed(path.split("/")[0]).files.find((file) => file.path === path);
  if (!found) throw new Error(`${path} is not in the catalogue.`);
  return found;
}
