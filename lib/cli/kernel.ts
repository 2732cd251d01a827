/**
 * The Jupyter kernel. tslab compiles and runs the cells on this thread, and `kernel/server.ts` speaks to Jupyter on
 * another. Its arguments are the connection file, and a folder from which tslab can be imported.
 */
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { format } from "node:util";
import { isPromise } from "node:util/types";
import { Worker } from "node:worker_threads";
import { PACKAGE_ROOT } from "../runtime/package-root.js";
import { Cells } from "./kernel/cells.js";
import { failureOf, INTERRUPTED } from "./kernel/failures.js";
import { createLock, shielded, shieldLoading } from "./kernel/halting.js";
import { lendPackages } from "./kernel/imports.js";
import type { ServerData, ToMain, ToServer } from "./kernel/messages.js";
import { loadTslab, requireOfTslab } from "./kernel/tslab.js";

const [connectionFile, home = PACKAGE_ROOT] = process.argv.slice(2);
const lock = createLock();
const workerData: ServerData = { connectionFile, zeromq: requireOfTslab(home).resolve("zeromq"), lock };
const server = new Worker(new URL("kernel/server.js", import.meta.url), { workerData, execArgv: [] });
const send = (message: ToServer): void => server.postMessage(message);

/** On first use, since it loads most of the library. */
const displaying = (): typeof import("../exhibits/display.js") =>
  createRequire(import.meta.url)("../exhibits/display.js");

function showLastValue(value: unknown): void {
  const exhibits = typeof value === "object" ? displaying().exhibitsOf(value) : undefined;
  if (exhibits) displaying().display(exhibits);
  else if (isPromise(value)) console.error("The cell's value is a promise. For its result, put await before the call.");
  else send({ type: "execute_result", content: { data: { "text/plain": format(value) }, metadata: {} } });
}

function sendPrinted(name: "stdout" | "stderr"): void {
  process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    send({ type: "stream", name, text: typeof chunk === "string" ? chunk : Buffer.from(chunk).toString() });
    const written = rest.at(-1);
    if (typeof written === "function") written();
    return true;
  };
}

let latest = 0;

function stop(cells: Cells, id: number): void {
  cells.stop();
  send({ type: "done", id, failure: INTERRUPTED });
}

async function serve(cells: Cells, message: ToMain): Promise<void> {
  if (message.type === "exit") process.exit(0);
  if (message.type === "stop") return stop(cells, message.id);
  const { id } = message;
  latest = id;
  try {
    if (message.type === "execute_request") send({ type: "done", id, failure: await cells.execute(message.code) });
    else send({ type: "done", id, content: cells.answer(message.type, message.code, message.cursor) });
  } catch (error) {
    send({ type: "done", id, failure: failureOf(error) });
  }
}

server.on("error", (error) => {
  writeSync(2, `${format(error)}\n`);
  process.exit(1);
});

shielded(lock, () => {
  const tslab = loadTslab(home);
  const cells = new Cells(tslab, lock, showLastValue);
  lendPackages(home);
  shieldLoading(lock);
  tslab.setWriter((output, update) => send({ type: update ? "update_display_data" : "display_data", content: output }));
  sendPrinted("stdout");
  sendPrinted("stderr");
  server.on("message", (message: ToMain) => void serve(cells, message));
  // For clients that send a signal in place of `interrupt_request`.
  process.on("SIGINT", () => stop(cells, latest));
  for (const event of ["uncaughtException", "unhandledRejection"])
    process.on(event, (thrown: unknown) => console.error(failureOf(thrown).traceback.join("\n")));
});
