// Measuring, cutting and recasing text in its UTF-8 bytes, so that no row becomes a JS string.
import { heap } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import { BIGINT, VARCHAR } from '../../types/logical-type.js';
import { gatherNulls, packOffsets } from '../../vector/gather.js';
import { isRun } from '../../vector/rows.js';
import { copyBytes, copyByteValues, skipAscii, viewOf } from '../../vector/utf8.js';
import { byteVector, numberVector } from '../../vector/vector.js';
import type { ByteKernel } from '../record.js';

const HIGH_BITS = 0x80808080 | 0;

function isAsciiRange(bytes: Uint8Array, view: DataView, start: number, end: number): boolean {
  return skipAscii(bytes, view, start, end) === end;
}

export function countCodePoints(bytes: Uint8Array, start: number, end: number): number {
  let continuations = 0;
  for (let i = start; i < end; i++) continuations += (bytes[i] >> 7) & ~(bytes[i] >> 6);
  return end - start - continuations;
}

/** The length of each text in bytes, or in code points. */
export function byteMeasure(unit: 'bytes' | 'codePoints'): ByteKernel {
  const scratch = new Scratch(Int32Array, heap);
  return {
    run({ bytes, offsets, nulls }, rows, count) {
      const lengths = scratch.take(count);
      const view = viewOf(bytes);
      const isPlain =
        unit === 'bytes' ||
        (isRun(rows, count) && isAsciiRange(bytes, view, offsets[rows[0]], offsets[rows[0] + count]));
      for (let i = 0; i < count; i++) {
        const start = offsets[rows[i]];
        const end = offsets[rows[i] + 1];
        lengths[i] =
          isPlain || isAsciiRange(bytes, view, start, end) ? end - start : countCodePoints(bytes, start, end);
      }
      return numberVector(BIGINT, count, lengths, gatherNulls(nulls, rows, count, heap));
    },
  };
}

/** A join may repeat a long text so often that a batch of its copies would not fit. The loop takes those one by one. */
const MOST_BYTES = 1 << 24;

/** Changes the case of batches that are all ASCII, four letters at a time. */
export function byteCase(to: 'lower' | 'upper'): ByteKernel {
  // Adding these to a byte sets its high bit from the first letter to be changed, and from just past the last.
  const [fromFirst, pastLast] = to === 'lower' ? [0x3f3f3f3f, 0x25252525] : [0x1f1f1f1f, 0x05050505];
  const offsetScratch = new Scratch(Int32Array, heap);
  const wordScratch = new Scratch(Int32Array, heap);
  return {
    run(vector, rows, count) {
      const offsets = offsetScratch.take(count + 1);
      const length = packOffsets(vector, rows, count, offsets);
      if (length > MOST_BYTES) return undefined;
      const wordCount = (length >> 2) + 1;
      const words = wordScratch.take(wordCount);
      const bytes = new Uint8Array(words.buffer);
      words[wordCount - 1] = 0;
      copyByteValues(vector, rows, 0, count, bytes, 0);
      if (!flipLetters(words, wordCount, fromFirst, pastLast)) return undefined;
      return byteVector(VARCHAR, count, offsets, bytes, gatherNulls(vector.nulls, rows, count, heap));
    },
  };
}

/** Gives false at the first byte beyond ASCII. */
function flipLetters(words: Int32Array, count: number, fromFirst: number, pastLast: number): boolean {
  for (let i = 0; i < count; i++) {
    const word = words[i];
    if ((word & HIGH_BITS) !== 0) return false;
    words[i] = word ^ (((word + fromFirst) & ~(word + pastLast) & HIGH_BITS) >>> 2);
  }
  return true;
}

export interface Span {
  start: number;
  end: number;
}

/** Gives the part of each text to which `narrow` moves the ends of its span. */
export function byteCutter(narrow: (bytes: Uint8Array, span: Span) => void): ByteKernel {
  const offsetScratch = new Scratch(Int32Array, heap);
  const byteScratch = new Scratch(Uint8Array, heap);
  const span: Span = { start: 0, end: 0 };
  return {
    run(vector, rows, count) {
      const offsets = offsetScratch.take(count + 1);
      const most = packOffsets(vector, rows, count, offsets);
      if (most > MOST_BYTES) return undefined;
      const bytes = byteScratch.take(most);
      const source = viewOf(vector.bytes);
      const target = viewOf(bytes);
      for (let i = 0, at = 0; i < count; i++) {
        span.start = vector.offsets[rows[i]];
        span.end = vector.offsets[rows[i] + 1];
        narrow(vector.bytes, span);
        copyBytes(source, span.start, span.end, target, at);
        offsets[i + 1] = at += span.end - span.start;
      }
      return byteVector(VARCHAR, count, offsets, bytes, gatherNulls(vector.nulls, rows, count, heap));
    },
  };
}

/** `length` characters, or all the rest, after the first `skipped`. */
export function byteSubstring(skipped: number, length?: number): ByteKernel {
  return byteCutter((bytes, span) => {
    span.start = afterCharacters(bytes, span.start, span.end, skipped);
    if (length !== undefined) span.end = afterCharacters(bytes, span.start, span.end, length);
  });
}

/** The last `length` characters. */
export function byteSuffix(length: number): ByteKernel {
  return byteCutter((bytes, span) => {
    let at = span.end;
    for (let left = length; left > 0 && at > span.start;) if ((bytes[--at] & 0xc0) !== 0x80) left--;
    span.start = at;
  });
}

function afterCharacters(bytes: Uint8Array, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    const lead = bytes[at];
    at += lead < 0x80 ? 1 : Math.clz32(~lead << 24);
  }
  return Math.min(at, end);
}
