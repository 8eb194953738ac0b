import type { Allocator, ArrayKind } from '../../memory/allocator.js';

/** Hands out one buffer from its start to its end, and then again. Unlike other allocators, it clears nothing. */
export class Slab implements Allocator {
  #used = 0;

  constructor(readonly buffer: ArrayBufferLike) {}

  get room(): number {
    return this.buffer.byteLength - this.#used;
  }

  allocate<T>(kind: ArrayKind<T>, length: number): T {
    const array = new kind(this.buffer, this.#used, length);
    this.#used += 8 * Math.ceil((length * kind.BYTES_PER_ELEMENT) / 8);
    return array;
  }

  reset(): this {
    this.#used = 0;
    return this;
  }
}
