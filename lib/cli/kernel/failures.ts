/** What a cell's reader is told when it throws. */
import { format } from "node:util";
import { isNativeError } from "node:util/types";
import { InputError } from "../../runtime/errors.js";
import type { Failure } from "./messages.js";

export const INTERRUPTED: Failure = {
  ename: "Interrupted",
  evalue: "The cell was interrupted.",
  traceback: ["The cell was interrupted. Your variables are kept."],
};

/** Frames of the kernel, of Node, and of the cell's compiled code, whose line numbers are not the cell's. */
const MACHINERY = /node:|evalmachine|[\\/]tslab[\\/]|[\\/]cli[\\/]kernel|<anonymous>/;

export function failureOf(thrown: unknown): Failure {
  if (!(isNativeError(thrown) || thrown instanceof Error))
    return { ename: "Error", evalue: format(thrown), traceback: [format(thrown)] };
  const { name, message, stack = "", cause } = thrown;
  const frames = stack.split("\n").filter((line) => /^\s+at /.test(line) && !MACHINERY.test(line));
  const details = [...frames, ...(cause === undefined ? [] : [`Caused by ${String(cause)}`])];
  return {
    ename: name,
    evalue: message,
    traceback: [`${name}: ${message}`, ...(thrown instanceof InputError ? [] : details)],
  };
}
