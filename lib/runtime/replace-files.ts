import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "./errors.js";

/** Contents by file name. */
export type FileSet = Map<string, string | Uint8Array>;

/** Refuses a folder that cannot be made or written to, without making it. */
export function checkWritableFolder(folder: string): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  try {
    if (!statSync(nearest).isDirectory()) throw new Error("a file stands in its place");
    accessSync(nearest, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write to the folder ${folder}: ${messageOf(error)}.`);
  }
}

/**
 * Puts all the files into a folder, or none: they are written aside first, and a failure while moving them
 * in restores what was there. Other files stay, except those named as `obsolete`. It is synchronous,
 * so that a handled interrupt cannot fall between two moves.
 */
export function replaceFiles(folder: string, files: FileSet, obsolete: readonly string[] = []): void {
  checkWritableFolder(folder);
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, ".writing-"));
  const moves: [from: string, to: string][] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    moves.push([from, to]);
  };
  try {
    for (const [name, content] of files) writeFileSync(join(staging, `new-${name}`), content);
    for (const name of new Set([...obsolete, ...files.keys()])) {
      const target = join(folder, name);
      const existing = lstatSync(target, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new Error(`${name} is a folder`);
      if (existing) move(target, join(staging, `old-${name}`));
      if (files.has(name)) move(join(staging, `new-${name}`), target);
    }
  } catch (error) {
    for (const [from, to] of moves.reverse()) renameSync(to, from);
    rmSync(staging, { recursive: true });
    throw new InputError(`Cannot write to the folder ${folder}: ${messageOf(error)}. Its files are unchanged.`);
  }
  rmSync(staging, { recursive: true });
}
