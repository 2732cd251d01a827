/** What the loaders of statistical services share: names, the cache, errors and credits. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { checkDate } from "../../panel/dates.js";
import { joinPanels } from "../../panel/join.js";
import { buildPanel, type Panel, withHistory } from "../../panel/panel.js";
import { LIMITS, tooLarge } from "../../panel/read/limits.js";
import { sha256Of } from "../../panel/read/sheet.js";
import { checkFlag } from "../../runtime/checks.js";
import { download } from "../../runtime/download/download.js";
import { cacheFolder, isOffline } from "../../runtime/download/environment.js";
import { type Answer, DownloadFailed } from "../../runtime/download/failures.js";
import { inTurn } from "../../runtime/download/in-turn.js";
import { InputError, messageOf } from "../../runtime/errors.js";
import { RUN_OPTIONS, type RunOptions } from "../../runtime/progress.js";
import type { Remarks } from "../../runtime/remarks.js";
import { replaceFiles } from "../../runtime/replace-files.js";

/** One code, a list of codes, or codes under the names that their columns should have. */
export type SeriesCodes = string | readonly string[] | Readonly<Record<string, string>>;

export interface ServiceOptions extends RunOptions {
  /** The first date to keep. By default the series starts where its history does. */
  readonly from?: string;
  /** The last date to keep. By default it is the latest. */
  readonly to?: string;
  /** Whether to download again even if the cached copy is less than twelve hours old. The default is false. */
  readonly refresh?: boolean;
  /** Whether to use only the cache, as the environment variable SYSRISK_OFFLINE=1 also asks. The default is false. */
  readonly offline?: boolean;
  /** The address of a mirror. By default the service's own is used. */
  readonly server?: string;
}

export const SERVICE_OPTIONS: readonly string[] = ["from", "to", "refresh", "offline", "server", ...RUN_OPTIONS];

export interface Observations {
  readonly code: string;
  /** By ISO date, with NaN for missing. */
  readonly values: ReadonlyMap<string, number>;
  /** About the series under the name that it is given. */
  remarks?(name: string): Partial<Remarks>;
}

export interface Service {
  readonly caller: string;
  /** As a sentence names it. */
  readonly name: string;
  readonly folder: string;
  /** Where it lies, unless the option `server` or this environment variable says otherwise. */
  readonly server: string;
  readonly variable: string;
  /** Refuses a code that cannot be one of the service's. */
  pathOf(code: string): string;
  /** Throws `BadReply` for anything but the documented format. */
  parse(code: string, text: string): Observations[];
  /** The cause and the cure, if the service has refused the request itself and another try would not help. */
  refusal(code: string, answer: Answer): string | undefined;
}

/** Its message is a clause, such as "its reply is not CSV". */
export class BadReply extends Error {}

export function numberIn(text: string, missing: readonly string[]): number {
  if (missing.includes(text.trim())) return NaN;
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) && Number.isFinite(Number(text))) return Number(text);
  throw new BadReply(`its reply has the value "${text.slice(0, 40)}", which is no number`);
}

export function addObservation(values: Map<string, number>, date: string | undefined, value: number): void {
  if (date === undefined) throw new BadReply("its reply has a date in an unknown form");
  if (values.has(date)) throw new BadReply(`its reply has two values for ${date}`);
  values.set(date, value);
}

const FRESH_MILLISECONDS = 12 * 3_600_000;

interface Copy {
  /** An ISO time. */
  readonly retrieved: string;
  readonly text: string;
}

interface Retrieved extends Copy, Partial<Remarks> {
  readonly series: readonly Observations[];
}

/** A damaged copy counts as none. */
function cached(service: Service, code: string, path: string): Retrieved | undefined {
  if (!existsSync(path)) return undefined;
  try {
    const { retrieved, text }: Copy = JSON.parse(readFileSync(path, "utf8"));
    return Number.isNaN(Date.parse(retrieved)) ? undefined : { retrieved, text, series: service.parse(code, text) };
  } catch {
    return undefined;
  }
}

function keep(path: string, { retrieved, text }: Copy): string[] {
  try {
    replaceFiles(dirname(path), new Map([[basename(path), JSON.stringify({ retrieved, text })]]));
    return [];
  } catch (error) {
    return [`The download was not cached. ${messageOf(error)} SYSRISK_CACHE sets the folder for downloads.`];
  }
}

function serverOf(service: Service, given: string | undefined): string {
  const server = given ?? (process.env[service.variable] || service.server);
  const url = URL.canParse(server) ? new URL(server) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash))
    return url.href.replace(/\/$/, "");
  const name = given === undefined ? service.variable : "server";
  throw new InputError(`${name} must be a plain address, such as ${service.server}.`);
}

async function retrieve(service: Service, code: string, options: ServiceOptions): Promise<Retrieved> {
  const server = serverOf(service, options.server);
  const url = server + service.pathOf(code);
  const stem = `${code.replace(/[^\w.]/g, "_").slice(0, 80)}-${sha256Of(`${server} ${code}`).slice(0, 12)}`;
  const path = join(cacheFolder(), service.folder, `${stem}.json`);
  const copy = cached(service, code, path);
  if (options.offline || isOffline()) {
    if (copy) return copy;
    throw new InputError(
      `"${code}" of ${service.name} is not in the cache, and downloads are off. Load it once without SYSRISK_OFFLINE or the option offline.`,
    );
  }
  if (copy && !options.refresh && Math.abs(Date.now() - Date.parse(copy.retrieved)) < FRESH_MILLISECONDS) return copy;
  try {
    const bytes = await download(url, LIMITS.bytes, options.signal);
    if (bytes.length > LIMITS.bytes) throw tooLarge(code, "is");
    const fresh = { retrieved: new Date().toISOString(), text: bytes.toString("utf8").replace(/^\ufeff/, "") };
    return { ...fresh, series: service.parse(code, fresh.text), notes: keep(path, fresh) };
  } catch (error) {
    if (!(error instanceof DownloadFailed || error instanceof BadReply)) throw error;
    const refusal = error instanceof DownloadFailed && error.answer && service.refusal(code, error.answer);
    if (refusal) throw new InputError(refusal);
    const failure = `${code} could not be downloaded from ${service.name}: ${error.message}.`;
    if (copy) return { ...copy, warnings: [`${failure} The copy of ${copy.retrieved.slice(0, 10)} is used.`] };
    const cure =
      error instanceof DownloadFailed ? error.cure : "Check the code, and whether your network wants you to sign in.";
    throw new InputError(`${failure} ${cure}`);
  }
}

/** Each code with the name of its column, if it is given one. */
function requestsOf({ caller }: Service, codes: SeriesCodes): [code: string, name?: string][] {
  const isList = typeof codes !== "object" || Array.isArray(codes);
  const requests: [unknown, string?][] = isList
    ? [...new Set([codes].flat())].map((code) => [code])
    : Object.entries(codes ?? {}).map(([name, code]) => [code, name]);
  if (requests.length === 0 || requests.some(([code]) => typeof code !== "string"))
    throw new InputError(`${caller} takes the code of a series, a list of codes, or an object of codes by name.`);
  return requests.map(([code, name]) => [String(code).trim().toUpperCase(), name]);
}

function panelsOf(
  service: Service,
  reply: Retrieved,
  [asked, given]: [string, string?],
  options: ServiceOptions,
): Panel[] {
  if (given !== undefined && reply.series.length > 1)
    throw new InputError(`"${asked}" is ${reply.series.length} series, so it cannot take the one name "${given}".`);
  const { from = "", to = "9999" } = options;
  return reply.series.map(({ code, values, remarks }) => {
    const all = [...values.keys()].sort();
    const dates = all.filter((date) => date >= from && date <= to);
    const name = given ?? code;
    const credit = `${code} from ${service.name}, retrieved on ${reply.retrieved.slice(0, 10)}.`;
    const hasValue = dates.some((date) => !Number.isNaN(values.get(date)));
    const extent = all.length > 0 ? ` It runs from ${all[0]} to ${all.at(-1)}.` : "";
    const panel = buildPanel(dates, [[name, Float64Array.from(dates, (date) => values.get(date) ?? NaN)]], {
      sources: [{ name: `${service.folder}/${code}`, sha256: sha256Of(reply.text), kind: "real", credit }],
    });
    return withHistory(panel, { notes: reply.notes, warnings: reply.warnings }, remarks?.(name) ?? {}, {
      warnings: hasValue ? [] : [`"${name}" has no value on the dates asked for.${extent}`],
    });
  });
}

/** Whole histories are cached, so that other dates need no other download. */
export async function loadFrom(service: Service, codes: SeriesCodes, options: ServiceOptions): Promise<Panel> {
  for (const limit of ["from", "to"] as const) if (options[limit] !== undefined) checkDate(limit, options[limit]);
  for (const flag of ["refresh", "offline"] as const) checkFlag(flag, options[flag] ?? false);
  const requests = requestsOf(service, codes);
  for (const [code] of requests) service.pathOf(code);
  const replies = await inTurn(`Loading from ${service.name}`, requests, options, ([code], signal) =>
    retrieve(service, code, { ...options, signal }),
  );
  const panels = replies.flatMap((reply, k) => panelsOf(service, reply, requests[k], options));
  if (panels.every((panel) => panel.column(panel.names[0]).every(Number.isNaN)))
    throw new InputError(panels.map(({ warnings }) => warnings.at(-1)).join(" "));
  return joinPanels(panels);
}
