import type { ArrayKind } from '../../../memory/allocator.js';

/** Where decoders get arrays, which may hold anything. */
export interface Memory {
  allocate<T>(kind: ArrayKind<T>, length: number): T;
}

/** Decoders move whole words, so the bytes that they read and write are followed by this many spare ones. */
export const SLACK = 32;

const SMALLEST_CLASS = 12;
const MOST_KEPT_BYTES = 64 << 20;

/** This thread's free buffers, by the power of two that is their size. */
const free: ArrayBuffer[][] = [];
let keptBytes = 0;

/** Arrays over reused buffers. A fresh buffer costs a page fault for every 4 KiB, more than most decoding does. */
export class Buffers implements Memory {
  #taken: ArrayBuffer[] = [];

  allocate<T>(kind: ArrayKind<T>, length: number): T {
    const byteLength = length * kind.BYTES_PER_ELEMENT;
    if (byteLength > MOST_KEPT_BYTES) return new kind(length);
    const sizeClass = Math.max(SMALLEST_CLASS, 32 - Math.clz32(byteLength));
    const kept = free[sizeClass]?.pop();
    if (kept) keptBytes -= kept.byteLength;
    const buffer = kept ?? new ArrayBuffer(2 ** sizeClass);
    this.#taken.push(buffer);
    return new kind(buffer, 0, length);
  }

  /** Says that none of the arrays is in use any longer. */
  recycle(): void {
    for (const buffer of this.#taken) {
      if (keptBytes + buffer.byteLength > MOST_KEPT_BYTES) continue;
      (free[31 - Math.clz32(buffer.byteLength)] ??= []).push(buffer);
      keptBytes += buffer.byteLength;
    }
    this.#taken = [];
  }
}
