/** Jupyter's wire protocol: five sockets, and signed messages. */
import { createHmac, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as ZeroMQ from "zeromq";
import type { Content } from "./messages.js";

export const PROTOCOL_VERSION: string = "5.3";
const DELIMITER = "<IDS|MSG>";
const CHANNELS = ["shell", "control", "stdin", "iopub", "hb"] as const;

type Connection = Record<"transport" | "ip" | "key" | "signature_scheme", string> &
  Record<`${(typeof CHANNELS)[number]}_port`, number>;

export interface Request {
  readonly type: string;
  readonly content: Content;
  reply(content: object): void;
  /** Tells every client, as a consequence of this request. */
  publish(type: string, content: object): void;
}

/** Listens at the addresses in the connection file. Returns what closes the sockets. */
export async function openChannels(
  connectionFile: string,
  zeromqPath: string,
  receive: (request: Request) => void,
): Promise<() => void> {
  const zeromq: typeof ZeroMQ = createRequire(import.meta.url)(zeromqPath);
  const connection: Connection = JSON.parse(readFileSync(connectionFile, "utf8"));
  const { transport, ip, key, signature_scheme } = connection;
  // Each send is queued at once and without limit, so none need be awaited and no output is lost.
  const options = { sendTimeout: 0, sendHighWaterMark: 0, linger: 500 };
  const sockets = {
    shell: new zeromq.Router(options),
    control: new zeromq.Router(options),
    stdin: new zeromq.Router(options),
    iopub: new zeromq.Publisher(options),
    hb: new zeromq.Reply(options),
  };
  const session = randomUUID();

  const signatureOf = (parts: readonly (string | Buffer)[]): string => {
    if (!key) return "";
    const hmac = createHmac(signature_scheme.replace("hmac-", ""), key);
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  };

  const framesOf = (type: string, parent: object, content: object): string[] => {
    const header = { msg_id: randomUUID(), msg_type: type, session, username: "kernel", version: PROTOCOL_VERSION };
    const parts = [{ ...header, date: new Date() }, parent, {}, content].map((part) => JSON.stringify(part));
    return [DELIMITER, signatureOf(parts), ...parts];
  };

  const listen = async (socket: ZeroMQ.Router): Promise<void> => {
    for await (const frames of socket) {
      const start = frames.findIndex((frame) => String(frame) === DELIMITER);
      const parts = frames.slice(start + 2, start + 6);
      if (start < 0 || parts.length < 4 || String(frames[start + 1]) !== signatureOf(parts)) continue;
      const [header, , , content] = parts.map((part) => JSON.parse(String(part)));
      const replyType = header.msg_type.replace(/_request$/, "_reply");
      receive({
        type: header.msg_type,
        content,
        reply: (answer) => void socket.send([...frames.slice(0, start), ...framesOf(replyType, header, answer)]),
        publish: (type, news) => void sockets.iopub.send([type, ...framesOf(type, header, news)]),
      });
    }
  };

  const echo = async (): Promise<void> => {
    for await (const frames of sockets.hb) await sockets.hb.send(frames);
  };

  const separator = transport === "tcp" ? ":" : "-";
  await Promise.all(
    CHANNELS.map((name) => sockets[name].bind(`${transport}://${ip}${separator}${connection[`${name}_port`]}`)),
  );
  void Promise.all([listen(sockets.shell), listen(sockets.control), echo()]);
  return () => {
    for (const socket of Object.values(sockets)) socket.close();
  };
}
