import type { Column } from '../../plan/expression.js';
import type { Chunk } from '../../vector/vector.js';
import { materialize } from '../collect.js';
import { definePartitionWork, exchange, partitionsFor } from '../exchange/exchange.js';
import { partitionFlow, type SpilledRows, type StoredRows } from '../exchange/stored-rows.js';
import { chunkFlow, type Flow } from '../flow.js';
import { arrange } from '../operators/project.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { chooseSplitters, rangeRouter } from './range-router.js';
import { sortRows } from './sort-rows.js';
import type { KeyPosition } from './top-rows.js';

/** Beside its values, a row needs its keys as words, and two places in the order. */
const ROW_OVERHEAD = 32;

/** The flow's rows in order, stably, with its first columns, `kept`. */
export function* sortFlow(flow: Flow, keys: readonly KeyPosition[], kept: readonly Column[], scope: Scope): Task<Flow> {
  const rows = yield* materialize(flow, scope, { rowOverhead: ROW_OVERHEAD });
  return yield* 'pieces' in rows ? sortSpilled(rows, keys, kept, scope) : sortChunk(rows, keys, kept, scope);
}

function* sortChunk(
  { count, vectors }: Chunk,
  keys: readonly KeyPosition[],
  kept: readonly Column[],
  scope: Scope,
): Task<Flow> {
  const columns = keys.map((key) => ({ ...key, vector: vectors[key.position] }));
  return chunkFlow(kept, [
    { count, vectors: vectors.slice(0, kept.length), rows: yield* sortRows(columns, count, scope) },
  ]);
}

/** Deals the rows into ranges of keys that each fit in memory, and sorts those in turn. */
function* sortSpilled(
  spilled: SpilledRows,
  keys: readonly KeyPosition[],
  kept: readonly Column[],
  scope: Scope,
): Task<Flow> {
  const splitters = yield* chooseSplitters(spilled, keys, partitionsFor(0, spilled.weight, scope) - 1, scope);
  const rows = yield* exchange(partitionFlow(spilled, 0, scope.thread), rangeRouter({ keys, splitters }), scope);
  return sortRanges(
    { rows, keys, kept },
    { columns: kept, partitionCount: rows.partitionCount, rows: rows.count },
    scope,
  );
}

interface Ranges {
  readonly rows: StoredRows;
  readonly keys: readonly KeyPosition[];
  readonly kept: readonly Column[];
}

const sortRanges = definePartitionWork(
  'sortRange',
  function* ({ rows, keys, kept }: Ranges, partition, scope): Task<Flow> {
    const flow = partitionFlow(rows, partition, scope.thread);
    // The rows that equal a splitter are in order as they are, however many they are.
    return partition % 2 === 1 ? arrange(flow, kept) : yield* sortFlow(flow, keys, kept, scope);
  },
);
