/** Whether downloads are allowed, and where they are kept. */
import { homedir } from "node:os";
import { join, sep } from "node:path";
import { PACKAGE_ROOT } from "../package-root.js";

export function isOffline(): boolean {
  return !["", "0", "false"].includes((process.env.SYSRISK_OFFLINE ?? "").toLowerCase());
}

export function cacheFolder(): string {
  // An installed package may be replaced or read-only, so only a checkout keeps the cache inside itself.
  const isInstalled = PACKAGE_ROOT.split(sep).includes("node_modules");
  return (
    process.env.SYSRISK_CACHE ||
    (isInstalled ? join(homedir(), ".cache", "systemic-risk") : join(PACKAGE_ROOT, "data", "cache"))
  );
}
