import { heap } from '../memory/allocator.js';
import type { LogicalType } from '../types/logical-type.js';
import { concatVectors } from '../vector/concat.js';
import { gather } from '../vector/gather.js';
import { consecutiveRows } from '../vector/rows.js';
import type { Chunk } from '../vector/vector.js';
import { roughSize } from './rough-size.js';
import { ROW_GROUP_BYTES, ROW_GROUP_SIZE } from './row-group.js';

/** Cuts a stream of chunks into the rows of groups, each of which it hands on as soon as it is full. */
export class GroupBuilder {
  #pending: Chunk[] = [];
  #count = 0;
  #bytes = 0;

  constructor(
    readonly types: readonly LogicalType[],
    readonly onFull: (rows: Chunk) => void,
  ) {}

  /** Takes over a chunk that has no `rows`. */
  add(chunk: Chunk): void {
    const rowBytes = chunkSize(chunk) / chunk.count;
    for (let start = 0; start < chunk.count;) {
      const count = Math.min(
        chunk.count - start,
        ROW_GROUP_SIZE - this.#count,
        Math.ceil((ROW_GROUP_BYTES - this.#bytes) / rowBytes),
      );
      this.#pending.push(count === chunk.count ? chunk : sliceChunk(chunk, start, count));
      this.#count += count;
      this.#bytes += count * rowBytes;
      start += count;
      if (this.#count === ROW_GROUP_SIZE || this.#bytes >= ROW_GROUP_BYTES) this.onFull(this.#take());
    }
  }

  /** The rows that have not filled a group, if there are any. It starts afresh. */
  rest(): Chunk | undefined {
    return this.#count > 0 ? this.#take() : undefined;
  }

  #take(): Chunk {
    const count = this.#count;
    const vectors = this.types.map((type, column) => {
      const parts = this.#pending.map((chunk) => chunk.vectors[column]);
      const vector = parts.length === 1 ? parts[0] : concatVectors(type, parts, heap);
      return { ...vector, type, length: count };
    });
    this.#pending = [];
    this.#count = 0;
    this.#bytes = 0;
    return { count, vectors };
  }
}

export function chunkSize({ vectors }: Chunk): number {
  return vectors.reduce((sum, vector) => sum + roughSize(vector), 0);
}

function sliceChunk(chunk: Chunk, start: number, count: number): Chunk {
  const rows = consecutiveRows(start, count);
  return { count, vectors: chunk.vectors.map((vector) => gather(vector, rows, count, heap)) };
}
