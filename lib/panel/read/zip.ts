/** Zip archives, of which a workbook is one. No member unpacks past its declared size, and each is checked. */
import { constants, crc32, inflateRawSync } from "node:zlib";
import { InputError } from "../../runtime/errors.js";

export interface Member {
  readonly name: string;
  readonly size: number;
  unpack(): Buffer;
}

/** Stands in a 32-bit field whose value is in a 64-bit one. */
const ELSEWHERE = 0xffffffff;

export function isZip(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 4) === "PK\x03\x04";
}

function damaged(file: string): InputError {
  return new InputError(
    `${file} is not a readable xlsx workbook or zip archive: it is cut short, damaged or has a password. Save it again.`,
  );
}

/** The unpacked size, the packed size and the position of a directory entry's member. */
function extentOf(entry: Buffer, extra: Buffer): number[] {
  const fields = [24, 20, 42].map((offset) => entry.readUInt32LE(offset));
  if (!fields.includes(ELSEWHERE)) return fields;
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  let used = 0;
  return fields.map((field) => (field === ELSEWHERE ? Number(extra.readBigUInt64LE(at + 4 + 8 * used++)) : field));
}

function directoryOf(file: string, bytes: Buffer): Member[] {
  const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0) throw damaged(file);
  let at = bytes.readUInt32LE(end + 16);
  if (at === ELSEWHERE) at = Number(bytes.readBigUInt64LE(bytes.lastIndexOf("PK\x06\x06", end, "latin1") + 48));
  const members: Member[] = [];
  while (bytes.toString("latin1", at, at + 4) === "PK\x01\x02") {
    const entry = bytes.subarray(at);
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) => entry.readUInt16LE(offset));
    const [size, packedSize, start] = extentOf(entry, entry.subarray(46 + nameLength, 46 + nameLength + extraLength));
    const from = start + 30 + bytes.readUInt16LE(start + 26) + bytes.readUInt16LE(start + 28);
    const packed = bytes.subarray(from, from + packedSize);
    const unpack = (): Buffer => {
      try {
        // In one chunk, so that it is not held twice while chunks are joined.
        const room = { maxOutputLength: size + 1, chunkSize: Math.max(constants.Z_MIN_CHUNK, size + 1) };
        const content = entry.readUInt16LE(10) === 0 ? packed : inflateRawSync(packed, room);
        if (crc32(content) === entry.readUInt32LE(16)) return content;
      } catch {
        throw damaged(file);
      }
      throw damaged(file);
    };
    members.push({ name: entry.toString("utf8", 46, 46 + nameLength), size, unpack });
    at += 46 + nameLength + extraLength + commentLength;
  }
  if (members.length < bytes.readUInt16LE(end + 10) % 0xffff) throw damaged(file);
  return members;
}

export function membersOf(file: string, bytes: Buffer): Member[] {
  try {
    return directoryOf(file, bytes);
  } catch {
    throw damaged(file);
  }
}
