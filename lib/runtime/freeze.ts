import { rememberParts } from "./origins.js";
import { markPrintable } from "./printing.js";

function isOpen(value: unknown): value is object {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value) && !Object.isFrozen(value);
}

function freeze(value: object): void {
  Object.freeze(value);
  if (Array.isArray(value) && typeof value[0] === "number") return;
  rememberParts(value);
  for (const inner of Object.values(value)) if (isOpen(inner)) freeze(inner);
}

/** Finishes a result: it becomes immutable, with every plain object and array inside it, and prints as its table. */
export function frozen<T>(value: T): T {
  if (!isOpen(value)) return value;
  if (!Array.isArray(value)) markPrintable(value);
  freeze(value);
  return value;
}
