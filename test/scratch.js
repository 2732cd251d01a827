/** Temporary folders, which setup.js removes after each file of tests. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

let scratch;

export function tempFolder() {
  scratch ??= mkdtempSync(join(tmpdir(), "sysrisk test "));
  return mkdtempSync(join(scratch, "t-"));
}

export function removeTempFolders() {
  if (scratch) rmSync(scratch, { recursive: true, force: true });
  scratch = undefined;
}
