/** From the paths that a user gives to the files behind them. */
import { existsSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join, relative, resolve } from "node:path";
import { sum } from "../../numerics/vectors.js";
import { InputError, messageOf } from "../../runtime/errors.js";
import { counted, quoted } from "../../runtime/text.js";
import { fetchFile, isAddress } from "./address.js";
import { iconv } from "./iconv.js";
import { LIMITS, tooLarge } from "./limits.js";
import type { SheetOptions } from "./options.js";
import { type DataPart, partsAmong } from "./parquet/partitions.js";
import { isWorkbookArchive } from "./workbook.js";
import { isZip, membersOf } from "./zip.js";

export interface DataFile {
  readonly path: string;
  /** As messages name it: with its folder, if another file has the same name. */
  readonly file: string;
  /** What follows # in the path. */
  readonly sheet?: string;
  /** Whether it was found in a folder or an archive, and not asked for by name. */
  readonly found: boolean;
  /** About its name. They join those of its sheets. */
  readonly warnings?: readonly string[];
  /** Of a Parquet data set, whose bytes are those of its parts in turn. */
  readonly parts?: readonly DataPart[];
  /** @internal Left out of the published types, which must not need those of Node. */
  bytes(): Promise<Buffer>;
}

type Unnamed = Omit<DataFile, "file">;

const EXTENSION = /\.(csv|tsv|tab|txt|dat|prn|xls[xmb]?|ods|rds|rda|rdata|dta|parquet|parq|pq)(\.(gz|bz2|xz))?$/i;
/** What systems and editors leave beside data. */
const HIDDEN = /(^|[\\/])(\.|~\$|__MACOSX)/;

export function stemOf(path: string): string {
  return basename(path)
    .replace(/\.(gz|bz2|xz)$/i, "")
    .replace(/\.(snappy|gzip|gz|zstd|brotli|lz4)(?=\.parquet$)/i, "")
    .replace(/(?<=.)\.[^.]*$/, "");
}

export function folderOf(path: string): string {
  return basename(dirname(resolve(path)));
}

async function reading<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const isAbsent = (error as NodeJS.ErrnoException).code === "ENOENT";
    const hint = /[*?]/.test(path) ? "; to read many files, name their folder" : "";
    throw new InputError(`Cannot read ${path}: ${isAbsent ? `there is no such file${hint}` : messageOf(error)}.`);
  }
}

async function readBytes(path: string): Promise<Buffer> {
  if ((await reading(path, stat(path))).size > LIMITS.bytes) throw tooLarge(basename(path), "is");
  return reading(path, readFile(path));
}

/** Of the names in a folder or an archive, those of data files, in order. */
function dataAmong(path: string, names: readonly string[], notes: string[]): string[] {
  const visible = names.filter((name) => !HIDDEN.test(name)).sort();
  const [data, others] = [true, false].map((wanted) => visible.filter((name) => EXTENSION.test(name) === wanted));
  if (data.length === 0)
    throw new InputError(`${path} holds no CSV, TSV or text file, workbook, or R, Stata or Parquet file.`);
  if (data.length > LIMITS.files)
    throw new InputError(`${path} holds more than the limit of ${counted(LIMITS.files, "data file")}.`);
  if (others.length > 0) notes.push(`${basename(resolve(path))}: passed over ${quoted(others, 5)}.`);
  return data;
}

async function filesInFolder(path: string, notes: string[]): Promise<Unnamed[]> {
  const entries = await reading(path, readdir(path, { recursive: true, withFileTypes: true }));
  const names = entries
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(path, join(entry.parentPath, entry.name)));
  return dataAmong(path, names, notes).map((name) => ({
    path: join(path, name),
    found: true,
    bytes: () => readBytes(join(path, name)),
  }));
}

/** Of two members with one name, unpacking would keep only the last. */
function checkDistinct(path: string, names: readonly string[], encoding: string | undefined): void {
  const repeated = names.find((name, i) => name === names[i - 1]);
  if (repeated === undefined) return;
  const cure = repeated.includes("\ufffd")
    ? `Their names are not in ${encoding}: give the archive's own encoding (--encoding).`
    : "Rename one, or make the archive again.";
  throw new InputError(`${path} holds several files named "${repeated}". ${cure}`);
}

export function checkEncoding(encoding: string | undefined): void {
  if (encoding !== undefined && !iconv().encodingExists(encoding))
    throw new InputError(`"${encoding}" is not a known encoding.`);
}

const GUESSED_NAME =
  'the archive does not say in which code page this name is, so it may be garbled. Give the encoding, such as "cp850", "cp866", "shift_jis" or "gbk" (--encoding).';

/** Undefined if it is no archive, or is a workbook. */
function filesInArchive(path: string, bytes: Buffer, notes: string[], encoding?: string): Unnamed[] | undefined {
  const entries = isZip(bytes) ? membersOf(basename(path), bytes, encoding) : [];
  const members = entries.filter(({ name }) => !name.endsWith("/"));
  if (members.length === 0 || isWorkbookArchive(members)) return undefined;
  if (sum(members.map(({ size }) => size)) > LIMITS.bytes) throw tooLarge(basename(path), "unpacks to");
  const byName = new Map(members.map((member) => [member.name, member]));
  const all = members.map(({ name }) => name);
  const names = dataAmong(path, all, notes);
  checkDistinct(path, names, encoding);
  return names.flatMap((name) => {
    const member = byName.get(name);
    const warnings = member?.isGuess ? [GUESSED_NAME] : [];
    return member ? { path: join(path, name), found: true, warnings, bytes: async () => member.unpack() } : [];
  });
}

/** The files of a folder or an archive as one, if they are a Parquet data set. */
function asDataSet(path: string, files: readonly Unnamed[]): Unnamed[] | undefined {
  const parts = partsAmong(files.map((file) => ({ name: relative(path, file.path), bytes: file.bytes })));
  const bytes = async (): Promise<Buffer> => {
    const contents: Buffer[] = [];
    let size = 0;
    for (const file of files) {
      contents.push(await file.bytes());
      size += contents[contents.length - 1].length;
      if (size > LIMITS.bytes) throw tooLarge(basename(path), "is");
    }
    return Buffer.concat(contents);
  };
  return parts && [{ path: resolve(path), found: false, parts, bytes }];
}

async function filesAtAddress(address: string, notes: string[], encoding?: string): Promise<Unnamed[]> {
  const { path, sheet, bytes: content } = await fetchFile(address);
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  notes.push(`${basename(path)}: downloaded from ${path} on ${new Date().toISOString().slice(0, 10)}.`);
  const inside = filesInArchive(path, bytes, notes, encoding);
  const files = inside ? (asDataSet(path, inside) ?? inside) : [{ path, found: false, bytes: async () => bytes }];
  return files.map((file) => ({ ...file, sheet }));
}

async function filesAt(given: string, notes: string[], encoding?: string): Promise<Unnamed[]> {
  if (isAddress(given)) return filesAtAddress(given, notes, encoding);
  const mark = existsSync(given) ? -1 : given.lastIndexOf("#");
  const [path, sheet] =
    mark > 0 && existsSync(given.slice(0, mark)) ? [given.slice(0, mark), given.slice(mark + 1)] : [given];
  const isFolder = (await reading(path, stat(path))).isDirectory();
  const inside = isFolder
    ? await filesInFolder(path, notes)
    : /\.zip$/i.test(path) && filesInArchive(path, await readBytes(path), notes, encoding);
  const files = inside ? (asDataSet(path, inside) ?? inside) : [{ path, found: false, bytes: () => readBytes(path) }];
  return files.map((file) => ({ ...file, sheet }));
}

/**
 * A path names a file, a folder, a zip archive, an http or https address, or a workbook's sheet as `book.xlsx#Sheet`.
 * The encoding is that of the names in an archive.
 */
export async function findFiles(
  paths: readonly string[],
  { encoding }: SheetOptions = {},
): Promise<{ files: DataFile[]; notes: string[] }> {
  checkEncoding(encoding);
  const notes: string[] = [];
  const files: Unnamed[] = [];
  for (const path of paths) files.push(...(await filesAt(path, notes, encoding)));
  const uses = new Map<string, number>();
  for (const path of new Set(files.map((file) => file.path)))
    uses.set(basename(path), (uses.get(basename(path)) ?? 0) + 1);
  const named = files.map((file) => {
    const name = basename(file.path);
    return { ...file, file: uses.get(name) === 1 ? name : `${folderOf(file.path)}/${name}` };
  });
  return { files: named, notes };
}
