import { SmewError } from '../errors/error.js';
import type { Allocator, ArrayKind } from './allocator.js';
import { type Block, returnBlock, takeBlock } from './pool.js';

/** The memory that one query may use, shared by all its threads. */
export interface MemoryBudget {
  readonly limit: number;
  /** Element 0 counts the kibibytes that operators hold, and element 1 those of the result. */
  readonly used: Int32Array;
}

/** Blocks double in size, so that a small query takes little. */
const FIRST_BLOCK = 1 << 14;
const BLOCK_SIZE = 1 << 20;
/** Arrays from this size up get a block of their own, and so can be freed singly. */
const LARGE_ARRAY = BLOCK_SIZE / 2;
/** V8 keeps arrays up to this size on its own heap, where they cost least. */
const TINY_ARRAY = 64;

/** One thread's pooled, shared memory for one query. All of it is given back at once by `release`. */
export class Arena implements Allocator {
  readonly #budget: MemoryBudget;
  readonly #blocks = new Map<ArrayBufferLike, { block: Block; kibibytes: number }>();
  #current: Block | undefined;
  #offset = 0;
  #bytes = 0;

  constructor(budget: MemoryBudget) {
    this.#budget = budget;
  }

  /** How much it holds. */
  get bytes(): number {
    return this.#bytes;
  }

  allocate<T>(kind: ArrayKind<T>, length: number): T {
    const byteLength = length * kind.BYTES_PER_ELEMENT;
    if (byteLength <= TINY_ARRAY) return new kind(length);
    if (byteLength >= LARGE_ARRAY) return carve(this.#take(byteLength), 0, kind, length);
    if (!this.#current || this.#offset + byteLength > this.#current.buffer.byteLength) {
      const wanted = Math.max(FIRST_BLOCK, 2 * byteLength, 2 * (this.#current?.buffer.byteLength ?? 0));
      this.#current = this.#take(Math.min(BLOCK_SIZE, 2 ** (32 - Math.clz32(wanted - 1))));
      this.#offset = 0;
    }
    const offset = this.#offset;
    this.#offset += (byteLength + 7) & ~7;
    return carve(this.#current, offset, kind, length);
  }

  free(array: ArrayBufferView): void {
    if (array.byteLength >= LARGE_ARRAY) this.#give(array.buffer);
  }

  release(): void {
    for (const buffer of this.#blocks.keys()) this.#give(buffer);
    this.#current = undefined;
  }

  #take(byteLength: number): Block {
    const { limit, used } = this.#budget;
    const kibibytes = Math.ceil(byteLength / 1024);
    if ((Atomics.load(used, 0) + kibibytes) * 1024 > limit) {
      const reason = `The query needs more than the ${(limit / 2 ** 20).toFixed(1)} MiB that it may use, for work that cannot be spilled. Raise the limit with SET memory_limit`;
      throw new SmewError('OutOfMemory', reason);
    }
    const block = takeBlock(byteLength);
    Atomics.add(used, 0, kibibytes);
    this.#bytes += 1024 * kibibytes;
    this.#blocks.set(block.buffer, { block, kibibytes });
    return block;
  }

  #give(buffer: ArrayBufferLike): void {
    const held = this.#blocks.get(buffer);
    if (!held) return;
    this.#blocks.delete(buffer);
    Atomics.sub(this.#budget.used, 0, held.kibibytes);
    this.#bytes -= 1024 * held.kibibytes;
    returnBlock(held.block);
  }
}

function carve<T>(block: Block, offset: number, kind: ArrayKind<T>, length: number): T {
  const end = offset + length * kind.BYTES_PER_ELEMENT;
  if (offset < block.cleanFrom) {
    // Shared memory is filled an element at a time, so use the widest element.
    new Float64Array(block.buffer, offset, Math.ceil((Math.min(end, block.cleanFrom) - offset) / 8)).fill(0);
  }
  block.cleanFrom = Math.max(block.cleanFrom, end);
  return new kind(block.buffer, offset, length);
}
