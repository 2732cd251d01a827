/** R's XDR serialisation, versions 2 and 3. Data are kept; code and environments are read past, and never run. */

import { InputError } from "../../../runtime/errors.js";
import { iconv } from "../iconv.js";

type Attributes = ReadonlyMap<string, RObject>;

/** NA is NaN among numbers and logicals, and null among strings. */
export type RObject = { readonly attributes: Attributes } & (
  | { readonly kind: "numbers" | "logicals"; readonly values: Float64Array }
  | { readonly kind: "strings"; readonly values: readonly (string | null)[] }
  | { readonly kind: "list"; readonly values: readonly RObject[]; readonly tags?: readonly string[] }
  | { readonly kind: "other"; readonly values: readonly never[] }
);

/** The codes of R's types, and of the shorthands that only serialisation uses. */
const TYPE = {
  symbol: 1,
  pairs: 2,
  closure: 3,
  environment: 4,
  promise: 5,
  call: 6,
  special: 7,
  builtin: 8,
  string: 9,
  logicals: 10,
  integers: 13,
  doubles: 14,
  complex: 15,
  strings: 16,
  dots: 17,
  list: 19,
  expressions: 20,
  bytecode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  altrep: 238,
  attributedPairs: 239,
  attributedCall: 240,
  repeatedCode: 243,
  sharedCode: 244,
  persistent: 247,
  package: 248,
  namespace: 249,
  reference: 255,
} as const;

/** NULL, the fixed environments, and the marks of missing and unbound values: a code and no content. */
const CONSTANTS = [241, 242, 250, 251, 252, 253, 254];
const LINKED: readonly number[] = [TYPE.pairs, TYPE.closure, TYPE.promise, TYPE.call, TYPE.dots];
const CODE_CELLS: readonly number[] = [TYPE.pairs, TYPE.call, TYPE.attributedPairs, TYPE.attributedCall];
const [HAS_ATTRIBUTES, HAS_TAG, LATIN1, UTF8] = [1 << 9, 1 << 10, 1 << 14, 1 << 15];
const NA_INTEGER = -(2 ** 31);
const LONGEST_SEQUENCE = 1e8;

const NONE: Attributes = new Map();
const OTHER: RObject = { kind: "other", values: [], attributes: NONE };

export function stringsOf(object: RObject | undefined): string[] {
  return object?.kind === "strings" ? object.values.map((value) => value ?? "NA") : [];
}

/** The members of a pairlist by their tags. */
export function membersOf(object: RObject): Map<string, RObject> {
  return new Map(object.kind === "list" ? object.tags?.map((tag, i) => [tag, object.values[i]]) : []);
}

class Reader {
  private position = 0;
  private encoding = "utf-8";
  private readonly references: RObject[] = [];

  constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
  ) {}

  damaged(fault: string): InputError {
    return new InputError(`${this.file} is cut short or damaged: ${fault}. Copy it again, or save it again in R.`);
  }

  private take(count: number): Buffer {
    if (count < 0 || this.position + count > this.bytes.length) throw this.damaged("it ends inside an R object");
    this.position += count;
    return this.bytes.subarray(this.position - count, this.position);
  }

  private integer(): number {
    return this.take(4).readInt32BE();
  }

  /** A count of items of at least `size` bytes each, which the rest of the file must be able to hold. */
  private length(size: number): number {
    const count = this.integer();
    if (count >= 0 && count * size <= this.bytes.length - this.position) return count;
    throw this.damaged("it ends inside an R object");
  }

  private items(): RObject[] {
    return Array.from({ length: this.length(4) }, () => this.item());
  }

  header(): void {
    const version = this.integer();
    if (version !== 2 && version !== 3) throw this.damaged(`its format version is ${version}, not 2 or 3`);
    this.take(8);
    const native = version === 3 ? this.take(this.integer()).toString() : "";
    if (iconv().encodingExists(native)) this.encoding = native;
  }

  private remember(object: RObject): RObject {
    this.references.push(object);
    return object;
  }

  private string(flags: number): string | null {
    const length = this.integer();
    if (length === -1) return null;
    return iconv().decode(this.take(length), flags & UTF8 ? "utf-8" : flags & LATIN1 ? "windows-1252" : this.encoding);
  }

  /** A chain of cells is followed in a loop, since it can be longer than the call stack is deep. */
  private pairs(first: number): RObject {
    const [values, tags]: [RObject[], string[]] = [[], []];
    let flags = first;
    for (; LINKED.includes(flags & 255); flags = this.integer()) {
      if (flags & HAS_ATTRIBUTES) this.item();
      tags.push(flags & HAS_TAG ? (stringsOf(this.item())[0] ?? "") : "");
      values.push(this.item());
    }
    const last = this.item(flags);
    if (last !== OTHER) values.push(last);
    return (first & 255) === TYPE.pairs ? { kind: "list", values, tags, attributes: NONE } : { ...OTHER };
  }

  /** R 3.5 and later store some vectors by a recipe: a sequence, a wrapper, or numbers yet to be made text. */
  private altrep(): RObject {
    const [about, state, attributes] = [this.item(), this.item(), membersOf(this.item())];
    const recipe = about.kind === "list" ? (stringsOf(about.values[0])[0] ?? "") : "";
    if (/^compact_(int|real)seq$/.test(recipe) && state.kind === "numbers") {
      const [length, start, step] = state.values;
      // A workspace may hold 1:1e9 beside its tables. No table has a column so long.
      if (!(length <= LONGEST_SEQUENCE)) return OTHER;
      return { kind: "numbers", values: new Float64Array(length).map((_, i) => start + i * step), attributes };
    }
    const inner = state.kind === "list" ? state.values[0] : undefined;
    if (inner && recipe.startsWith("wrap_")) return { ...inner, attributes };
    if (inner?.kind === "numbers" && recipe === "deferred_string") {
      const values = Array.from(inner.values, (value) => (Number.isNaN(value) ? null : String(value)));
      return { kind: "strings", values, attributes };
    }
    throw new InputError(
      `${this.file} holds a vector of the kind "${recipe}", which only R can expand. Save it with version = 2.`,
    );
  }

  private skipCodeCell(type: number): void {
    if (type === TYPE.repeatedCode) this.integer();
    else if (type === TYPE.sharedCode) this.skipCodeCell(this.take(8).readInt32BE(4));
    else if (!CODE_CELLS.includes(type)) this.item();
    else {
      if (type === TYPE.attributedPairs || type === TYPE.attributedCall) this.item();
      this.item();
      this.skipCodeCell(this.integer());
      this.skipCodeCell(this.integer());
    }
  }

  private skipBytecode(): void {
    this.item();
    for (let left = this.length(4); left > 0; left--) {
      const type = this.integer();
      if (type === TYPE.bytecode) this.skipBytecode();
      else this.skipCodeCell(type);
    }
  }

  private numbers(size: 4 | 8): Float64Array {
    const length = this.length(size);
    const bytes = this.take(length * size);
    return new Float64Array(length).map((_, i) => {
      if (size === 8) return bytes.readDoubleBE(8 * i);
      const value = bytes.readInt32BE(4 * i);
      return value === NA_INTEGER ? NaN : value;
    });
  }

  /** An object of a type whose attributes follow it. */
  private content(flags: number): RObject {
    const type = flags & 255;
    switch (type) {
      case TYPE.logicals:
        return { kind: "logicals", values: this.numbers(4), attributes: NONE };
      case TYPE.integers:
      case TYPE.doubles:
        return { kind: "numbers", values: this.numbers(type === TYPE.doubles ? 8 : 4), attributes: NONE };
      case TYPE.string:
        return { kind: "strings", values: [this.string(flags)], attributes: NONE };
      case TYPE.strings: {
        const values = Array.from({ length: this.length(8) }, () => this.string(this.integer()));
        return { kind: "strings", values, attributes: NONE };
      }
      case TYPE.list:
      case TYPE.expressions:
        return { kind: "list", values: this.items(), attributes: NONE };
      case TYPE.complex:
      case TYPE.raw:
      case TYPE.special:
      case TYPE.builtin:
        this.take(this.integer() * (type === TYPE.complex ? 16 : 1));
        return OTHER;
      case TYPE.bytecode:
        this.integer();
        this.skipBytecode();
        return OTHER;
      case TYPE.pointer:
        this.remember(OTHER);
        this.item();
        this.item();
        return OTHER;
      case TYPE.weakReference:
        return this.remember(OTHER);
      case TYPE.s4:
        return OTHER;
      default:
        throw this.damaged(`it holds an object of the unknown type ${type}`);
    }
  }

  item(flags: number = this.integer()): RObject {
    const type = flags & 255;
    if (CONSTANTS.includes(type)) return OTHER;
    if (LINKED.includes(type)) return this.pairs(flags);
    switch (type) {
      case TYPE.reference: {
        const earlier = this.references[(flags >>> 8 || this.integer()) - 1];
        if (earlier) return earlier;
        throw this.damaged("it refers to an object that it does not hold");
      }
      case TYPE.symbol:
        return this.remember(this.item());
      case TYPE.altrep:
        return this.altrep();
      case TYPE.persistent:
      case TYPE.package:
      case TYPE.namespace:
        this.integer();
        this.items();
        return this.remember(OTHER);
      case TYPE.environment:
        this.integer();
        this.remember(OTHER);
        // Its enclosure, frame, hash table and attributes.
        for (let part = 0; part < 4; part++) this.item();
        return OTHER;
      default: {
        const object = this.content(flags);
        return flags & HAS_ATTRIBUTES ? { ...object, attributes: membersOf(this.item()) } : object;
      }
    }
  }
}

/** The object in the bytes that follow the mark "X\n". */
export function unserialize(file: string, bytes: Buffer): RObject {
  const reader = new Reader(file, bytes);
  reader.header();
  try {
    return reader.item();
  } catch (error) {
    throw error instanceof RangeError ? reader.damaged("its objects are nested or sized beyond reason") : error;
  }
}
