import { SmewError } from '../errors/error.js';
import { toInt } from './integer.js';
import type { Int } from './value.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);

/** Up to this length, a loop over ASCII is faster than a call into the platform's codec. */
const SHORT_TEXT = 64;

/** An argument list of each length. Appending characters one by one would leave a rope for the reader to flatten. */
const CODE_LISTS = Array.from({ length: SHORT_TEXT + 1 }, (_, length) => Array.from({ length }, () => 0));

/** Browsers refuse to decode a view of shared memory, so text passes through this. */
const staging = new Uint8Array(1 << 12);
const lent = new Uint8Array(1 << 15);

export function encodeText(text: string): Uint8Array {
  if (text.length > SHORT_TEXT) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  return copyAscii(text, bytes, 0) ? bytes : encoder.encode(text);
}

/** Whether the text was all ASCII, and so the copy is its UTF-8. */
function copyAscii(text: string, target: Uint8Array, at: number): boolean {
  let bits = 0;
  for (let i = 0; i < text.length; i++) bits |= target[at + i] = text.charCodeAt(i);
  return bits < 0x80;
}

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length <= SHORT_TEXT) {
    const codes = CODE_LISTS[length];
    let bits = 0;
    for (let i = 0; i < length; i++) bits |= codes[i] = bytes[start + i];
    if (bits < 0x80) return String.fromCharCode.apply(null, codes);
  }
  const copy = length <= staging.length ? staging.subarray(0, length) : new Uint8Array(length);
  copy.set(bytes.subarray(start, end));
  return decoder.decode(copy);
}

/** Lends `read` the UTF-8 of a text, in a buffer that the next call reuses. */
export function withUtf8<Result>(
  text: string,
  read: (bytes: Uint8Array, start: number, end: number) => Result,
): Result {
  const bytes = 3 * text.length <= lent.length ? lent : encoder.encode(text);
  return read(bytes, 0, bytes === lent ? encoder.encodeInto(text, lent).written : bytes.length);
}

/** A growing buffer. Floats are little-endian. */
export class ByteWriter {
  #bytes = new Uint8Array(64);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  byte(value: number): void {
    this.#reserve(1);
    this.#bytes[this.#length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    this.#reserve(values.length);
    this.#bytes.set(values, this.#length);
    this.#length += values.length;
  }

  /** A safe integer that is not negative, seven bits a byte, lowest first. */
  count(value: number): void {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.byte((rest % 128) | 128);
    this.byte(rest);
  }

  /** Any integer: as `count`, with the sign moved to the lowest bit. */
  integer(value: Int): void {
    if (typeof value === 'number' && Math.abs(value) < 2 ** 52) {
      this.count(value < 0 ? -2 * value - 1 : 2 * value);
      return;
    }
    let rest = value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value);
    for (; rest >= 128n; rest >>= 7n) this.byte(Number(rest & 127n) | 128);
    this.byte(Number(rest));
  }

  float(value: number): void {
    scratch.setFloat32(0, value, true);
    for (let i = 0; i < 4; i++) this.byte(scratchBytes[i]);
  }

  double(value: number): void {
    scratch.setFloat64(0, value, true);
    for (let i = 0; i < 8; i++) this.byte(scratchBytes[i]);
  }

  blob(value: Uint8Array): void {
    this.count(value.length);
    this.bytes(value);
  }

  text(value: string): void {
    if (value.length <= SHORT_TEXT) {
      this.#reserve(1 + value.length);
      if (copyAscii(value, this.#bytes, this.#length + 1)) {
        this.#bytes[this.#length] = value.length;
        this.#length += 1 + value.length;
        return;
      }
    }
    this.blob(encodeText(value));
  }

  /** Gives what has been written, and starts afresh. */
  take(): Uint8Array {
    const written = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return written;
  }

  #reserve(extra: number): void {
    if (this.#length + extra <= this.#bytes.length) return;
    const grown = new Uint8Array(2 * (this.#length + extra));
    grown.set(this.#bytes);
    this.#bytes = grown;
  }
}

/** Reads what a `ByteWriter` wrote. */
export class ByteReader {
  #bytes: Uint8Array;
  #end: number;
  #position: number;

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.#bytes = bytes;
    this.#position = start;
    this.#end = end;
  }

  /** Starts on other bytes, so that one reader can serve many rows. */
  reset(bytes: Uint8Array, start: number, end: number): this {
    this.#bytes = bytes;
    this.#position = start;
    this.#end = end;
    return this;
  }

  skip(length: number): void {
    this.#advance(length);
  }

  byte(): number {
    return this.#bytes[this.#advance(1)];
  }

  count(): number {
    // Four bytes fit the 32-bit arithmetic that is fastest.
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.byte();
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
    for (let weight = 2 ** 28; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  integer(): Int {
    const start = this.#position;
    const folded = this.count();
    if (this.#position - start <= 4) return (folded >> 1) ^ -(folded & 1);
    if (this.#position - start <= 7) return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
    let exact = 0n;
    for (let i = this.#position - 1; i >= start; i--) exact = (exact << 7n) | BigInt(this.#bytes[i] & 127);
    return toInt(exact & 1n ? -(exact + 1n) / 2n : exact / 2n);
  }

  float(): number {
    this.#fillScratch(4);
    return scratch.getFloat32(0, true);
  }

  double(): number {
    this.#fillScratch(8);
    return scratch.getFloat64(0, true);
  }

  blob(): Uint8Array {
    const start = this.#advance(this.count());
    return new Uint8Array(this.#bytes.subarray(start, this.#position));
  }

  text(): string {
    const start = this.#advance(this.count());
    return decodeText(this.#bytes, start, this.#position);
  }

  #fillScratch(length: number): void {
    const start = this.#advance(length);
    for (let i = 0; i < length; i++) scratchBytes[i] = this.#bytes[start + i];
  }

  #advance(length: number): number {
    const start = this.#position;
    this.#position += length;
    if (!(this.#position <= this.#end)) throw new SmewError('IO', 'A stored value ends early: the data is damaged');
    return start;
  }
}
