import type { Allocator } from '../memory/allocator.js';
import { Scratch } from '../memory/scratch.js';
import { gather } from './gather.js';
import { consecutiveRows, SEQUENCE } from './rows.js';
import { sliceChunk } from './slice.js';
import { pickElements } from './staging.js';
import type { Chunk, Vector } from './vector.js';

/**
 * Rows in flight. Row `i` of column `c` is `vectors[c]` at `rows[c][i]`, so filters and joins move positions and never
 * values. Columns that came the same way share one array of positions. A batch is valid until the next one is made.
 */
export interface Batch {
  readonly count: number;
  readonly vectors: readonly Vector[];
  readonly rows: readonly Int32Array[];
}

export function batchOf(count: number, vectors: readonly Vector[], rows: readonly Int32Array[]): Batch {
  return { count, vectors, rows };
}

export const EMPTY_BATCH = batchOf(0, [], []);

/** All of a chunk as one batch. */
export function wholeBatch({ count, vectors, rows = consecutiveRows(0, count) }: Chunk): Batch {
  return batchOf(
    count,
    vectors,
    vectors.map(() => rows),
  );
}

/** Some rows of a chunk as a batch. Beyond the reach of `SEQUENCE`, the vectors are sliced to bring them within it. */
export function batchIn(chunk: Chunk, start: number, count: number): Batch {
  const { vectors, rows } = chunk;
  if (rows) return wholeBatch({ count, vectors, rows: rows.subarray(start, start + count) });
  if (start + count > SEQUENCE.length) return wholeBatch(sliceChunk(chunk, start, start + count));
  return wholeBatch({ count, vectors, rows: consecutiveRows(start, count) });
}

/** A chunk's rows as batches, each with the position of its first row. */
export function* batchesOf(chunk: Chunk, batchSize: number): Generator<[Batch, number]> {
  for (let start = 0; start < chunk.count; start += batchSize)
    yield [batchIn(chunk, start, Math.min(batchSize, chunk.count - start)), start];
}

export function pickColumns(batch: Batch, positions: readonly number[]): Batch {
  return batchOf(
    batch.count,
    positions.map((at) => batch.vectors[at]),
    positions.map((at) => batch.rows[at]),
  );
}

/** A lasting copy. */
export function copyBatch({ count, vectors, rows }: Batch, allocator: Allocator): Chunk {
  return { count, vectors: vectors.map((vector, column) => gather(vector, rows[column], count, allocator)) };
}

const FEW_ROWS = 128;

export function composeRows(rows: Int32Array, selection: Int32Array, count: number, target: Int32Array): Int32Array {
  if (count < FEW_ROWS) for (let i = 0; i < count; i++) target[i] = rows[selection[i]];
  else pickElements(rows, selection, count, target);
  return target;
}

/** Picks rows of batches, in memory that it reuses. */
export class RowPicker {
  readonly #allocator: Allocator;
  readonly #scratch: Scratch<Int32Array>[] = [];

  constructor(allocator: Allocator) {
    this.#allocator = allocator;
  }

  /** The batch's rows at the first `count` of `selection`, which may repeat a row. */
  pick(batch: Batch, selection: Int32Array, count: number): Batch {
    const rows: Int32Array[] = [];
    let used = 0;
    for (let column = 0; column < batch.rows.length; column++) {
      const source = batch.rows[column];
      const first = batch.rows.indexOf(source);
      if (first < column) {
        rows.push(rows[first]);
        continue;
      }
      const scratch = (this.#scratch[used++] ??= new Scratch(Int32Array, this.#allocator));
      rows.push(composeRows(source, selection, count, scratch.take(count)));
    }
    return batchOf(count, batch.vectors, rows);
  }
}
