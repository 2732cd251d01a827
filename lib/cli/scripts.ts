import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "../runtime/package-root.js";

export interface Notebook {
  readonly cells: readonly {
    readonly outputs?: readonly { readonly name?: string; readonly text?: string | string[] }[];
  }[];
}

/** What the command uses of `scripts/`. They are plain JavaScript, because the checkout needs them before its build. */
interface Scripts {
  readonly workspace: {
    jupyterFor(folder: string): string;
    openLab(folder: string, jupyterArguments: readonly string[]): Promise<void>;
  };
  readonly notebook: {
    withSettings(notebook: Notebook, changes: object): Notebook;
    attempt(notebook: Notebook, folder: string, python: string): Promise<{ executed: Notebook; failure?: string }>;
  };
}

export function loadScript<Name extends keyof Scripts>(name: Name): Promise<Scripts[Name]> {
  return import(pathToFileURL(join(PACKAGE_ROOT, "scripts", `${name}.mjs`)).href);
}
