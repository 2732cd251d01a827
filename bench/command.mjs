import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../scripts/environment.mjs";

/** Loaded before the command, this prints what it used as it ends. */
const REPORT_USE = `data:text/javascript,import{isMainThread}from"node:worker_threads";if(isMainThread)process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))`;

/** Runs `sysrisk` in a folder. @param {readonly string[]} args @param {string} cwd */
export function costOfCommand(args, cwd) {
  const command = ["--import", REPORT_USE, join(ROOT, "dist/cli/main.js"), ...args];
  const start = performance.now();
  const output = execFileSync(process.execPath, command, { cwd, encoding: "utf8", stdio: "pipe" });
  const seconds = (performance.now() - start) / 1000;
  /** @type {NodeJS.ResourceUsage} */
  const used = JSON.parse(output.slice(output.lastIndexOf("{")));
  return { seconds, processorSeconds: (used.userCPUTime + used.systemCPUTime) / 1e6, megabytes: used.maxRSS / 1024 };
}

/** @template T @param {(folder: string) => T} work */
export function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "sysrisk-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
