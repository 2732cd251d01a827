/** How a result prints in a terminal. The tables come from lib/exhibits, which sets the printer. */
import { type InspectOptions, inspect } from "node:util";

/** The text of a value that has one. Inside another object, it may be a single line. */
export type Printer = (value: object, isNested: boolean) => string | undefined;

let printer: Printer | undefined;

export function setPrinter(next: Printer): void {
  printer = next;
}

function print(this: object, depth: number | null, options: InspectOptions): string | object {
  return printer?.(this, depth !== null && depth < (options.depth ?? 0)) ?? this;
}

/** Lets `console.log` ask the printer. The mark is never compared, copied or stored. */
export function markPrintable(value: object): void {
  if (Object.isExtensible(value) && !(inspect.custom in value))
    Object.defineProperty(value, inspect.custom, { value: print });
}
