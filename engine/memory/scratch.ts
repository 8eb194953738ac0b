import type { Allocator, ArrayKind } from './allocator.js';

/** A working array that is reused from batch to batch, and is only as large as the batches have been. */
export class Scratch<T extends { readonly length: number }> {
  readonly #kind: ArrayKind<T>;
  readonly #allocator: Allocator;
  #array: T | undefined;

  constructor(kind: ArrayKind<T>, allocator: Allocator) {
    this.#kind = kind;
    this.#allocator = allocator;
  }

  /** An array of at least `length` elements, holding anything. */
  take(length: number): T {
    if (this.#array && this.#array.length >= length) return this.#array;
    return (this.#array = this.#allocator.allocate(this.#kind, Math.max(length, 2 * (this.#array?.length ?? 0))));
  }
}
