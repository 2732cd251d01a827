/** The main thread, as the server's thread sees it: it takes one request at a time, and can be stopped. */
import { setTimeout } from "node:timers/promises";
import type { MessagePort } from "node:worker_threads";
import { haltMainThread } from "./halting.js";
import type { Question, ToMain, ToServer } from "./messages.js";

export type Done = Extract<ToServer, { type: "done" }>;
export type Output = Exclude<ToServer, Done>;

/** Code that pauses within this time stops in good order, and is not halted. */
const MILLISECONDS_TO_STOP = 300;

export class MainThread {
  private id = 0;
  private pending?: (done: Done) => void;
  private stopping?: Promise<void>;

  constructor(
    private readonly port: MessagePort,
    private readonly lock: Int32Array,
    onOutput: (output: Output) => void,
  ) {
    port.on("message", (message: ToServer) => {
      if (message.type !== "done") return onOutput(message);
      if (message.id !== this.id) return;
      this.pending?.(message);
      this.pending = undefined;
    });
  }

  private get isBusy(): boolean {
    return this.pending !== undefined;
  }

  private send(message: ToMain): void {
    this.port.postMessage(message);
  }

  async ask(type: Question | "execute_request", code: string, cursor = 0): Promise<Done> {
    const done = await new Promise<Done>((resolve) => {
      this.pending = resolve;
      this.send({ type, id: ++this.id, code, cursor });
    });
    // A halt that is under way must not fall on the next request.
    await this.stopping;
    return done;
  }

  /** Stops the library's tasks, and resolves when the present request, if there is one, has ended. */
  stop(): Promise<void> {
    this.stopping ??= this.insist().finally(() => {
      this.stopping = undefined;
    });
    return this.stopping;
  }

  /** A halt may end the very code that was to answer, so the request to stop is repeated. */
  private async insist(): Promise<void> {
    do {
      this.send({ type: "stop", id: this.id });
      for (let waited = 0; this.isBusy && waited < MILLISECONDS_TO_STOP; waited += 10) await setTimeout(10);
      while (this.isBusy && !(await haltMainThread(this.lock))) await setTimeout(10);
    } while (this.isBusy);
  }

  exit(): void {
    this.send({ type: "exit" });
  }
}
