import { type Allocator, grow } from '../memory/allocator.js';
import { checkByteLength } from './build.js';
import { viewOf } from './utf8.js';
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

/** A set of more strings than this does not fit the nearest caches. */
const CACHED_STRINGS = 4096;

// V8 reads an array fastest when it is a constant.
const HASHES = new Int32Array(512);
const STARTS = new Int32Array(HASHES.length);
const ENDS = new Int32Array(HASHES.length);
const TOUCHED = new Int32Array(HASHES.length);

/** A `ByteSet` as plain data, for another thread to look things up in. */
export interface ByteSetState {
  readonly size: number;
  readonly slots: Int32Array;
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/** Gives each distinct byte string a number, counting from 0 in order of arrival. */
export class ByteSet implements ByteSetState {
  size = 0;
  /** Open addressing over pairs: a hash, then the string's number plus one. */
  slots: Int32Array;
  offsets: Int32Array;
  bytes: Uint8Array;
  #view: DataView;
  readonly #allocator: Allocator;

  constructor(allocator: Allocator, state?: ByteSetState) {
    this.#allocator = allocator;
    this.size = state?.size ?? 0;
    this.slots = state?.slots ?? allocator.allocate(Int32Array, 32);
    this.offsets = state?.offsets ?? allocator.allocate(Int32Array, 16);
    this.bytes = state?.bytes ?? allocator.allocate(Uint8Array, 256);
    this.#view = viewOf(this.bytes);
  }

  /** The number of `view[start .. end]`. A new string is added if `adding`, and otherwise gives -1. */
  find(view: DataView, start: number, end: number, adding: boolean): number {
    return this.#findHashed(view, start, end, hashBytes(view, start, end), adding);
  }

  /** As `find`, for the values at some rows. All are hashed first, so that their cache misses overlap. */
  findAll(
    { offsets, bytes, nulls }: ByteVector,
    rows: Int32Array,
    count: number,
    ids: Int32Array,
    adding: boolean,
    nullId: number,
  ): void {
    const view = viewOf(bytes);
    for (let from = 0; from < count; from += HASHES.length) {
      const length = Math.min(HASHES.length, count - from);
      for (let i = 0; i < length; i++) {
        const row = rows[from + i];
        HASHES[i] = hashBytes(view, (STARTS[i] = offsets[row]), (ENDS[i] = offsets[row + 1]));
      }
      if (this.size > CACHED_STRINGS) this.#touch(length);
      for (let i = 0; i < length; i++) {
        const isNull = nulls !== undefined && nulls[rows[from + i]] !== 0;
        ids[from + i] = isNull ? nullId : this.#findHashed(view, STARTS[i], ENDS[i], HASHES[i], adding);
      }
    }
  }

  /** Reads the slot of each hash, and the string that it has. The sum is stored so that the reads are not dropped. */
  #touch(count: number): void {
    const { slots, offsets, bytes } = this;
    const mask = slots.length - 2;
    let sum = 0;
    for (let i = 0; i < count; i++) TOUCHED[i] = slots[((HASHES[i] << 1) & mask) + 1];
    for (let i = 0; i < count; i++) TOUCHED[i] = offsets[TOUCHED[i]];
    for (let i = 0; i < count; i++) sum |= bytes[Math.max(0, TOUCHED[i] - 1)];
    TOUCHED[0] = sum;
  }

  #findHashed(view: DataView, start: number, end: number, hash: number, adding: boolean): number {
    const slots = this.slots;
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0) return adding ? this.#add(view, start, end, hash, slot) : -1;
      if (slots[slot] === hash && this.#holds(id, view, start, end)) return id;
    }
  }

  #holds(id: number, view: DataView, start: number, end: number): boolean {
    const own = this.#view;
    let at = this.offsets[id];
    if (this.offsets[id + 1] - at !== end - start) return false;
    for (; start + 4 <= end; start += 4, at += 4)
      if (own.getInt32(at, true) !== view.getInt32(start, true)) return false;
    for (; start < end; start++, at++) if (own.getUint8(at) !== view.getUint8(start)) return false;
    return true;
  }

  #add(view: DataView, start: number, end: number, hash: number, slot: number): number {
    const id = this.size++;
    let at = this.offsets[id];
    // One offset is kept spare, so that a reader can append a NULL entry.
    if (id + 3 > this.offsets.length) this.offsets = grow(this.offsets, id + 3, this.#allocator);
    if (at + end - start > this.bytes.length) {
      this.bytes = grow(this.bytes, checkByteLength(at + end - start), this.#allocator);
      this.#view = viewOf(this.bytes);
    }
    const own = this.#view;
    for (; start + 4 <= end; start += 4, at += 4) own.setInt32(at, view.getInt32(start, true), true);
    while (start < end) own.setUint8(at++, view.getUint8(start++));
    this.offsets[id + 1] = at;
    this.slots[slot] = hash;
    this.slots[slot + 1] = id + 1;
    if (this.size * 4 > this.slots.length) this.#rehash();
    return id;
  }

  #rehash(): void {
    const old = this.slots;
    const slots = this.#allocator.allocate(Int32Array, old.length * (old.length < 1 << 18 ? 4 : 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
    this.#allocator.free?.(old);
  }
}
