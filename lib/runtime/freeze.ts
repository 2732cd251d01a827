import { rememberParts } from "./origins.js";

/** Makes a result immutable, with every plain object and array inside it. */
export function frozen<T>(value: T): T {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  Object.freeze(value);
  if (Array.isArray(value) && typeof value[0] === "number") return value;
  rememberParts(value);
  for (const inner of Object.values(value)) frozen(inner);
  return value;
}
