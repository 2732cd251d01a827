import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { seededRandom } from "../lib/numerics/random.js";
import { dateOfDay, dayNumber, weekdayOf } from "../lib/panel/dates.js";
import { PACKAGE_ROOT } from "../lib/runtime/package-root.js";
import { tempFolder } from "./scratch.js";

/** Tests on real data use `test.skipIf(!REAL_DATA)`. */
export const REAL_DATA = process.env.SYSRISK_DATA && resolve(process.env.SYSRISK_DATA);

export const fixture = (name) => JSON.parse(readFileSync(join(PACKAGE_ROOT, "test/fixtures", `${name}.json`), "utf8"));

/** Within a relative error, plus an absolute one. Lists are compared element by element. */
export function expectClose(actual, expected, relative, absolute = 0) {
  const [found, wanted] = [actual, expected].map((value) => (typeof value === "number" ? [value] : Array.from(value)));
  expect(found.length).toBe(wanted.length);
  const i = wanted.findIndex((value, k) => !(Math.abs(found[k] - value) <= absolute + relative * Math.abs(value)));
  expect(i, `element ${i} is ${found[i]}, not ${wanted[i]}`).toBe(-1);
}

export { tempFolder };

export function tempFile(name, content, folder = tempFolder()) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export function weekdays(count, from = "2010-01-04") {
  const dates = [];
  for (let day = dayNumber(from); dates.length < count; day++) if (weekdayOf(day) < 5) dates.push(dateOfDay(day));
  return dates;
}

export function normals(count, seed) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => random.normal());
}

/** An AR(1) series with unit shocks. */
export function persistent(count, seed, phi = 0.9) {
  let state = 0;
  return normals(count, seed).map((shock) => {
    state = phi * state + shock;
    return state;
  });
}

/** Starts the built command. */
export function startSysrisk(args, env = {}) {
  return spawn(process.execPath, [join(PACKAGE_ROOT, "dist/cli/main.js"), ...args], {
    env: { ...process.env, ...env },
  });
}

/** Runs it to its end. */
export async function sysrisk(args, env = {}) {
  const child = startSysrisk(args, env);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, code };
}
