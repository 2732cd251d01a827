import { fileURLToPath } from "node:url";

/** The folder that holds package.json, wherever the program was started. */
export const PACKAGE_ROOT: string = fileURLToPath(new URL("../..", import.meta.url));
