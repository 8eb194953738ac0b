import { Projection } from '../../compile/projection.js';
import { type Allocator, grow, heap } from '../../memory/allocator.js';
import type { AggregateCall } from '../../plan/expression.js';
import type { Batch } from '../../vector/batch.js';
import { byteVectorOf, checkByteLength } from '../../vector/build.js';
import { codesAt, valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import { compareByteRanges, copyBytes, viewOf } from '../../vector/utf8.js';
import { byteVector, type ByteVector, type Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import type { Accumulator, GroupPairs, Setting } from './accumulator.js';

export function isTextExtreme({ function: { primitive, types } }: AggregateCall): boolean {
  return (primitive === 'minimum' || primitive === 'maximum') && types[0].id === 'VARCHAR' && !types[0].collation;
}

/** A group's words: where its text starts, its length, the room that it has (0 before its first), and its head. */
const START = 0;
const LENGTH = 1;
const ROOM = 2;
const HEAD = 3;
const WORDS = 4;

/** A text's first four bytes, as a number that orders texts as those bytes do. */
function headOf(view: DataView, start: number, end: number): number {
  let head = 0;
  if (end - start >= 4) head = view.getInt32(start);
  else for (let at = start; at < end; at++) head |= view.getUint8(at) << (24 - 8 * (at - start));
  return head ^ (1 << 31);
}

/** `min` or `max` of text, which keeps each group's best as bytes, off the JS heap. */
export class TextExtremeAccumulator implements Accumulator<ByteVector> {
  readonly #call: AggregateCall;
  readonly #projection: Projection;
  readonly #allocator: Allocator;
  readonly #isMaximum: boolean;
  #words: Int32Array;
  #bytes: Uint8Array;
  #view: DataView;
  #used = 0;

  constructor(call: AggregateCall, { layout, thread }: Setting) {
    this.#call = call;
    this.#projection = new Projection(call.arguments, layout, thread);
    this.#allocator = thread.allocator;
    this.#isMaximum = call.function.primitive === 'maximum';
    this.#words = thread.allocator.allocate(Int32Array, WORDS);
    this.#bytes = thread.allocator.allocate(Uint8Array, 64);
    this.#view = viewOf(this.#bytes);
  }

  update(batch: Batch, groups: Int32Array, groupCount: number): void {
    const { count, vectors, rows } = this.#projection.project(batch);
    const [vector] = vectors;
    const flat = vector.encoding === 'dictionary' ? vector.entries : vector;
    if (flat.encoding === 'bytes') {
      const positions = vector.encoding === 'dictionary' ? codesAt(vector, rows[0], count) : rows[0];
      return this.#offer(flat, positions, count, groups, groupCount);
    }
    const encoded = byteVectorOf(vector.type, valuesOf(vector, rows[0], count), count, heap);
    this.#offer(encoded, consecutiveRows(0, count), count, groups, groupCount);
  }

  #offer(
    { bytes, offsets, nulls }: ByteVector,
    rows: Int32Array,
    count: number,
    groups: Int32Array,
    groupCount: number,
  ): void {
    const words = (this.#words = grow(this.#words, WORDS * groupCount, this.#allocator));
    const view = viewOf(bytes);
    // With every bit flipped, the greatest head is the least.
    const flip = this.#isMaximum ? -1 : 0;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      if (nulls !== undefined && nulls[row] !== 0) continue;
      const at = WORDS * groups[i];
      const start = offsets[row];
      const end = offsets[row + 1];
      const head = headOf(view, start, end) ^ flip;
      if (words[at + ROOM] !== 0 && head >= words[at + HEAD]) {
        if (head > words[at + HEAD]) continue;
        const best = words[at + START];
        const order = compareByteRanges(bytes, start, end, this.#bytes, best, best + words[at + LENGTH]);
        if (order === 0 || order > 0 !== this.#isMaximum) continue;
      }
      words[at + HEAD] = head;
      this.#keep(at, view, start, end);
    }
  }

  #keep(at: number, view: DataView, start: number, end: number): void {
    const words = this.#words;
    if (end - start >= words[at + ROOM]) {
      const room = Math.max(end - start + 1, 2 * words[at + ROOM]);
      words[at + START] = this.#used;
      words[at + ROOM] = room;
      this.#used = checkByteLength(this.#used + room);
      if (this.#used > this.#bytes.length)
        this.#view = viewOf((this.#bytes = grow(this.#bytes, this.#used, this.#allocator)));
    }
    words[at + LENGTH] = end - start;
    copyBytes(view, start, end, this.#view, words[at + START]);
  }

  export(groupCount: number): ByteVector {
    const allocator = this.#allocator;
    const words = (this.#words = grow(this.#words, WORDS * groupCount, allocator));
    const offsets = allocator.allocate(Int32Array, groupCount + 1);
    let nulls: Uint8Array | undefined;
    for (let group = 0; group < groupCount; group++) {
      offsets[group + 1] = offsets[group] + words[WORDS * group + LENGTH];
      if (words[WORDS * group + ROOM] === 0) (nulls ??= allocator.allocate(Uint8Array, groupCount))[group] = 1;
    }
    const bytes = allocator.allocate(Uint8Array, offsets[groupCount]);
    const target = viewOf(bytes);
    for (let group = 0; group < groupCount; group++) {
      const start = words[WORDS * group + START];
      copyBytes(this.#view, start, start + words[WORDS * group + LENGTH], target, offsets[group]);
    }
    return byteVector(this.#call.column.type, groupCount, offsets, bytes, nulls);
  }

  *absorb(partial: ByteVector, { theirs, ours }: GroupPairs, groupCount: number): Task<void> {
    this.#offer(partial, theirs, ours.length, ours, groupCount);
  }

  *finish(groupCount: number): Task<Vector[]> {
    return [this.export(groupCount)];
  }
}
