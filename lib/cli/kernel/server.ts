/** Answers Jupyter on a thread of its own, so that output, status and the stop button work while a cell computes. */
import { setTimeout as pause } from "node:timers/promises";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { whenParentEnds } from "../parent.js";
import { underBusyBar } from "./busy-bar.js";
import { openChannels, PROTOCOL_VERSION, type Request } from "./channels.js";
import { MainThread, type Output } from "./main-thread.js";
import type { Question, ServerData } from "./messages.js";

const KERNEL_INFO = {
  protocol_version: PROTOCOL_VERSION,
  implementation: "tslab",
  implementation_version: "1.0",
  banner: "TypeScript",
  help_links: [],
  language_info: {
    name: "typescript",
    version: "5.0",
    mimetype: "text/typescript",
    file_extension: ".ts",
    codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
  },
};

/** Requests that need nothing of the main thread. */
const FIXED_REPLIES = new Map<string, object>([
  ["kernel_info_request", KERNEL_INFO],
  ["comm_info_request", { comms: {} }],
  ["history_request", { history: [] }],
]);

const QUESTIONS: readonly Question[] = ["complete_request", "inspect_request", "is_complete_request"];

const MILLISECONDS = {
  /** Printed text is gathered this long, so that a loop's lines do not each make a message. */
  gathering: 50,
  /** For the cells that were sent together with a failed one to arrive. */
  afterFailure: 100,
  /** For the main thread to exit by itself. */
  toExit: 2000,
};

const { connectionFile, zeromq, lock }: ServerData = workerData;
const main = new MainThread(parentPort as MessagePort, lock, relay);

/** In order of arrival. The first is being served. */
const queue: Request[] = [];
const aborted = new WeakSet<Request>();
let executionCount = 0;
/** Output goes to the latest cell, even after its end. */
let latestCell: Request | undefined;
let printed: { name: string; text: string } | undefined;

function flush(): void {
  if (printed) latestCell?.publish("stream", printed);
  printed = undefined;
}

function relay(output: Output): void {
  if (latestCell?.content.silent) return;
  if (output.type === "stream" && output.name === printed?.name) {
    printed.text += output.text;
    return;
  }
  flush();
  if (output.type === "stream") {
    printed = { name: output.name, text: output.text };
    setTimeout(flush, MILLISECONDS.gathering);
  } else {
    const count = output.type === "execute_result" ? { execution_count: executionCount } : {};
    latestCell?.publish(output.type, { ...output.content, ...count });
  }
}

async function execute(request: Request): Promise<object> {
  if (aborted.has(request)) return { status: "aborted", execution_count: executionCount };
  const { code, silent = false, store_history = true, stop_on_error = true } = request.content;
  flush();
  latestCell = request;
  if (!silent && store_history) executionCount++;
  if (!silent) request.publish("execute_input", { code, execution_count: executionCount });
  const running = main.ask("execute_request", String(code));
  const { failure } = await (process.env.SYSRISK_LIVE_CHARTS && !silent ? underBusyBar(request, running) : running);
  flush();
  if (!failure) return { execution_count: executionCount, user_expressions: {}, payload: [] };
  if (!silent) request.publish("error", failure);
  if (!silent && stop_on_error) {
    await pause(MILLISECONDS.afterFailure);
    for (const waiting of queue) aborted.add(waiting);
  }
  return { status: "error", execution_count: executionCount, ...failure };
}

async function answer(request: Request): Promise<object> {
  const question = QUESTIONS.find((type) => type === request.type);
  if (!question) return execute(request);
  const { content, failure } = await main.ask(
    question,
    String(request.content.code),
    Number(request.content.cursor_pos),
  );
  return failure ? { status: "error", ...failure } : { ...content };
}

const announce = (request: Request, state: "busy" | "idle"): void =>
  request.publish("status", { execution_state: state });

async function serveQueue(): Promise<void> {
  for (; queue.length > 0; queue.shift()) {
    announce(queue[0], "busy");
    queue[0].reply({ status: "ok", ...(await answer(queue[0])) });
    announce(queue[0], "idle");
  }
}

function serveAtOnce(request: Request, content: object | undefined): void {
  announce(request, "busy");
  if (content) request.reply({ status: "ok", ...content });
  announce(request, "idle");
  // Clients show the latest status, whichever request it belongs to.
  if (queue.length > 0) announce(queue[0], "busy");
}

async function shutDown(): Promise<void> {
  setTimeout(() => process.kill(process.pid, "SIGKILL"), MILLISECONDS.toExit);
  for (const waiting of queue) aborted.add(waiting);
  await main.stop();
  while (queue.length > 0) await pause(10);
  (await opened)();
  main.exit();
}

function receive(request: Request): void {
  if (request.type === "execute_request" || QUESTIONS.some((type) => type === request.type)) {
    if (queue.push(request) === 1) void serveQueue();
  } else if (request.type === "interrupt_request") {
    serveAtOnce(request, {});
    void main.stop();
  } else if (request.type === "shutdown_request") {
    serveAtOnce(request, { restart: request.content.restart === true });
    void shutDown();
  } else serveAtOnce(request, FIXED_REPLIES.get(request.type));
}

const opened = openChannels(connectionFile, zeromq, receive);
// Jupyter sets this for a kernel that is not to outlive it.
if (process.env.JPY_PARENT_PID) whenParentEnds(() => void shutDown());
