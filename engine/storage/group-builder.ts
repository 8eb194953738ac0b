import { heap } from '../memory/allocator.js';
import type { LogicalType } from '../types/logical-type.js';
import { concatVectors } from '../vector/concat.js';
import { gather } from '../vector/gather.js';
import { valuesOf } from '../vector/read.js';
import type { Chunk } from '../vector/vector.js';
import { ROW_GROUP_SIZE, RowGroup, TAIL_SIZE } from './row-group.js';
import { packSegment } from './segment.js';

/** Cuts a stream of chunks into row groups, packing each as soon as it is full. */
export class GroupBuilder {
  readonly #groups: RowGroup[] = [];
  #pending: Chunk[] = [];
  #pendingCount = 0;

  constructor(
    readonly types: readonly LogicalType[],
    /** Told of each full group, which a file may then take off the heap. */
    readonly onFull?: (group: RowGroup) => void,
  ) {}

  /** Takes over a chunk that has no `rows`. */
  add(chunk: Chunk): void {
    for (let start = 0; start < chunk.count;) {
      const count = Math.min(chunk.count - start, ROW_GROUP_SIZE - this.#pendingCount);
      this.#pending.push(count === chunk.count ? chunk : sliceChunk(chunk, start, count));
      this.#pendingCount += count;
      start += count;
      if (this.#pendingCount < ROW_GROUP_SIZE) continue;
      const group = this.#flush();
      this.onFull?.(group);
    }
  }

  finish(): RowGroup[] {
    if (this.#pendingCount > 0) this.#flush();
    return this.#groups;
  }

  #flush(): RowGroup {
    const count = this.#pendingCount;
    const vectors = this.types.map((type, column) => {
      const parts = this.#pending.map((chunk) => chunk.vectors[column]);
      return { ...(parts.length === 1 ? parts[0] : concatVectors(type, parts, heap)), type, length: count };
    });
    const group =
      count > TAIL_SIZE
        ? new RowGroup(count, vectors.map(packSegment))
        : RowGroup.ofValues(
            this.types,
            vectors.map((vector) => valuesOf(vector)),
            count,
          );
    this.#groups.push(group);
    this.#pending = [];
    this.#pendingCount = 0;
    return group;
  }
}

function sliceChunk(chunk: Chunk, start: number, count: number): Chunk {
  const rows = new Int32Array(count);
  for (let i = 0; i < count; i++) rows[i] = start + i;
  return { count, vectors: chunk.vectors.map((vector) => gather(vector, rows, count, heap)) };
}
