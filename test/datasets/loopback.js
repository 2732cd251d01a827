/** Servers and proxies on 127.0.0.1, which end with the test that started them. */
import { once } from "node:events";
import { createServer, request as send } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { connect } from "node:net";
import { Agent, setGlobalDispatcher } from "undici";
import { afterEach, beforeEach, onTestFinished, vi } from "vitest";

/** Hides this computer's own proxy and certificates, also from a Node that took them up as it started. */
export function withoutProxies() {
  setGlobalDispatcher(new Agent());
  beforeEach(() => {
    for (const name of Object.keys(process.env))
      if (/_proxy$|^NODE_(EXTRA_CA_CERTS|TLS_REJECT_UNAUTHORIZED|OPTIONS)$/i.test(name)) vi.stubEnv(name, undefined);
  });
  afterEach(() => vi.unstubAllEnvs());
}

async function listening(server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(close);
  return { host: `127.0.0.1:${server.address().port}`, port: server.address().port, close };
}

/** Gives each answer in turn, and the last from then on. With a certificate it serves https. */
export async function startServer(answers, certificate) {
  const requests = [];
  const respond = (request, response) => {
    requests.push(request.headers);
    answers[Math.min(requests.length, answers.length) - 1](response, request);
  };
  const server = await listening(certificate ? createSecureServer(certificate, respond) : createServer(respond));
  return { ...server, requests, url: `${certificate ? "https" : "http"}://${server.host}/a.csv` };
}

/** Leads to one server only. `refusals` meet the first requests: a status, "reset" or "silence". */
export async function startProxy(server, { login, refusals = [] } = {}) {
  const requests = [];
  const admits = (request) => {
    requests.push(`${request.method} ${request.url}`);
    const given = Buffer.from(request.headers["proxy-authorization"]?.slice("Basic ".length) ?? "", "base64");
    const refusal = refusals[requests.length - 1] ?? (login && String(given) !== login ? 407 : undefined);
    if (refusal === "reset") request.socket.destroy();
    if (typeof refusal === "number") request.socket.end(`HTTP/1.1 ${refusal} No\r\nContent-Length: 0\r\n\r\n`);
    return refusal === undefined;
  };
  const proxy = createServer((request, response) => {
    if (!admits(request)) return;
    const pass = (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers));
    send({ host: "127.0.0.1", port: server.port, agent: false }, pass).end();
  });
  proxy.on("connect", (request, socket) => {
    if (!admits(request)) return;
    const onward = connect(server.port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    socket.pipe(onward.on("error", () => socket.destroy())).pipe(socket);
  });
  return { ...(await listening(proxy)), requests };
}
