// Searching and comparing text in its UTF-8 bytes. One character's bytes never occur inside another's.
import { heap } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import { encodeText } from '../../types/byte-stream.js';
import type { Unpack } from '../../types/codec.js';
import { BOOLEAN } from '../../types/logical-type.js';
import { ByteSet } from '../../vector/byte-set.js';
import { gatherNulls } from '../../vector/gather.js';
import { isRun } from '../../vector/rows.js';
import { compareByteRanges, viewOf } from '../../vector/utf8.js';
import { type ByteVector, numberVector } from '../../vector/vector.js';
import type { ByteKernel } from '../record.js';
import { countCodePoints } from './byte-shapes.js';

/** Sets `results[i]` to 1 or 0 for each of the rows. What it sets for a NULL does not matter. */
type RowTests = (vector: ByteVector, rows: Int32Array, count: number, results: Uint8Array) => void;

function testing(test: RowTests): ByteKernel {
  const scratch = new Scratch(Uint8Array, heap);
  return {
    run(vector, rows, count) {
      const results = scratch.take(count);
      test(vector, rows, count, results);
      return numberVector(BOOLEAN, count, results, gatherNulls(vector.nulls, rows, count, heap));
    },
  };
}

function hasBytesAt(bytes: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let i = 0; i < wanted.length; i++) if (bytes[at + i] !== wanted[i]) return false;
  return true;
}

/** Horspool's search: the byte under the end of the window says how far the window may move. */
export class Finder {
  readonly length: number;
  readonly #wanted: Uint8Array;
  readonly #shifts: Int32Array;

  constructor(text: string) {
    const wanted = (this.#wanted = encodeText(text));
    this.length = wanted.length;
    this.#shifts = new Int32Array(256).fill(wanted.length);
    for (let i = 0; i < wanted.length - 1; i++) this.#shifts[wanted[i]] = wanted.length - 1 - i;
  }

  /** The offset of the first match within `start` to `end`, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    const wanted = this.#wanted;
    const shifts = this.#shifts;
    const last = wanted.length - 1;
    if (last < 0) return start;
    const lastByte = wanted[last];
    if (last === 0) {
      for (let at = start; at < end; at++) if (bytes[at] === lastByte) return at;
      return -1;
    }
    for (let at = start + last; at < end;) {
      const byte = bytes[at];
      if (byte === lastByte && hasBytesAt(bytes, at - last, wanted)) return at - last;
      at += shifts[byte];
    }
    return -1;
  }
}

/** Text that is some literals in order, with anything between them. */
class Sequence {
  readonly #first: Uint8Array;
  readonly #middle: readonly Finder[];
  readonly #last: Uint8Array;

  constructor(literals: readonly string[]) {
    this.#first = encodeText(literals[0]);
    this.#middle = literals.slice(1, -1).map((literal) => new Finder(literal));
    this.#last = encodeText(literals[literals.length - 1]);
  }

  /** The literal that is quickest to search many rows for. */
  longest(): Finder | undefined {
    return this.#middle.filter(({ length }) => length > 0).sort((a, b) => b.length - a.length)[0];
  }

  matches(bytes: Uint8Array, start: number, end: number): boolean {
    const middle = this.#middle;
    let position = start + this.#first.length;
    const limit = end - this.#last.length;
    if (position > limit || !hasBytesAt(bytes, start, this.#first) || !hasBytesAt(bytes, limit, this.#last))
      return false;
    for (let i = 0; i < middle.length; i++) {
      position = middle[i].find(bytes, position, limit);
      if (position < 0) return false;
      position += middle[i].length;
    }
    return true;
  }
}

/** Matches text that is these literals in order, with anything between them; or all other text, if negated. */
export function byteMatcher(literals: readonly string[], negated = false): ByteKernel {
  if (literals.length === 1) return byteEquality(literals[0], negated);
  const sequence = new Sequence(literals);
  const longest = sequence.longest();
  const otherwise = Number(negated);
  return testing(({ bytes, offsets }, rows, count, results) => {
    if (!longest || !isRun(rows, count)) {
      for (let i = 0; i < count; i++)
        results[i] = Number(sequence.matches(bytes, offsets[rows[i]], offsets[rows[i] + 1])) ^ otherwise;
      return;
    }
    // Consecutive rows are searched as one text, and only those in which a match starts are tested.
    results.fill(otherwise, 0, count);
    const first = rows[0];
    const end = offsets[first + count];
    for (let row = first, at; (at = longest.find(bytes, offsets[row], end)) >= 0; row++) {
      while (offsets[row + 1] <= at) row++;
      results[row - first] = Number(sequence.matches(bytes, offsets[row], offsets[row + 1])) ^ otherwise;
    }
  });
}

export function byteEquality(text: string, negated: boolean): ByteKernel {
  const wanted = encodeText(text);
  const otherwise = Number(negated);
  return testing(({ bytes, offsets }, rows, count, results) => {
    for (let i = 0; i < count; i++) {
      const start = offsets[rows[i]];
      const isEqual = offsets[rows[i] + 1] - start === wanted.length && hasBytesAt(bytes, start, wanted);
      results[i] = Number(isEqual) ^ otherwise;
    }
  });
}

/** Whether text sorts before this text, or with it too if `orEqual`; or the opposite, if negated. */
export function bytePrecedence(text: string, orEqual: boolean, negated: boolean): ByteKernel {
  const bound = encodeText(text);
  const limit = Number(orEqual);
  const otherwise = Number(negated);
  return testing(({ bytes, offsets }, rows, count, results) => {
    for (let i = 0; i < count; i++) {
      const order = compareByteRanges(bytes, offsets[rows[i]], offsets[rows[i] + 1], bound, 0, bound.length);
      results[i] = Number(order < limit) ^ otherwise;
    }
  });
}

export function byteMembership(texts: readonly string[]): ByteKernel {
  const set = new ByteSet(heap);
  for (const bytes of texts.map(encodeText)) set.find(viewOf(bytes), 0, bytes.length, true);
  const scratch = new Scratch(Int32Array, heap);
  return testing((vector, rows, count, results) => {
    const ids = scratch.take(count);
    set.findAll(vector, rows, count, ids, false, -1);
    for (let i = 0; i < count; i++) results[i] = Number(ids[i] >= 0);
  });
}

/** The position of the first match in code points from 1, or 0. */
export function bytePosition(search: string): Unpack {
  const finder = new Finder(search);
  return (bytes, start, end) => {
    const at = finder.find(bytes, start, end);
    return at < 0 ? 0 : countCodePoints(bytes, start, at) + 1;
  };
}
