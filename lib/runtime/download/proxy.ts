/** The proxy that the environment names. Node's own `fetch` ignores it, or heeds it only in late versions. */
import { unescape as percentDecoded } from "node:querystring";
import { InputError } from "../errors.js";

export interface ProxySettings {
  /** The variable that names it. */
  readonly variable: string;
  /** Without the user and password, so that no message, ours or a library's, can hold them. */
  readonly origin: string;
  /** The value of the Proxy-Authorization header. */
  readonly authorization?: string;
  /** The hosts that are reached directly, separated by commas. */
  readonly exceptions: string;
}

/** The first of the variables that is set. As in curl, the lower-case spelling comes first. */
function firstSet(...names: readonly string[]): { variable: string; value: string } | undefined {
  return names
    .flatMap((name) => [name.toLowerCase(), name])
    .map((variable) => ({ variable, value: (process.env[variable] ?? "").trim().replace(/^"(.*)"$/, "$1") }))
    .find(({ value }) => value !== "");
}

/** Undefined if there is none, or if NO_PROXY excepts every host. */
export function proxyFor(url: string): ProxySettings | undefined {
  const given = url.startsWith("https:") ? firstSet("HTTPS_PROXY", "HTTP_PROXY") : firstSet("HTTP_PROXY");
  const exceptions = (firstSet("NO_PROXY")?.value ?? "").split(/[\s,;]+/);
  if (!given || exceptions.includes("*")) return undefined;
  // A password may hold "@", "/" or "#" as typed, where a URL parser would take part of it for the host.
  const [, scheme = "http", credentials, host] = /^(?:([a-z\d]+):\/\/)?(?:(.*)@)?(.*)$/is.exec(given.value) ?? [];
  const address = `${scheme}://${host}`;
  if (!/^https?$/i.test(scheme) || !URL.canParse(address)) {
    throw new InputError(
      `${given.variable} is not the address of an HTTP proxy. Write it as http://host:port or http://user:password@host:port, or unset it.`,
    );
  }
  const login = credentials && percentDecoded(credentials.includes(":") ? credentials : `${credentials}:`);
  return {
    variable: given.variable,
    origin: new URL(address).origin,
    authorization: login ? `Basic ${Buffer.from(login).toString("base64")}` : undefined,
    exceptions: exceptions.join(","),
  };
}
