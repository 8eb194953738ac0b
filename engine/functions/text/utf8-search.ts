// Measuring and searching text in its UTF-8 bytes. One character's bytes never occur inside another's.
import { encodeText } from '../../types/byte-stream.js';

export type ByteMatcher = (bytes: Uint8Array, start: number, end: number) => boolean;

/** Gives the offset of the first match within `start` to `end`, or -1. */
type Finder = (bytes: Uint8Array, start: number, end: number) => number;

export function countCodePoints(bytes: Uint8Array, start: number, end: number): number {
  let continuations = 0;
  for (let i = start; i < end; i++) continuations += (bytes[i] >> 7) & ~(bytes[i] >> 6);
  return end - start - continuations;
}

export function hasBytesAt(bytes: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
  return true;
}

/** Horspool's search: the byte under the end of the window says how far the window may move. */
export function finderOf(wanted: Uint8Array): Finder {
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

/** Matches text that is these literals in order, with anything between them. */
export function byteMatcher(literals: readonly string[]): ByteMatcher {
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
