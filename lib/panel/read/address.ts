/** A data file at an http or https address. */
import { download } from "../../runtime/download/download.js";
import { isOffline } from "../../runtime/download/environment.js";
import { DownloadFailed } from "../../runtime/download/failures.js";
import { inTurn } from "../../runtime/download/in-turn.js";
import { InputError } from "../../runtime/errors.js";
import { LIMITS, tooLarge } from "./limits.js";

export interface Downloaded {
  /** The host and the path. A query may hold a key, so it is never shown or stored. */
  readonly path: string;
  /** What follows # in the address. */
  readonly sheet?: string;
  readonly bytes: Uint8Array;
}

export function isAddress(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export async function fetchFile(address: string): Promise<Downloaded> {
  if (!URL.canParse(address)) throw new InputError(`${address.split("?")[0]} is not a valid address.`);
  const { host, pathname, hash, username, password } = new URL(address);
  const path = `${host}${decoded(pathname)}`.replace(/\/$/, "");
  if (username || password)
    throw new InputError(`The address of ${path} holds a login, which is not supported. Save the file, and read that.`);
  if (isOffline())
    throw new InputError(`Cannot download ${path}, since SYSRISK_OFFLINE is set. Unset it, or read a saved copy.`);
  const [bytes] = await inTurn("Downloading", [address], {}, (url, signal) =>
    download(url, LIMITS.bytes, signal).catch((error: unknown) => {
      if (!(error instanceof DownloadFailed)) throw error;
      const cure = [400, 404].includes(error.answer?.status ?? 0) ? "Check the address." : error.cure;
      throw new InputError(`Cannot download ${path}: ${error.message}. ${cure}`);
    }),
  );
  if (bytes.length > LIMITS.bytes) throw tooLarge(path, "is");
  if (/^\ufeff?\s*<(!doctype html|html)/i.test(bytes.toString("utf8", 0, 100)))
    throw new InputError(`${path} is a web page, and not a data file. Give the address of its download link.`);
  return { path, sheet: decoded(hash.slice(1)) || undefined, bytes };
}
