import { createRequire } from "node:module";

let loaded: typeof import("iconv-lite") | undefined;

/** The package loads on first use. */
export function iconv(): typeof import("iconv-lite") {
  loaded ??= createRequire(import.meta.url)("iconv-lite") as typeof import("iconv-lite");
  return loaded;
}
