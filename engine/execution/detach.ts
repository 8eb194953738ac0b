import { heap } from '../memory/allocator.js';
import type { Batch } from '../vector/batch.js';
import { gatherArray, gatherFlat } from '../vector/gather.js';
import { consecutiveRows } from '../vector/rows.js';
import { type Chunk, dictionaryVector, type FlatVector, type Vector } from '../vector/vector.js';

/** Copies rows out of a query's memory, dictionaries included, so that they outlive it. */
export class Detacher {
  readonly #copies = new WeakMap<FlatVector, FlatVector>();

  detach({ count, vectors, rows }: Batch): Chunk {
    return { count, vectors: vectors.map((vector, column) => this.#copy(vector, rows[column], count)) };
  }

  #copy(vector: Vector, rows: Int32Array, count: number): Vector {
    if (vector.encoding !== 'dictionary' || vector.entries.length > count) return gatherFlat(vector, rows, count, heap);
    const { entries } = vector;
    const copy =
      this.#copies.get(entries) ?? gatherFlat(entries, consecutiveRows(0, entries.length), entries.length, heap);
    this.#copies.set(entries, copy);
    return dictionaryVector(count, gatherArray(vector.codes, rows, count, heap), copy);
  }
}
