import { SmewError } from '../errors/error.js';
import { machineMemory } from '../platform/machine.js';
import type { Allocator, ArrayKind } from './allocator.js';
import type { MemoryBudget } from './arena.js';

/** Up to this many bytes in all, each array has a buffer of its own. */
const LOOSE_BYTES = 1 << 18;
const LARGEST_SLAB = 1 << 22;

/** Ordinary arrays for a result, cut from few buffers, so that a worker can hand them over without a copy. */
export class Slabs implements Allocator {
  readonly buffers: ArrayBuffer[] = [];
  readonly #budget: MemoryBudget;
  #total = 0;
  #offset = 0;

  constructor(budget: MemoryBudget) {
    this.#budget = budget;
  }

  allocate<T>(kind: ArrayKind<T>, length: number): T {
    const byteLength = (length * kind.BYTES_PER_ELEMENT + 7) & ~7;
    this.#total += byteLength;
    if (this.#total <= LOOSE_BYTES) return new kind(length);
    let slab = this.buffers.at(-1);
    if (!slab || this.#offset + byteLength > slab.byteLength) {
      this.buffers.push((slab = this.#newSlab(Math.max(byteLength, Math.min(this.#total / 2, LARGEST_SLAB)))));
      this.#offset = 0;
    }
    const offset = this.#offset;
    this.#offset += byteLength;
    return new kind(slab, offset, length);
  }

  #newSlab(byteLength: number): ArrayBuffer {
    const { limit, used } = this.#budget;
    // A result is its caller's, so a low limit for the engine does not bind it.
    if (Atomics.add(used, 1, byteLength >>> 10) * 1024 > Math.max(limit, machineMemory() / 2)) {
      const reason = 'The result does not fit in memory. Read it in chunks, write it out with COPY, or add a LIMIT';
      throw new SmewError('OutOfMemory', reason);
    }
    return new ArrayBuffer(byteLength);
  }
}
