import { heap } from '../../memory/allocator.js';
import { batchOf, copyBatch, pickColumns } from '../../vector/batch.js';
import { concatChunks } from '../../vector/concat.js';
import { gatherFlat } from '../../vector/gather.js';
import type { Chunk } from '../../vector/vector.js';
import { materialize } from '../collect.js';
import type { Router } from '../exchange/router.js';
import { scanPartition, type SpilledRows } from '../exchange/stored-rows.js';
import { scanFlow, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { markChanges, sortNow } from './sort-rows.js';
import type { KeyPosition } from './top-rows.js';

const SAMPLES_PER_RANGE = 64;

const everyNth = definePart('everyNth', (step: number): Operator => {
  let next = 0;
  return {
    transform({ count, vectors, rows }) {
      const picked: number[] = [];
      for (; next < count; next += step) picked.push(next);
      next -= count;
      return [
        batchOf(
          picked.length,
          vectors,
          rows.map((positions) => Int32Array.from(picked, (row) => positions[row])),
        ),
      ];
    },
  };
});

/** Of a chunk that has the keys alone. */
function sortKeys({ count, vectors }: Chunk, keys: readonly KeyPosition[]): ReturnType<typeof sortNow> {
  return sortNow(
    keys.map((key, i) => ({ ...key, vector: vectors[i] })),
    count,
  );
}

/** So many keys, in order, that cut the rows into ranges of about one size. */
export function* chooseSplitters(
  rows: SpilledRows,
  keys: readonly KeyPosition[],
  count: number,
  scope: Scope,
): Task<Chunk> {
  const positions = keys.map((key) => key.position);
  const all = scanFlow(
    positions.map((position) => rows.columns[position]),
    () => scanPartition(rows, 0, positions, scope.thread),
  );
  const sample = yield* materialize(through(all, everyNth(Math.ceil(rows.count / (count * SAMPLES_PER_RANGE)))), scope);
  const { order } = sortKeys(sample, keys);
  const picked = Int32Array.from(
    { length: count },
    (_, i) => order[Math.floor(((i + 1) * sample.count) / (count + 1))],
  );
  return { count, vectors: sample.vectors.map((vector) => gatherFlat(vector, picked, count, heap)) };
}

/**
 * Partition `2s + 1` has the rows that equal splitter `s`, and the even partitions those in between. A batch is sorted
 * together with the splitters, which serves every type and direction of key.
 */
export const rangeRouter = definePart(
  'rangeRouter',
  ({ keys, splitters }: { keys: readonly KeyPosition[]; splitters: Chunk }): Router => ({
    partitionCount: 2 * splitters.count + 1,
    route(batch) {
      const own = copyBatch(
        pickColumns(
          batch,
          keys.map((key) => key.position),
        ),
        heap,
      );
      const all = concatChunks(splitters.vectors, [splitters, own], heap);
      const { words, order } = sortKeys(all, keys);
      const changes = new Uint8Array(all.count);
      markChanges(words, order, changes);
      const partitions = new Int32Array(batch.count);
      for (let i = 0, partition = 0; i < all.count; i++) {
        if (order[i] < splitters.count) partition = 2 * order[i] + 1;
        else partitions[order[i] - splitters.count] = partition += changes[i] & partition;
      }
      return partitions;
    },
  }),
);
