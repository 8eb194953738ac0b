// Measuring and searching text in its UTF-8 bytes. One character's bytes never occur inside another's.
import { decodeText, encodeText } from '../../types/byte-stream.js';
import type { Unpack } from '../../types/codec.js';
import type { Int } from '../../types/value.js';
import { viewOf } from '../../vector/utf8.js';
import type { ByteSearch } from '../record.js';

/** Further into a text than this, decoding whole batches and slicing them is faster. */
const SHORT_REACH = 32;

type ByteMatcher = (bytes: Uint8Array, start: number, end: number) => boolean;

/** Counts four bytes at a time. */
export function codePointCounter(): Unpack {
  let viewed: Uint8Array | undefined;
  let view: DataView = new DataView(new ArrayBuffer(0));
  return (bytes, start, end) => {
    if (bytes !== viewed) view = viewOf((viewed = bytes));
    if (end - start < 4) return countCodePoints(bytes, start, end);
    let bits = view.getInt32(end - 4, true);
    for (let at = start; at + 4 < end; at += 4) bits |= view.getInt32(at, true);
    return (bits & 0x80808080) === 0 ? end - start : countCodePoints(bytes, start, end);
  };
}

function countCodePoints(bytes: Uint8Array, start: number, end: number): number {
  let continuations = 0;
  for (let i = start; i < end; i++) continuations += (bytes[i] >> 7) & ~(bytes[i] >> 6);
  return end - start - continuations;
}

/** Decodes only `length` characters, after the first `skipped`. */
export function byteSubstring(skipped: Int, length: Int): Unpack | undefined {
  if (typeof skipped !== 'number' || typeof length !== 'number' || skipped < 0 || length < 0) return undefined;
  if (skipped + length > SHORT_REACH) return undefined;
  return (bytes, start, end) => {
    const from = afterCharacters(bytes, start, end, skipped);
    return decodeText(bytes, from, afterCharacters(bytes, from, end, length));
  };
}

function afterCharacters(bytes: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    const lead = bytes[at];
    at += lead < 0x80 ? 1 : Math.clz32(~lead << 24);
  }
  return Math.min(at, end);
}

function hasBytesAt(bytes: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
  return true;
}

/** Horspool's search: the byte under the end of the window says how far the window may move. */
function finderOf(wanted: Uint8Array): ByteSearch['find'] {
  if (wanted.length === 0) return (_, start) => start;
  const last = wanted.length - 1;
  const lastByte = wanted[last];
  const shifts = new Int32Array(256).fill(wanted.length);
  for (let i = 0; i < last; i++) shifts[wanted[i]] = last - i;
  return (bytes, start, end) => {
    for (let at = start + last; at < end;) {
      const byte = bytes[at];
      if (byte === lastByte && hasBytesAt(bytes, at - last, wanted)) return at - last;
      at += shifts[byte];
    }
    return -1;
  };
}

/** Matches text that is these literals in order, with anything between them; or all other text, if negated. */
export function byteMatcher(literals: readonly string[], negated = false): Unpack | ByteSearch {
  const matches = sequenceMatcher(literals);
  const test: Unpack = negated ? (bytes, start, end) => !matches(bytes, start, end) : matches;
  const [longest] = literals.slice(1, -1).sort((a, b) => b.length - a.length);
  return longest ? Object.assign(test, { find: finderOf(encodeText(longest)), otherwise: negated }) : test;
}

function sequenceMatcher(literals: readonly string[]): ByteMatcher {
  const [first, ...middle] = literals.map(encodeText);
  const last = middle.pop();
  if (!last) return (bytes, start, end) => end - start === first.length && hasBytesAt(bytes, start, first);
  const finders = middle.map(finderOf);
  return (bytes, start, end) => {
    let position = start + first.length;
    const limit = end - last.length;
    if (position > limit || !hasBytesAt(bytes, start, first) || !hasBytesAt(bytes, limit, last)) return false;
    for (let i = 0; i < finders.length; i++) {
      position = finders[i](bytes, position, limit);
      if (position < 0) return false;
      position += middle[i].length;
    }
    return true;
  };
}

/** The position of the first match in code points from 1, or 0. */
export function bytePosition(search: string): (bytes: Uint8Array, start: number, end: number) => number {
  const find = finderOf(encodeText(search));
  return (bytes, start, end) => {
    const at = find(bytes, start, end);
    return at < 0 ? 0 : countCodePoints(bytes, start, at) + 1;
  };
}
