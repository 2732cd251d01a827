import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { inspect, promisify } from "node:util";
import fc from "fast-check";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { announceStandIn } from "../../lib/datasets/load.js";
import { DataUnavailable, locate, locateAll } from "../../lib/datasets/store.js";
import { sha256Of } from "../../lib/panel/read/sheet.js";
import { secondsToWait } from "../../lib/runtime/download/failures.js";
import { proxyFor } from "../../lib/runtime/download/proxy.js";
import { setNoticeListener } from "../../lib/runtime/notices.js";
import { interruptTasks } from "../../lib/runtime/progress.js";
import { tempFile, tempFolder } from "../helpers.js";
import { selfSigned } from "./certificate.js";
import { startProxy, startServer, withoutProxies } from "./loopback.js";

/** The waits between tries are recorded, and skipped unless a test asks for them. */
const clock = vi.hoisted(() => ({ waits: [], isReal: false }));
vi.mock("node:timers/promises", async (original) => {
  const timers = await original();
  const setTimeout = (milliseconds, ...rest) => {
    clock.waits.push(milliseconds / 1000);
    return timers.setTimeout(clock.isReal ? milliseconds : 0, ...rest);
  };
  return { ...timers, setTimeout };
});

let notices;
withoutProxies();
beforeEach(() => {
  Object.assign(clock, { waits: [], isReal: false });
  notices = [];
  setNoticeListener((text) => notices.push(text));
});

const CONTENT = "Date,A\n2020-01-02,1\n";
const right = (response) => response.end(CONTENT);
const status = (code, headers) => (response) => response.writeHead(code, headers).end("No.");
const reset = (response) => response.socket.resetAndDestroy();
const cutShort = (response) =>
  response.writeHead(200, { "content-length": CONTENT.length }).write("Date", () => response.socket.destroy());

const fileAt = ({ url }) => ({ path: "set/a.csv", url, sha256: sha256Of(CONTENT), bytes: CONTENT.length });
const emptyStore = () => ({ cache: tempFolder(), offline: false });
const fetched = async (server) => readFileSync(await locate(fileAt(server), emptyStore()), "utf8");
const failureOf = (server) => fetched(server).then(expect.unreachable, (error) => error);

/** Node reads NODE_EXTRA_CA_CERTS only as it starts. Gives what a new process prints: the file, or the message. */
async function fetchedTrusting({ cert }, server) {
  const code = `import { locate } from ${JSON.stringify(new URL("../../dist/datasets/store.js", import.meta.url))};
    import { readFileSync } from "node:fs";
    const located = locate(...${JSON.stringify([fileAt(server), emptyStore()])});
    process.stdout.write(await located.then((path) => readFileSync(path), (error) => error.message));`;
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: tempFile("root.pem", cert) };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", code], { env });
  return stdout + stderr;
}

describe("retries", () => {
  test("a busy server, a reset and a body cut short are tried again, after ever longer waits", async () => {
    const server = await startServer([status(429), status(503), reset, cutShort, right]);
    expect([await fetched(server), clock.waits, notices]).toEqual([CONTENT, [0.5, 1, 2, 4], []]);
  });

  test("Retry-After is obeyed, in seconds or as a date by the server's clock, and a long wait is announced", async () => {
    const dated = { date: "Sun, 06 Nov 1994 08:49:37 GMT", "retry-after": "Sun, 06 Nov 1994 08:50:07 GMT" };
    const asks = [{ "retry-after": "3" }, dated, { "retry-after": "soon" }];
    const server = await startServer([...asks.map((headers) => status(503, headers)), right]);
    expect([await fetched(server), clock.waits]).toEqual([CONTENT, [3, 30, 2]]);
    expect(notices).toEqual([expect.stringMatching(/503.*waits 30 seconds/)]);
  });

  test.each([
    ["Sunday, 06-Nov-94 08:49:47 GMT", 10],
    ["Sun Nov  6 08:49:47 1994", 10],
    ["Sun, 06 Nov 1994 08:00:00 GMT", 0],
    ["-5", undefined],
    ["", undefined],
  ])("Retry-After %j means %s seconds in any time zone", (given, seconds) => {
    vi.stubEnv("TZ", "Asia/Tokyo");
    expect(secondsToWait(new Headers({ date: "Sun, 06 Nov 1994 08:49:37 GMT", "retry-after": given }))).toBe(seconds);
  });

  test.each([
    ["a server that stays busy", status(503), 5, /answered 503 on the last of 5 tries\. Try again later/],
    ["one that asks for an hour", status(429, { "retry-after": "3600" }), 1, /429.*again in 60 minutes/],
    ["endless resets", reset, 5, /broken off \(ECONNRESET\).*set HTTPS_PROXY/],
    ["a missing file", status(404), 1, /answered 404/],
    ["a blocked host", status(403), 1, /blocks 127\.0\.0\.1/],
  ])("%s ends the tries, and allows the stand-in", async (_, answer, tries, message) => {
    const server = await startServer([answer]);
    const error = await failureOf(server);
    expect([error instanceof DataUnavailable, error.message]).toEqual([true, expect.stringMatching(message)]);
    expect(server.requests).toHaveLength(tries);
  });

  describe.each(["a signal", "the stop button"])("%s cancels", (means) => {
    test.each(["a wait", "a silent server", "a silent proxy"])(
      "%s, and nothing is simulated or kept",
      async (stage) => {
        clock.isReal = true;
        const server = await startServer([stage === "a wait" ? status(429, { "retry-after": "59" }) : () => {}]);
        const proxy = await startProxy(server, { refusals: ["silence"] });
        if (stage === "a silent proxy") vi.stubEnv("HTTP_PROXY", proxy.host);
        const [stop, store] = [new AbortController(), emptyStore()];
        const outcome = locateAll([fileAt(server)], store, { signal: stop.signal }).catch((error) => error);
        const reached = { "a wait": clock.waits, "a silent server": server.requests, "a silent proxy": proxy.requests };
        await vi.waitUntil(() => reached[stage].length > 0, { timeout: 20_000 });
        if (means === "a signal") stop.abort(new Error("Interrupted."));
        else interruptTasks();
        expect([(await outcome).message, readdirSync(store.cache)]).toEqual(["Interrupted.", []]);
        expect(server.requests.length + proxy.requests.length).toBe(1);
      },
      30_000,
    );
  });
});

describe("proxies", () => {
  test.each(["HTTPS_PROXY", "https_proxy", "HTTP_PROXY"])("%s carries https through a tunnel", async (variable) => {
    const certificate = selfSigned();
    const server = await startServer([right], certificate);
    const proxy = await startProxy(server, { login: "ana:s3cret" });
    vi.stubEnv(variable, `http://ana:s3cret@${proxy.host}`);
    expect([await fetchedTrusting(certificate, server), proxy.requests]).toEqual([CONTENT, [`CONNECT ${server.host}`]]);
    expect(server.requests[0]).not.toHaveProperty("proxy-authorization");
  });

  test.each([
    [{ HTTP_PROXY: "http://PROXY/" }, true],
    [{ http_proxy: "PROXY" }, true],
    [{ http_proxy: "", HTTP_PROXY: '"http://PROXY"' }, true],
    [{ HTTPS_PROXY: "PROXY" }, false],
    [{ HTTP_PROXY: "PROXY", NO_PROXY: "bank.example, 127.0.0.1" }, false],
    [{ HTTP_PROXY: "PROXY", no_proxy: "bank.example;SERVER" }, false],
    [{ HTTP_PROXY: "PROXY", NO_PROXY: "bank.example,*" }, false],
    [{ HTTP_PROXY: "PROXY", NO_PROXY: ".bank.example,127.0.0.1:1" }, true],
  ])("with %j, a plain request goes through the proxy: %s", async (variables, isProxied) => {
    const server = await startServer([right]);
    const proxy = await startProxy(server);
    for (const [name, value] of Object.entries(variables))
      vi.stubEnv(name, value.replace("PROXY", proxy.host).replace("SERVER", server.host));
    expect([await fetched(server), proxy.requests]).toEqual([CONTENT, isProxied ? [`GET ${server.url}`] : []]);
  });

  test("a host in NO_PROXY is not sent the proxy's login", async () => {
    const server = await startServer([right]);
    vi.stubEnv("HTTP_PROXY", `ana:s3cret@${(await startProxy(server)).host}`);
    vi.stubEnv("NO_PROXY", "127.0.0.1");
    await fetched(server);
    expect(Object.keys(server.requests[0]).filter((name) => name.includes("authorization"))).toEqual([]);
  });

  test("a proxy that is busy, or drops the tunnel, is tried again", async () => {
    const certificate = selfSigned();
    const server = await startServer([right], certificate);
    const proxy = await startProxy(server, { refusals: [503, "reset"] });
    vi.stubEnv("HTTPS_PROXY", proxy.host);
    expect([await fetchedTrusting(certificate, server), proxy.requests.length]).toEqual([CONTENT, 3]);
  });

  test("any password reaches the proxy, as typed or percent-encoded, and is no part of its address", () => {
    const passwords = fc.string({ unit: fc.constantFrom(..."ab1@:/#?\\é $"), minLength: 1 });
    const property = fc.property(passwords, fc.boolean(), (password, isEncoded) => {
      vi.stubEnv(
        "HTTPS_PROXY",
        `http://BANK\\ana:${isEncoded ? encodeURIComponent(password) : password}@127.0.0.1:3128`,
      );
      const { origin, authorization } = proxyFor("https://127.0.0.1/");
      const login = String(Buffer.from(authorization.slice("Basic ".length), "base64"));
      expect([origin, login]).toEqual(["http://127.0.0.1:3128", `BANK\\ana:${password}`]);
    });
    fc.assert(property);
  });

  test.each([
    ["a wrong login", "http://ana:s3cret@PROXY", { login: "ana:other" }, /refused the login \(407\).*in HTTPS_PROXY/],
    ["no login", "http://PROXY", { login: "ana:other" }, /asks for a login.*user:password@.*NTLM/],
    ["a blocked host", "http://ana:s3cret@PROXY", { refusals: [403] }, /proxy answered 403.*allowed/],
    ["a proxy that is down", "http://ana:1/s3cret@PROXY", { isDown: true }, /ECONNREFUSED.*Check HTTPS_PROXY.*127/],
    ["https for a plain proxy", "https://ana:s3cret@PROXY", {}, /Begin HTTPS_PROXY with http:/],
    ["a mistyped port", "http://ana:s3cret@PROXY:x", {}, /HTTPS_PROXY is not the address/],
    ["a login without a host", "http://ana:s3cret", {}, /HTTPS_PROXY is not the address/],
    ["a SOCKS proxy", "socks5://ana:s3cret@PROXY", {}, /not the address of an HTTP proxy/],
  ])("%s is explained, and the login is never printed", async (_, address, settings, message) => {
    const server = await startServer([right], selfSigned());
    const proxy = await startProxy(server, settings);
    if (settings.isDown) await proxy.close();
    vi.stubEnv("HTTPS_PROXY", address.replace("PROXY", proxy.host));
    const error = await failureOf(server);
    expect([error.message, clock.waits, server.requests]).toEqual([expect.stringMatching(message), [], []]);
    const warning = announceStandIn(error);
    expect([inspect(error, { depth: 9 }), warning, ...notices].join()).not.toMatch(/s3cret|\bana\b|YW5h/);
    expect(warning).not.toContain(proxy.host);
  });
});

describe("certificates", () => {
  test.each([false, true])("an unknown one names the cure, which works (through a proxy: %s)", async (isProxied) => {
    const certificate = selfSigned();
    const server = await startServer([right], certificate);
    if (isProxied) vi.stubEnv("HTTPS_PROXY", (await startProxy(server)).host);
    expect((await failureOf(server)).message).toMatch(/unknown issuer.*set NODE_EXTRA_CA_CERTS to its path/);
    expect([clock.waits, await fetchedTrusting(certificate, server)]).toEqual([[], CONTENT]);
  });

  test("a file with another certificate, and one that has expired, get their own advice", async () => {
    const expired = selfSigned({ until: "010101000000Z" });
    const [unknown, old] = await Promise.all([selfSigned(), expired].map((each) => startServer([right], each)));
    expect(await fetchedTrusting(selfSigned(), unknown)).toMatch(/NODE_EXTRA_CA_CERTS names .*root\.pem, so check/);
    expect(await fetchedTrusting(expired, old)).toMatch(/CERT_HAS_EXPIRED.*clock/);
  });
});
