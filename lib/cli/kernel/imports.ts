/** Lets a notebook in any folder import the library and the packages that come with it, with no link on the disk. */
import Module, { createRequire } from "node:module";
import { join } from "node:path";
import type * as TypeScript from "typescript";
import { PACKAGE_ROOT } from "../../runtime/package-root.js";

/** Always the kernel's own copy, since its results are known by tags that another copy would not share. */
const LIBRARY = "systemic-risk";

/** A package that the notebook's folder does not have is looked for from these files. */
const lendersOf = (home: string): string[] => [PACKAGE_ROOT, home].map((folder) => join(folder, "package.json"));

const isPackage = (name: string): boolean => /^[@\w][^:]*$/.test(name);

type Resolve = (name: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => string;

/** For running. Node 20 has no public hook into `require`. */
export function lendPackages(home: string): void {
  const loader = Module as unknown as { _resolveFilename: Resolve };
  const resolve = loader._resolveFilename.bind(Module);
  const lenders = lendersOf(home);
  loader._resolveFilename = (name, parent, ...rest) => {
    if (name === LIBRARY) return join(PACKAGE_ROOT, "dist", "index.js");
    try {
      return resolve(name, parent, ...rest);
    } catch (error) {
      if (!isPackage(name) || lenders.includes(parent?.filename ?? "")) throw error;
      for (const lender of lenders) {
        try {
          return createRequire(lender).resolve(name);
        } catch {}
      }
      throw error;
    }
  };
}

/** For compiling. What was not found is looked for again each time, since she may have added it. */
export function typeResolver(
  ts: typeof TypeScript,
  options: TypeScript.CompilerOptions,
  host: TypeScript.ModuleResolutionHost,
  home: string,
): (names: string[], importer: string) => (TypeScript.ResolvedModule | undefined)[] {
  const found = new Map<string, TypeScript.ResolvedModule | undefined>();
  const from = (importer: string, name: string): TypeScript.ResolvedModule | undefined =>
    ts.resolveModuleName(name, importer.replaceAll("\\", "/"), options, host).resolvedModule;
  const resolve = (name: string, importer: string): TypeScript.ResolvedModule | undefined => {
    if (name === LIBRARY) return from(join(PACKAGE_ROOT, "package.json"), "./dist/index.js");
    const lenders = isPackage(name) ? lendersOf(home) : [];
    return lenders.reduce((module, lender) => module ?? from(lender, name), from(importer, name));
  };
  return (names, importer) =>
    names.map((name) => {
      const key = `${importer}\n${name}`;
      if (!found.get(key)) found.set(key, resolve(name, importer));
      return found.get(key);
    });
}
