/** Starts tslab as a Jupyter kernel, with repairs. It is put together from tslab's own parts, whose version is pinned. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { format } from "node:util";
import type { OutputWriter } from "../exhibits/notebook.js";
import { InputError } from "../runtime/errors.js";
import { PACKAGE_ROOT } from "../runtime/package-root.js";
import { interruptTasks } from "../runtime/progress.js";
import { underBusyBar } from "./busy-bar.js";
import { expandShorthands } from "./shorthand.js";
import { stopCell, stoppable } from "./stoppable.js";

interface Converter {
  convert(earlierDeclarations: string, source: string): { output?: string; hasToplevelAwait?: boolean };
  close(): void;
}

interface Handler {
  handleExecute(...request: unknown[]): Promise<{ status: string }>;
  handleExecuteImpl(request: unknown, writeStream: unknown, write: OutputWriter): Promise<unknown>;
}

type Server = Record<"iopub" | "shell" | "control", { sendTimeout: number; sendHighWaterMark: number }> & {
  init(): Promise<void>;
  bindSocket(socket: Server["iopub"], port: number): Promise<void>;
};

interface Tslab {
  createConverter(options: { isJS: boolean; isBrowser: boolean }): Converter;
  createExecutor(
    root: string,
    converters: object,
    output: Pick<Console, "log" | "error">,
  ): { locals: object; interrupt(): void };
  JupyterHandlerImpl: new (executor: object, isJs: boolean) => Handler;
  ZmqServer: new (handler: Handler, connectionFile: string) => Server;
}

function canImport(name: string, folder: string): boolean {
  return (
    existsSync(join(folder, "node_modules", name)) || (dirname(folder) !== folder && canImport(name, dirname(folder)))
  );
}

/** `home` is a folder from which both tslab and this package can be imported. */
async function startKernel(connectionFile: string, home: string = PACKAGE_ROOT): Promise<void> {
  const require = createRequire(join(home, "package.json"));
  // tslab resolves imports from the folder that it starts in. A notebook elsewhere borrows the project's.
  const notebookFolder = process.cwd();
  const root = canImport("systemic-risk", notebookFolder) ? notebookFolder : home;
  process.chdir(root);
  const tslab: Tslab = Object.assign(
    {},
    ...["converter", "executor", "jupyter"].map((part) => require(`tslab/dist/${part}.js`)),
  );
  const node = tslab.createConverter({ isJS: false, isBrowser: false });
  process.chdir(notebookFolder);

  let complaints: string[] = [];
  const complain = (...parts: unknown[]): void => {
    complaints.push(parts[0] instanceof InputError ? `InputError: ${parts[0].message}` : format(...parts));
    console.error("%s", complaints.at(-1));
  };
  const executor = tslab.createExecutor(
    root,
    { node, browser: node, close: () => node.close() },
    { log: console.log, error: complain },
  );

  const ts = createRequire(require.resolve("tslab"))("@tslab/typescript-for-tslab");
  const convert = node.convert.bind(node);
  node.convert = (declarations, source) => {
    const converted = convert(declarations, source);
    const output = converted.output && expandShorthands(ts, converted.output, executor.locals);
    return { ...converted, output: output && converted.hasToplevelAwait ? stoppable(ts, output) : output };
  };

  // tslab's error replies are empty, which leaves programs that run notebooks with nothing to report.
  const handler = new tslab.JupyterHandlerImpl(executor, false);
  const execute = handler.handleExecute.bind(handler);
  handler.handleExecute = async (...request) => {
    const reply = await execute(...request);
    const traceback = complaints;
    complaints = [];
    return reply.status === "error"
      ? { ...reply, ename: "Error", evalue: traceback.join("\n").split("\n")[0], traceback }
      : reply;
  };

  if (process.env.SYSRISK_LIVE_CHARTS) {
    const runCell = handler.handleExecuteImpl.bind(handler);
    handler.handleExecuteImpl = (request, stream, write) => underBusyBar(write, () => runCell(request, stream, write));
  }

  // tslab does not await its sends, so output is lost unless each is queued at once and without limit.
  const server = new tslab.ZmqServer(handler, connectionFile);
  const bind = server.bindSocket.bind(server);
  server.bindSocket = (socket, port) => bind(Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 }), port);

  process.on("SIGINT", () => {
    executor.interrupt();
    stopCell();
    interruptTasks();
  });
  process.on("uncaughtException", complain);
  process.on("unhandledRejection", (reason) => complain(reason));
  await server.init();
}

void startKernel(process.argv[2], process.argv[3]);
