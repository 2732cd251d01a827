import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { JUPYTER_ENVIRONMENT, pythonIn } from "../../scripts/environment.mjs";

/** A process that has ended may stay listed until its parent asks after it. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** The kernel, started in the folder and driven by Jupyter's own client. */
export async function startKernel(folder) {
  const child = spawn(pythonIn(".venv"), [join(import.meta.dirname, "client.py")], {
    cwd: folder,
    env: { ...process.env, ...JUPYTER_ENVIRONMENT, SYSRISK_LIVE_CHARTS: "" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const [messages, arrivals] = [[], new EventEmitter()];
  createInterface(child.stdout).on("line", (line) => arrivals.emit("message", messages.push(JSON.parse(line))));
  const until = async (id, isAwaited) => {
    for (;;) {
      const found = messages.find((message) => message.id === id && isAwaited(message));
      if (found) return found.content;
      await once(arrivals, "message");
    }
  };
  const write = (request) => child.stdin.write(`${JSON.stringify(request)}\n`);

  /** Resolves when the kernel has replied and is idle. The promise's own `until` waits for an earlier message. */
  const request = (type, content = {}, channel = "shell") => {
    const id = crypto.randomUUID();
    write({ id, type: `${type}_request`, content, channel });
    const isReply = (message) => message.type === `${type}_reply`;
    const ended = Promise.all([until(id, isReply), until(id, ({ content }) => content.execution_state === "idle")]);
    const outcome = ended.then(([reply]) => {
      const published = messages.filter((message) => message.id === id && !isReply(message));
      const all = (kind) => published.filter((message) => message.type === kind).map(({ content }) => content);
      const printed = all("stream")
        .map(({ text }) => text)
        .join("");
      const value = all("execute_result")[0]?.data["text/plain"];
      const shown = all("display_data")
        .filter(({ metadata }) => !metadata.progress)
        .map(({ data }) => data);
      return { reply, published, printed, value, shown, error: all("error")[0]?.traceback.join("\n") };
    });
    return Object.assign(outcome, { until: (isAwaited) => Promise.race([until(id, isAwaited), outcome]) });
  };

  return {
    ...(await until("start", () => true)),
    client: child,
    messages,
    request,
    run: (code, options = {}) => request("execute", { code, silent: false, ...options }),
    pressStop: () => write({ type: "stop_button" }),
  };
}
