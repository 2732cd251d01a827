/** The three compressions that R's `save` and `saveRDS` offer. The packages load on first use. */
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { InputError } from "../../../runtime/errors.js";

const require = createRequire(import.meta.url);

const SIGNATURES = { gzip: /^1f8b/, bzip2: /^425a683[1-9](3141|1772)/, xz: /^fd377a585a00/, zstd: /^28b52ffd/ };

type Compression = keyof typeof SIGNATURES;

export function compressionOf(bytes: Buffer): Compression | undefined {
  const start = bytes.subarray(0, 6).toString("hex");
  return (Object.keys(SIGNATURES) as Compression[]).find((kind) => SIGNATURES[kind].test(start));
}

function bunzip(bytes: Buffer): Buffer {
  const bzip: { decode(input: object, output: undefined, multistream: boolean): Buffer } = require("seek-bzip");
  let position = 0;
  // Given a plain buffer, the package reads zeros for ever past its end. This input throws there.
  const readByte = (): number => bytes.readUInt8(position++);
  const read = (target: Buffer, offset: number, length: number): number => {
    for (let i = 0; i < length; i++) target[offset + i] = readByte();
    return length;
  };
  return bzip.decode({ readByte, read, eof: () => position >= bytes.length }, undefined, true);
}

function unxz(bytes: Buffer): Promise<Buffer> {
  const { XzReadableStream }: typeof import("xz-decompress") = require("xz-decompress");
  return buffer(new XzReadableStream(new Blob([Uint8Array.from(bytes)]).stream()));
}

/** Bytes that are not compressed come back as they are. */
export async function decompressed(file: string, bytes: Buffer): Promise<Buffer> {
  const kind = compressionOf(bytes);
  if (kind === undefined) return bytes;
  if (kind === "zstd") {
    throw new InputError(`${file} is compressed with zstd, which cannot be read. Save it with compress = "gzip".`);
  }
  try {
    return await { gzip: gunzipSync, bzip2: bunzip, xz: unxz }[kind](bytes);
  } catch {
    throw new InputError(`${file} is cut short or damaged: its ${kind} compression does not unpack. Copy it again.`);
  }
}
