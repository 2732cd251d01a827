/** One file from its address: through the proxy if there is one, and again after a failure that may pass. */
import { setTimeout as sleep } from "node:timers/promises";
import { announce } from "../notices.js";
import { capitalised, counted } from "../text.js";
import { DownloadFailed, explained, refusal, secondsToWait } from "./failures.js";
import { type ProxySettings, proxyFor } from "./proxy.js";

const SECONDS = { forOneTry: 120, betweenTries: [0.5, 1, 2, 4], longestWait: 60, worthAnnouncing: 5 };
const LONGEST_REFUSAL = 10_000;

interface Reply {
  readonly ok: boolean;
  readonly status: number;
  readonly headers: Pick<Headers, "get">;
  readonly body: (AsyncIterable<Uint8Array> & { cancel(): Promise<void> }) | null;
}

interface Connection {
  get(url: string, signal: AbortSignal): Promise<Reply>;
  close?(): Promise<void>;
}

async function connect(proxy: ProxySettings | undefined): Promise<Connection> {
  if (!proxy) return { get: (url, signal) => fetch(url, { signal }) };
  const undici = await import("undici");
  const dispatcher = new undici.EnvHttpProxyAgent({
    httpProxy: proxy.origin,
    httpsProxy: proxy.origin,
    noProxy: proxy.exceptions,
    token: proxy.authorization,
    // Proxies commonly allow a tunnel only to the port of https.
    proxyTunnel: false,
  });
  return { get: (url, signal) => undici.fetch(url, { signal, dispatcher }), close: () => dispatcher.destroy() };
}

async function bytesOf(body: AsyncIterable<Uint8Array>, mostBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > mostBytes) break;
  }
  return Buffer.concat(chunks);
}

async function tryOnce(url: string, mostBytes: number, proxy?: ProxySettings, signal?: AbortSignal): Promise<Buffer> {
  const connection = await connect(proxy);
  const timeout = AbortSignal.timeout(1000 * SECONDS.forOneTry);
  try {
    const { ok, status, headers, body } = await connection.get(url, AbortSignal.any([timeout, signal ?? []].flat()));
    if (ok && body) return await bytesOf(body, mostBytes);
    // Only the reply to a bad request says anything of use.
    const text = body && status === 400 ? String(await bytesOf(body, LONGEST_REFUSAL).catch(() => "")) : undefined;
    await body?.cancel().catch(() => {});
    throw refusal({ from: "server", status, seconds: secondsToWait(headers), text }, url, proxy);
  } catch (error) {
    signal?.throwIfAborted();
    throw explained(timeout.aborted ? timeout.reason : error, url, proxy);
  } finally {
    await connection.close?.();
  }
}

/** Reads little more than `mostBytes`. Rejects with `DownloadFailed`, or with the signal's reason. */
export async function download(url: string, mostBytes: number, signal?: AbortSignal): Promise<Buffer> {
  const proxy = proxyFor(url);
  for (let tries = 1; ; tries++) {
    try {
      return await tryOnce(url, mostBytes, proxy, signal);
    } catch (error) {
      if (!(error instanceof DownloadFailed && error.retry)) throw error;
      if (tries > SECONDS.betweenTries.length)
        throw new DownloadFailed(`${error.message} on the last of ${tries} tries`, error.cure);
      const wait = Math.max(SECONDS.betweenTries[tries - 1], error.retry.seconds ?? 0);
      if (wait > SECONDS.longestWait)
        throw new DownloadFailed(
          error.message,
          `It asks you to try again in ${counted(Math.ceil(wait / 60), "minute")}.`,
        );
      if (wait >= SECONDS.worthAnnouncing)
        announce(`${capitalised(error.message)}, so the download waits ${Math.round(wait)} seconds, as it asks.`);
      await sleep(1000 * wait, undefined, { signal }).catch(() => signal?.throwIfAborted());
    }
  }
}
