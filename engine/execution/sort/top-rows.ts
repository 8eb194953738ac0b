import { Selection } from '../../compile/selection.js';
import { heap } from '../../memory/allocator.js';
import { comparison, constant, predicate } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import { BOOLEAN, INTEGER } from '../../types/logical-type.js';
import { type Batch, copyBatch } from '../../vector/batch.js';
import { compactChunk } from '../../vector/gather.js';
import { valueAt } from '../../vector/read.js';
import { type Chunk, numberVector } from '../../vector/vector.js';
import { concatChunks } from '../../vector/concat.js';
import { definePart, type Sink } from '../runtime/parts.js';
import type { Task, Thread } from '../runtime/thread.js';
import { sortNow } from './sort-rows.js';

/** A sort key, by its place in the layout. */
export interface KeyPosition {
  readonly position: number;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

interface TopData {
  readonly layout: readonly Column[];
  readonly keys: readonly KeyPosition[];
  readonly limit: number;
}

const LEAST_BETWEEN_TRIMS = 2048;

/** Keeps the first rows of an order. Once it has enough, rows that come after the last of them are filtered out. */
class TopRows implements Sink<Chunk> {
  readonly #data: TopData;
  readonly #thread: Thread;
  /** Each has the rows' morsel as an extra column, which settles ties as the input's order does. */
  #chunks: Chunk[] = [];
  #count = 0;
  #threshold: Selection | undefined;

  constructor(data: TopData, thread: Thread) {
    this.#data = data;
    this.#thread = thread;
  }

  consume(input: Batch, position: number): void {
    const batch = this.#threshold?.filter(input) ?? input;
    if (batch.count === 0) return;
    const { count, vectors } = copyBatch(batch, heap);
    this.#chunks.push({
      count,
      vectors: [...vectors, numberVector(INTEGER, count, new Int32Array(count).fill(position))],
    });
    this.#count += count;
    if (this.#count >= 2 * this.#data.limit + Math.min(LEAST_BETWEEN_TRIMS, this.#thread.tuning.batchSize))
      this.#raiseThreshold(this.export());
  }

  /** The best rows so far, in order. */
  export(): Chunk {
    const { layout, keys, limit } = this.#data;
    const { count, vectors } = concatChunks([...layout, { type: INTEGER }], this.#chunks, heap);
    const columns = [...keys, { position: layout.length, descending: false, nullsFirst: false }].map((key) => ({
      ...key,
      vector: vectors[key.position],
    }));
    const rows = sortNow(columns, count).order;
    const best = compactChunk({ count: Math.min(count, limit), vectors, rows }, heap);
    this.#chunks = [best];
    this.#count = best.count;
    return best;
  }

  #raiseThreshold(best: Chunk): void {
    const { layout, keys } = this.#data;
    const [{ position, descending, nullsFirst }] = keys;
    const column = layout[position];
    const last = valueAt(best.vectors[position], best.count - 1);
    if (last === null && !nullsFirst) return;
    const operands: Expression[] = nullsFirst ? [predicate('isNull', column)] : [];
    // This thread's later rows lose ties, which with one key is all that they could gain by being equal.
    const operator = keys.length > 1 ? (descending ? '>=' : '<=') : descending ? '>' : '<';
    if (last !== null) operands.push(comparison(operator, column, constant(column.type, last)));
    const condition: Expression = operands.length > 1 ? { kind: 'or', type: BOOLEAN, operands } : operands[0];
    this.#threshold = new Selection(condition, layout, { allocator: heap, interpretedRows: 0 });
  }

  *absorb(partial: Chunk): Task<void> {
    this.#chunks.push(partial);
    this.#count += partial.count;
  }
}

export const topRows = definePart('topRows', (data: TopData, thread) => new TopRows(data, thread));
