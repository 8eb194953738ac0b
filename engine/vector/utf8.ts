import { copyElements } from '../memory/copy.js';
import type { Value } from '../types/value.js';
import type { ByteVector } from './vector.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** Browsers will not decode or encode in shared memory, so text passes through this. */
let staging = new Uint8Array(1 << 12);

/** Strings are decoded together up to about this many bytes. Each keeps its whole run alive. */
const RUN_BYTES = 1 << 16;

function stage(length: number): Uint8Array {
  if (staging.length < length || staging.length > 16 * Math.max(length, RUN_BYTES))
    staging = new Uint8Array(2 * length);
  return staging;
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const staged = stage(end - start).subarray(0, end - start);
  copyElements(bytes, start, end, staged, 0);
  return decoder.decode(staged);
}

/** Writes the text at `at`, where there is room for three bytes a UTF-16 unit, and returns where it ends. */
export function encodeUtf8(text: string, bytes: Uint8Array, at: number): number {
  const length = text.length;
  if (length <= 48) {
    let i = 0;
    for (let unit; i < length && (unit = text.charCodeAt(i)) < 0x80; i++) bytes[at + i] = unit;
    if (i === length) return at + length;
  }
  const staged = stage(3 * length);
  const { written } = encoder.encodeInto(text, staged);
  bytes.set(staged.subarray(0, written), at);
  return at + written;
}

/**
 * Decodes the strings at `rows` into `values`. A call to the decoder costs as much as slicing ten strings, so the
 * bytes of many rows are decoded as one string, which is then sliced.
 */
export function decodeStrings(vector: ByteVector, rows: Int32Array, count: number, values: Value[]): void {
  const { offsets, nulls } = vector;
  for (let from = 0; from < count;) {
    let to = from;
    let length = 0;
    for (; to < count && length < RUN_BYTES; to++) length += offsets[rows[to] + 1] - offsets[rows[to]];
    const staged = stage(length);
    copyByteValues(vector, rows, from, to, staged, 0);
    const text = decoder.decode(staged.subarray(0, length));
    if (text.length === length) sliceAscii(text, offsets, rows, from, to, values);
    else sliceUnicode(text, staged, offsets, rows, from, to, values);
    from = to;
  }
  if (nulls) for (let i = 0; i < count; i++) if (nulls[rows[i]]) values[i] = null;
}

function sliceAscii(
  text: string,
  offsets: Int32Array,
  rows: Int32Array,
  from: number,
  to: number,
  values: Value[],
): void {
  for (let i = from, at = 0; i < to; i++) {
    const end = at + offsets[rows[i] + 1] - offsets[rows[i]];
    values[i] = text.substring(at, end);
    at = end;
  }
}

function sliceUnicode(
  text: string,
  staged: Uint8Array,
  offsets: Int32Array,
  rows: Int32Array,
  from: number,
  to: number,
  values: Value[],
): void {
  for (let i = from, byte = 0, unit = 0; i < to; i++) {
    const start = unit;
    for (const end = byte + offsets[rows[i] + 1] - offsets[rows[i]]; byte < end; byte++) {
      if ((staged[byte] & 0xc0) !== 0x80) unit += staged[byte] >= 0xf0 ? 2 : 1;
    }
    values[i] = text.substring(start, unit);
  }
}

/** From this many bytes up, a native copy beats a loop. */
const NATIVE_COPY = 256;

/** Copies the bytes of the values at `rows[from .. to]`, end to end, into `target` at `at`. */
export function copyByteValues(
  vector: ByteVector,
  rows: Int32Array,
  from: number,
  to: number,
  target: Uint8Array,
  at: number,
): void {
  const { offsets, bytes } = vector;
  const reader = viewOf(bytes);
  const writer = viewOf(target);
  for (let i = from; i < to;) {
    let row = rows[i++];
    const start = offsets[row];
    for (; i < to && rows[i] === row + 1; i++) row++;
    const end = offsets[row + 1];
    if (end - start >= NATIVE_COPY) {
      copyElements(bytes, start, end, target, at);
      at += end - start;
      continue;
    }
    copyBytes(reader, start, end, writer, at);
    at += end - start;
  }
}

/** Copies a word at a time. The last word overlaps the one before it, which spares a loop over the remaining bytes. */
export function copyBytes(source: DataView, start: number, end: number, target: DataView, at: number): void {
  const shift = at - start;
  if (end - start < 4) {
    for (let i = start; i < end; i++) target.setUint8(i + shift, source.getUint8(i));
    return;
  }
  for (let i = start; i + 4 < end; i += 4) target.setInt32(i + shift, source.getInt32(i, true), true);
  target.setInt32(end - 4 + shift, source.getInt32(end - 4, true), true);
}

/** Negative, zero or positive as `a[aStart .. aEnd]` sorts before, with or after `b[bStart .. bEnd]`. */
export function compareByteRanges(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  const shared = Math.min(aEnd - aStart, bEnd - bStart);
  for (let i = 0; i < shared; i++) if (a[aStart + i] !== b[bStart + i]) return a[aStart + i] - b[bStart + i];
  return aEnd - aStart - (bEnd - bStart);
}

/** The position of the first byte from `at` that is not ASCII, or `end`. */
export function skipAscii(bytes: Uint8Array, view: DataView, at: number, end: number): number {
  for (; at + 16 <= end; at += 16) {
    const low = view.getInt32(at, true) | view.getInt32(at + 4, true);
    if (((low | view.getInt32(at + 8, true) | view.getInt32(at + 12, true)) & 0x80808080) !== 0) break;
  }
  while (at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0) at += 4;
  while (at < end && bytes[at] < 0x80) at++;
  return at;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
