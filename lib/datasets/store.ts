/** Where a catalogue file comes from: the mirror, then the cache, then its pinned address. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { sha256Of } from "../panel/read/sheet.js";
import { download } from "../runtime/download/download.js";
import { cacheFolder, isOffline } from "../runtime/download/environment.js";
import { DownloadFailed } from "../runtime/download/failures.js";
import { inTurn } from "../runtime/download/in-turn.js";
import { InputError, messageOf } from "../runtime/errors.js";
import { PACKAGE_ROOT } from "../runtime/package-root.js";
import type { RunOptions } from "../runtime/progress.js";
import { replaceFiles } from "../runtime/replace-files.js";
import { SaveFailed } from "../runtime/write-failures.js";
import type { CatalogueFile } from "./catalogue.js";

export interface Store {
  readonly mirror?: string;
  readonly cache: string;
  readonly offline: boolean;
}

/** A file that is not here and cannot be fetched. Unlike a wrong file, this allows a simulated stand-in. */
export class DataUnavailable extends InputError {
  /** `reason` is fit to print on an exhibit. `cure` is about this computer, and may name its proxy. */
  constructor(
    readonly reason: string,
    cure?: string,
  ) {
    super(cure ? `${reason} ${cure}` : reason);
  }
}

function mirrorFolder(given: string): string {
  // A notebook's kernel starts in the notebook's folder, so a relative path may also be from the project's.
  const found = [resolve(given), resolve(PACKAGE_ROOT, given)].find((folder) => existsSync(folder));
  if (!found) throw new InputError(`SYSRISK_DATA is ${given}, but there is no such folder. Correct it, or unset it.`);
  return found;
}

export function storeFromEnvironment(offline: boolean = false): Store {
  const { SYSRISK_DATA } = process.env;
  return {
    mirror: SYSRISK_DATA ? mirrorFolder(SYSRISK_DATA) : undefined,
    cache: cacheFolder(),
    offline: offline || isOffline(),
  };
}

export type FileState = "mirror" | "cache" | "wrong in mirror" | "wrong in cache" | "absent";

export function stateOf(file: CatalogueFile, store: Store): { state: FileState; path: string } {
  for (const place of ["mirror", "cache"] as const) {
    const folder = store[place];
    const path = folder === undefined ? undefined : join(folder, file.path);
    if (path && existsSync(path))
      return { state: sha256Of(readFileSync(path)) === file.sha256 ? place : `wrong in ${place}`, path };
  }
  return { state: "absent", path: join(store.cache, file.path) };
}

async function fetchIntoCache(file: CatalogueFile, path: string, signal: AbortSignal | undefined): Promise<void> {
  const bytes = await download(file.url, file.bytes, signal).catch((error: unknown) => {
    if (!(error instanceof DownloadFailed)) throw error;
    throw new DataUnavailable(`${file.path} could not be downloaded: ${error.message}.`, error.cure);
  });
  if (sha256Of(bytes) !== file.sha256) {
    throw new InputError(
      `The download of ${file.path} does not have the catalogue's hash, and was discarded. A proxy may have changed it: try another network, or --offline.`,
    );
  }
  try {
    replaceFiles(dirname(path), new Map([[basename(path), bytes]]));
  } catch (error) {
    throw new SaveFailed(`${messageOf(error)} SYSRISK_CACHE sets the folder for downloads.`, { cause: error });
  }
}

/** The path of a copy whose hash is right. A wrong copy in the cache is fetched again; one in the mirror is refused. */
export async function locate(file: CatalogueFile, store: Store, signal?: AbortSignal): Promise<string> {
  const { state, path } = stateOf(file, store);
  if (state === "mirror" || state === "cache") return path;
  if (state === "wrong in mirror" || (state === "wrong in cache" && store.offline)) {
    throw new InputError(
      `${path} does not have the catalogue's hash, so it is not the published file. Replace it, or remove it.`,
    );
  }
  if (store.offline)
    throw new DataUnavailable(`${file.path} is in neither SYSRISK_DATA nor the cache, and downloads are off.`);
  await fetchIntoCache(file, path, signal);
  return path;
}

export function locateAll(files: readonly CatalogueFile[], store: Store, options: RunOptions = {}): Promise<string[]> {
  return inTurn("Finding data", files, options, (file, signal) => locate(file, store, signal));
}
