import { SmewError } from '../errors/error.js';
import { type Allocator, grow } from '../memory/allocator.js';
import { checkByteLength } from './build.js';
import { copyBytes, viewOf } from './utf8.js';
import type { ByteVector } from './vector.js';

/** A well-mixed 32-bit hash of `view[start .. end]`. */
export function hashBytes(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (end - start >= 4) {
    for (; start + 4 < end; start += 4) {
      hash = Math.imul(hash ^ view.getInt32(start, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash ^= view.getInt32(end - 4, true);
  } else {
    for (; start < end; start++) hash = (hash << 8) | view.getUint8(start);
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** A `ByteSet` as plain data, for another thread to look things up in. */
export interface ByteSetState {
  readonly size: number;
  readonly slots: Int32Array;
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/** A string up to this long is wholly in its slot, so finding it costs one cache miss. */
const SHORT = 12;
const LONG = SHORT + 1;
const MOST_STRINGS = 2 ** 27 - 2;
/** A set of more strings than this does not fit the nearest caches. */
const CACHED_STRINGS = 4096;

/** Strings are looked up this many at a time. V8 reads an array fastest when it is a constant. */
const RUN = 256;
const WORDS = new Int32Array(4 * RUN);
const HASHES = new Int32Array(RUN + 1);

/**
 * Writes four words for string `i` of a run. For a short one: its length, and three words that cover it between them.
 * For a long one: `LONG`, its hash, its length and where it starts.
 */
function describe(view: DataView, start: number, end: number, i: number): void {
  const length = end - start;
  let first = 0;
  let second = 0;
  let third = 0;
  if (length > SHORT) {
    first = hashBytes(view, start, end);
    second = length;
    third = start;
  } else if (length >= 4) {
    first = view.getInt32(start, true);
    second = view.getInt32(start + ((length - 4) >> 1), true);
    third = view.getInt32(end - 4, true);
  } else {
    for (let at = start; at < end; at++) first = (first << 8) | view.getUint8(at);
  }
  const form = Math.min(length, LONG);
  WORDS[4 * i] = form;
  WORDS[4 * i + 1] = first;
  WORDS[4 * i + 2] = second;
  WORDS[4 * i + 3] = third;
  HASHES[i] = hashOfWords(form, first, second, third);
}

function hashOfWords(form: number, first: number, second: number, third: number): number {
  let hash = Math.imul(first ^ form, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ second, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15) ^ (form === LONG ? 0 : third), 0xc2b2ae35);
  return Math.imul(hash ^ (hash >>> 15), 0x27d4eb2f);
}

/** Gives each distinct byte string a number, counting from 0 in order of arrival. */
export class ByteSet implements ByteSetState {
  size = 0;
  /** Open addressing over the four words of `describe`, with the string's number plus one above the first's low 4 bits. */
  slots: Int32Array;
  offsets: Int32Array;
  bytes: Uint8Array;
  #view: DataView;
  readonly #allocator: Allocator;

  constructor(allocator: Allocator, state?: ByteSetState) {
    this.#allocator = allocator;
    this.size = state?.size ?? 0;
    this.slots = state?.slots ?? allocator.allocate(Int32Array, 64);
    this.offsets = state?.offsets ?? allocator.allocate(Int32Array, 16);
    this.bytes = state?.bytes ?? allocator.allocate(Uint8Array, 256);
    this.#view = viewOf(this.bytes);
  }

  /** The number of `view[start .. end]`. A new string is added if `adding`, and otherwise gives -1. */
  find(view: DataView, start: number, end: number, adding: boolean): number {
    describe(view, start, end, 0);
    const place = this.#search(view, 0);
    return place >= 0 ? place : adding ? this.#add(view, start, end, 0, ~place) : -1;
  }

  /** As `find`, for the values at some rows. A run is hashed first, so that its cache misses overlap. */
  findAll(
    { offsets, bytes, nulls }: ByteVector,
    rows: Int32Array,
    count: number,
    ids: Int32Array,
    adding: boolean,
    nullId: number,
  ): void {
    const view = viewOf(bytes);
    for (let from = 0; from < count; from += RUN) {
      const length = Math.min(RUN, count - from);
      describeRun(view, offsets, rows, from, length);
      if (this.size > CACHED_STRINGS) touchRun(this.slots, length);
      for (let i = 0; i < length; i++) {
        let id = nulls !== undefined && nulls[rows[from + i]] !== 0 ? undefined : this.#search(view, i);
        if (id !== undefined && id < 0) {
          const row = rows[from + i];
          id = adding ? this.#add(view, offsets[row], offsets[row + 1], i, ~id) : -1;
        }
        ids[from + i] = id ?? nullId;
      }
    }
  }

  /** The number of string `i` of the run; or the complement of the free slot where it belongs. */
  #search(view: DataView, i: number): number {
    const { slots } = this;
    const mask = slots.length - 4;
    const form = WORDS[4 * i];
    for (let slot = firstSlot(HASHES[i], mask); ; slot = (slot + 4) & mask) {
      const head = slots[slot];
      if (head === 0) return ~slot;
      if (slots[slot + 1] !== WORDS[4 * i + 1] || slots[slot + 2] !== WORDS[4 * i + 2] || (head & 15) !== form)
        continue;
      const third = WORDS[4 * i + 3];
      if (
        form === LONG ? sameBytes(this.#view, slots[slot + 3], view, third, slots[slot + 2]) : slots[slot + 3] === third
      )
        return (head >> 4) - 1;
    }
  }

  #add(view: DataView, start: number, end: number, i: number, slot: number): number {
    const id = this.size++;
    const at = this.offsets[id];
    // One offset is kept spare, so that a reader can append a NULL entry.
    if (id + 3 > this.offsets.length) this.offsets = grow(this.offsets, id + 3, this.#allocator);
    if (at + end - start > this.bytes.length) {
      this.bytes = grow(this.bytes, checkByteLength(at + end - start), this.#allocator);
      this.#view = viewOf(this.bytes);
    }
    copyBytes(view, start, end, this.#view, at);
    this.offsets[id + 1] = at + end - start;
    const { slots } = this;
    slots[slot] = ((id + 1) << 4) | WORDS[4 * i];
    slots[slot + 1] = WORDS[4 * i + 1];
    slots[slot + 2] = WORDS[4 * i + 2];
    slots[slot + 3] = WORDS[4 * i] === LONG ? at : WORDS[4 * i + 3];
    if (this.size * 7 > slots.length) this.#rehash();
    return id;
  }

  /** Slots are in order of hash, so the new ones are written nearly in order too. */
  #rehash(): void {
    if (2 * this.size > MOST_STRINGS)
      throw new SmewError('OutOfMemory', 'One table cannot hold so many distinct strings');
    const old = this.slots;
    const slots = this.#allocator.allocate(Int32Array, old.length * (old.length < 1 << 16 ? 4 : 2));
    const mask = slots.length - 4;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      let slot = firstSlot(hashOfWords(old[from] & 15, old[from + 1], old[from + 2], old[from + 3]), mask);
      while (slots[slot] !== 0) slot = (slot + 4) & mask;
      for (let word = 0; word < 4; word++) slots[slot + word] = old[from + word];
    }
    this.slots = slots;
    this.#allocator.free?.(old);
  }
}

function firstSlot(hash: number, mask: number): number {
  return (hash >>> Math.clz32(mask)) & mask;
}

function describeRun(view: DataView, offsets: Int32Array, rows: Int32Array, from: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const row = rows[from + i];
    describe(view, offsets[row], offsets[row + 1], i);
  }
}

/** Reads the slot of each hash. The result is stored so that the reads are not dropped. */
function touchRun(slots: Int32Array, count: number): void {
  const mask = slots.length - 4;
  let seen = 0;
  for (let i = 0; i < count; i++) seen |= slots[firstSlot(HASHES[i], mask)];
  HASHES[RUN] = seen;
}

/** For lengths from 4 up. */
function sameBytes(a: DataView, from: number, b: DataView, start: number, length: number): boolean {
  for (let i = 0; i + 4 < length; i += 4) if (a.getInt32(from + i, true) !== b.getInt32(start + i, true)) return false;
  return a.getInt32(from + length - 4, true) === b.getInt32(start + length - 4, true);
}
