/** Why a download failed, whether to try it again, and what the user can do. */
import { messageOf } from "../errors.js";
import type { ProxySettings } from "./proxy.js";

/** A reply that is not the file. */
export interface Answer {
  readonly from: "server" | "proxy";
  readonly status: number;
  /** The wait that it asks for. */
  readonly seconds?: number;
  /** The start of its body, in which a service may say what is wrong. */
  readonly text?: string;
}

/** Its message is a clause, such as "the server answered 503". */
export class DownloadFailed extends Error {
  constructor(
    message: string,
    readonly cure: string,
    /** Present if another try may succeed. `seconds` is the wait that the server asks for. */
    readonly retry?: { readonly seconds?: number },
    /** Present if the server itself refused for good. */
    readonly answer?: Answer,
  ) {
    super(message);
  }
}

const BUSY = [408, 423, 429, 500, 502, 503, 504];
const BROKEN = /^(ECONNRESET|ECONNABORTED|EPIPE|EAI_AGAIN|UND_ERR_(SOCKET|PRX_CONN|RES_CONTENT_LENGTH_MISMATCH))$/;
const UNKNOWN_ISSUER = /SELF_SIGNED_CERT|UNABLE_TO_GET_ISSUER_CERT|UNABLE_TO_VERIFY_LEAF|CERT_UNTRUSTED|CERT_SIGNATURE/;
const LATER = "Try again later.";

/** Retry-After holds seconds or a date. A date is set against the server's clock, since ours may differ. */
export function secondsToWait(headers: Pick<Headers, "get">): number | undefined {
  const given = headers.get("retry-after")?.trim() ?? "";
  if (/^\d+(\.\d+)?$/.test(given)) return Number(given);
  // One of HTTP's three forms of a date leaves out its zone, which is always GMT.
  const timeOf = (date: string): number =>
    /^[a-z]{3}/i.test(date) ? Date.parse(date.replace(/( GMT)?$/, " GMT")) : Number.NaN;
  const seconds = (timeOf(given) - (timeOf(headers.get("date") ?? "") || Date.now())) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

function routeAdvice(proxy: ProxySettings | undefined): string {
  return proxy
    ? `Check ${proxy.variable}, which names the proxy ${proxy.origin}, and NO_PROXY, which lists the hosts to reach without it.`
    : "If your network needs a proxy, set HTTPS_PROXY to its address, such as http://proxy.example.org:8080.";
}

export function refusal(answer: Answer, url: string, proxy?: ProxySettings): DownloadFailed {
  const { from, status, seconds } = answer;
  const answered = `the ${from} answered ${status}`;
  if (BUSY.includes(status)) return new DownloadFailed(answered, LATER, { seconds });
  if (status === 407) {
    const variable = proxy?.variable ?? "HTTPS_PROXY";
    const login = proxy?.authorization
      ? `Check the user and password in ${variable}.`
      : `Write ${variable} as http://user:password@host:port.`;
    return new DownloadFailed(
      `the proxy ${proxy?.authorization ? "refused the login" : "asks for a login"} (407)`,
      `${login} A proxy that takes only a Windows login (NTLM or Kerberos) needs a local relay, such as Px or Cntlm.`,
    );
  }
  if (status === 403)
    return new DownloadFailed(answered, `If your network blocks ${new URL(url).hostname}, ask for it to be allowed.`);
  if (from === "proxy") return new DownloadFailed(answered, routeAdvice(proxy));
  if (status === 401) return new DownloadFailed(answered, "It wants a login, so save the file with a browser.");
  return new DownloadFailed(answered, "The file may have been withdrawn.", undefined, answer);
}

function certificateAdvice(): string {
  const file = process.env.NODE_EXTRA_CA_CERTS;
  const cure = file
    ? `NODE_EXTRA_CA_CERTS names ${file}, so check that this file exists, is in PEM format and holds that certificate.`
    : "Save that as a PEM file, set NODE_EXTRA_CA_CERTS to its path, and start the command or JupyterLab again.";
  const other = process.allowedNodeEnvironmentFlags.has("--use-system-ca")
    ? " If your browser trusts it already, NODE_OPTIONS=--use-system-ca also serves."
    : "";
  return `An institution that inspects its traffic signs it with a root certificate of its own. ${cure}${other}`;
}

/** An error, and those that lie behind it. */
function chainOf(error: unknown): NodeJS.ErrnoException[] {
  if (!(error instanceof Error)) return [];
  return [error, ...chainOf(error instanceof AggregateError ? error.errors[0] : error.cause)];
}

/** What `fetch` threw, in the user's terms. */
export function explained(error: unknown, url: string, proxy?: ProxySettings): DownloadFailed {
  if (error instanceof DownloadFailed) return error;
  const chain = chainOf(error);
  const coded = (pattern: RegExp): string | undefined =>
    chain.map(({ code }) => String(code)).findLast((code) => pattern.test(code));
  const [status] = chain.flatMap(({ message }) => /^Proxy .*\((\d{3})\)/.exec(message)?.[1] ?? []);
  if (status) return refusal({ from: "proxy", status: Number(status) }, url, proxy);

  const unknownIssuer = coded(UNKNOWN_ISSUER);
  if (unknownIssuer)
    return new DownloadFailed(`its certificate has an unknown issuer (${unknownIssuer})`, certificateAdvice());
  const invalid = coded(/CERT/);
  if (invalid) {
    return new DownloadFailed(
      `its certificate is not valid (${invalid})`,
      "Check this computer's clock, and whether the network wants you to sign in first.",
    );
  }
  if (proxy?.origin.startsWith("https:") && coded(/^(ERR_SSL_(WRONG_VERSION|PACKET_LENGTH)|EPROTO)/)) {
    return new DownloadFailed(
      "the proxy does not speak TLS",
      `Begin ${proxy.variable} with http://, which most proxies need even for secure addresses.`,
    );
  }
  const broken = coded(BROKEN);
  if (broken) {
    const what = broken === "EAI_AGAIN" ? "the name server did not answer" : "the connection was broken off";
    return new DownloadFailed(`${what} (${broken})`, routeAdvice(proxy), {});
  }
  if (coded(/TIMEOUT|TIMEDOUT/) || chain.some(({ name }) => name === "TimeoutError"))
    return new DownloadFailed("the connection timed out", routeAdvice(proxy));
  return new DownloadFailed(
    `there is no connection (${coded(/^E[A-Z_]+$/) ?? messageOf(chain.at(-1) ?? error)})`,
    routeAdvice(proxy),
  );
}
