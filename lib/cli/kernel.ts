/** Starts tslab as a Jupyter kernel, with repairs. It is put together from tslab's own parts, whose version is pinned. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { format } from "node:util";
import { InputError } from "../runtime/errors.js";
import { PACKAGE_ROOT } from "../runtime/package-root.js";
import { interruptTasks } from "../runtime/progress.js";
import { expandShorthands } from "./shorthand.js";

interface Converter {
  convert(earlierDeclarations: string, source: string): { output?: string };
  close(): void;
}

interface Handler {
  handleExecute(...request: unknown[]): Promise<{ status: string }>;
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

const require = createRequire(import.meta.url);

function canImportUs(folder: string): boolean {
  return (
    existsSync(join(folder, "node_modules", "systemic-risk")) ||
    (dirname(folder) !== folder && canImportUs(dirname(folder)))
  );
}

async function startKernel(connectionFile: string): Promise<void> {
  // tslab resolves imports from the folder that it starts in. A notebook elsewhere borrows the project's.
  const notebookFolder = process.cwd();
  const root = canImportUs(notebookFolder) ? notebookFolder : PACKAGE_ROOT;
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
    return { ...converted, output: converted.output && expandShorthands(ts, converted.output, executor.locals) };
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

  // tslab does not await its sends, so output is lost unless each is queued at once and without limit.
  const server = new tslab.ZmqServer(handler, connectionFile);
  const bind = server.bindSocket.bind(server);
  server.bindSocket = (socket, port) => bind(Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 }), port);

  process.on("SIGINT", () => {
    executor.interrupt();
    interruptTasks();
  });
  process.on("uncaughtException", complain);
  process.on("unhandledRejection", (reason) => complain(reason));
  await server.init();
}

void startKernel(process.argv[2]);
