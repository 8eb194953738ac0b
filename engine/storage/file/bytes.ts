import { SmewError } from '../../errors/error.js';
import { decodeValue, encodeValue } from '../../types/codec.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Checked bytes with a tag that this release does not know were written by a later one. */
export function unknownTag(what: string, tag: number): SmewError {
  return new SmewError('IO', `The database file uses ${what} ${tag}, which this Smew cannot read. Upgrade Smew`);
}

/** Builds the bytes of a block or a log record. Numbers are little-endian. */
export class ByteWriter {
  #bytes: Uint8Array;
  #length = 0;

  constructor(capacity = 64) {
    this.#bytes = new Uint8Array(capacity);
  }

  get length(): number {
    return this.#length;
  }

  /** A whole number from 0 to 2^53, seven bits a byte, lowest first. */
  count(value: number): void {
    this.#reserve(8);
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#bytes[this.#length++] = (rest % 128) + 128;
    this.#bytes[this.#length++] = rest;
  }

  /** A safe integer, as its sign and then its size. */
  signed(value: number): void {
    this.count(value < 0 ? 1 : 0);
    this.count(Math.abs(value));
  }

  raw(array: ArrayBufferView): void {
    this.#reserve(array.byteLength);
    this.#bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), this.#length);
    this.#length += array.byteLength;
  }

  /** Any value: 0 for NULL, or else one more than its length and then its bytes. */
  value(type: LogicalType, value: Value): void {
    if (value === null) return this.count(0);
    const bytes = encodeValue(type, value);
    this.count(bytes.length + 1);
    this.raw(bytes);
  }

  json(value: unknown): void {
    const bytes = encoder.encode(JSON.stringify(value));
    this.count(bytes.length);
    this.raw(bytes);
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  #reserve(more: number): void {
    if (this.#length + more <= this.#bytes.length) return;
    const bytes = new Uint8Array(Math.max(2 * this.#bytes.length, this.#length + more));
    bytes.set(this.finish());
    this.#bytes = bytes;
  }
}

/** Reads what a `ByteWriter` wrote. The bytes have passed their checksum. */
export class ByteReader {
  #position = 0;

  readonly bytes: Uint8Array;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    // Node's subclass of the array would give the loops that read it a second shape to handle.
    this.bytes = new Uint8Array(buffer, byteOffset, length);
  }

  get atEnd(): boolean {
    return this.#position >= this.bytes.length;
  }

  count(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.#position++];
      value += (byte & 127) * scale;
      if (!(byte >= 128)) return value;
    }
  }

  signed(): number {
    const isNegative = this.count() === 1;
    return isNegative ? -this.count() : this.count();
  }

  /** A view of the next bytes, or of all that are left. */
  raw(length = this.bytes.length - this.#position): Uint8Array {
    return this.bytes.subarray(this.#position, (this.#position += length));
  }

  /** Fills an array with the next bytes. */
  into<Target extends ArrayBufferView>(target: Target): Target {
    new Uint8Array(target.buffer, target.byteOffset, target.byteLength).set(this.raw(target.byteLength));
    return target;
  }

  value(type: LogicalType): Value {
    const length = this.count() - 1;
    return length < 0 ? null : decodeValue(type, this.into(new Uint8Array(length)), 0, length);
  }

  json<Parsed>(): Parsed {
    return JSON.parse(decoder.decode(this.raw(this.count()))) as Parsed;
  }

  /** A count, and then that many items. */
  list<Item>(read: () => Item): Item[] {
    return Array.from({ length: this.count() }, read);
  }
}
