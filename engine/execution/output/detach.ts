import { type Allocator, heap } from '../../memory/allocator.js';
import type { Batch } from '../../vector/batch.js';
import { gatherArray, gatherFlat } from '../../vector/gather.js';
import { consecutiveRows } from '../../vector/rows.js';
import { type Chunk, dictionaryVector, type FlatVector, type Vector } from '../../vector/vector.js';

/** Copies rows out of a query's memory, dictionaries included, so that they outlive it. */
export class Detacher {
  readonly #allocator: Allocator;
  /** A dictionary's copy; or, until it has served enough rows to be worth one, the count of those. */
  readonly #copies = new WeakMap<FlatVector, FlatVector | number>();

  constructor(allocator: Allocator = heap) {
    this.#allocator = allocator;
  }

  detach({ count, vectors, rows }: Batch): Chunk {
    return { count, vectors: vectors.map((vector, column) => this.#copy(vector, rows[column], count)) };
  }

  #copy(vector: Vector, rows: Int32Array, count: number): Vector {
    const allocator = this.#allocator;
    const entries = vector.encoding === 'dictionary' ? this.#entries(vector.entries, count) : undefined;
    if (vector.encoding !== 'dictionary' || !entries) return gatherFlat(vector, rows, count, allocator);
    return dictionaryVector(count, gatherArray(vector.codes, rows, count, allocator), entries);
  }

  #entries(entries: FlatVector, count: number): FlatVector | undefined {
    const known = this.#copies.get(entries) ?? 0;
    if (typeof known !== 'number') return known;
    const isWorthCopying = known + count >= entries.length / 2;
    const copy = isWorthCopying
      ? gatherFlat(entries, consecutiveRows(0, entries.length), entries.length, this.#allocator)
      : undefined;
    this.#copies.set(entries, copy ?? known + count);
    return copy;
  }
}
