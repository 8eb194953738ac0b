// A blocking operator over many rows deals them into partitions by its key, and then works on each partition alone,
// on one thread. That makes it parallel, keeps its tables in the processor's cache, and lets the rest wait on disk.
import { heap } from '../../memory/allocator.js';
import type { Column } from '../../plan/expression.js';
import { type Batch, batchOf, EMPTY_BATCH } from '../../vector/batch.js';
import { gatherFlat } from '../../vector/gather.js';
import { codesAt } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import { dictionaryVector, type FlatVector, type Vector } from '../../vector/vector.js';
import { drain, stream } from '../drain.js';
import { type Flow, scanFlow } from '../flow.js';
import { definePart, type Producer, type Recipe } from '../runtime/parts.js';
import { type Placement, Scope } from '../runtime/scope.js';
import type { Task, Thread } from '../runtime/thread.js';
import { hashRouter } from './hash-router.js';
import type { Router } from './router.js';
import { rowStore, type StoreData } from './row-store.js';
import type { StoredRows } from './stored-rows.js';

/** The share of free memory that partitions may take while they wait. */
const WAITING_SHARE = 0.3;
/** The share of free memory that the rows an operator is working on may take, with its overhead. */
export const WORKING_SHARE = 0.4;

const PARTITION_ROWS = 100_000;
const LEAST_BITS = 4;
const MOST_BITS = 8;

/** How many partitions suit so many rows, of this weight if it is known. */
export function partitionsFor(rows: number, weight: number, scope: Scope): number {
  const allowance = scope.allowance(WORKING_SHARE);
  if (allowance === 0) return 4;
  // More partitions than this leave each too few of a batch's rows, and pay only when memory is short.
  const wanted = Math.max(Math.min(rows / PARTITION_ROWS, 64), (2 * weight) / allowance, 4 * scope.placement.threads);
  return 2 ** Math.min(MOST_BITS, Math.max(LEAST_BITS, Math.ceil(Math.log2(wanted))));
}

/** `partitionCount` is a power of two. */
export function routerByHash(keys: readonly number[], partitionCount: number, scope: Scope): Recipe<Router> {
  return hashRouter({ keys, bits: Math.log2(partitionCount), seed: scope.placement.depth });
}

export function partitionedStore(columns: readonly Column[], router: Recipe<Router>, scope: Scope): StoreData {
  return { columns, router, rowOverhead: 0, allowance: scope.allowance(WAITING_SHARE) };
}

/** Deals all of a flow's rows into partitions. */
export function* exchange(flow: Flow, router: Recipe<Router>, scope: Scope): Task<StoredRows> {
  return (yield* drain(flow, rowStore(partitionedStore(flow.columns, router, scope)), scope)).export();
}

/** Computes an operator over one partition, in a scope of its own. */
export type PartitionWork<Data> = (data: Data, partition: number, scope: Scope) => Task<Flow>;

/** The results of all partitions, in order. `rows` says how much work they are. */
export type PartitionedFlow<Data> = (
  data: Data,
  result: { columns: readonly Column[]; partitionCount: number; rows: number },
  scope: Scope,
) => Flow;

/** Registers an operator's work on a partition, on every thread that loads the module. */
export function definePartitionWork<Data>(name: string, work: PartitionWork<Data>): PartitionedFlow<Data> {
  const producer = definePart(name, ({ data, parent }: { data: Data; parent: Placement }, thread): Producer => {
    return (partition) => produce((scope) => work(data, partition, scope), parent, thread);
  });
  return (data, { columns, partitionCount, rows }, { placement }) =>
    scanFlow(columns, () => ({
      kind: 'computed',
      morselCount: partitionCount,
      rows,
      producer: producer({ data, parent: placement }),
    }));
}

function* produce(open: (scope: Scope) => Task<Flow>, parent: Placement, thread: Thread): Generator<Batch> {
  const placement = { threads: 1, index: thread.index, depth: parent.depth + 1, peers: parent.peers * parent.threads };
  const scope = new Scope(thread.environment, placement);
  try {
    const opening = open(scope);
    let step = opening.next();
    for (; !step.done; step = opening.next()) yield EMPTY_BATCH;
    const copies = new WeakMap<FlatVector, FlatVector>();
    for (const batch of stream(step.value, scope)) yield withLastingDictionaries(batch, copies);
  } finally {
    scope.release();
  }
}

/** A dictionary with no more than this many entries for each value is worth keeping. */
const KEPT_ENTRIES = 1 / 4;

/** Whoever keeps rows shares their dictionaries, which would go with the partition's memory. So they are copied or dropped. */
function withLastingDictionaries({ count, vectors, rows }: Batch, copies: WeakMap<FlatVector, FlatVector>): Batch {
  const columns = vectors.map((vector, i): [Vector, Int32Array] => {
    if (vector.encoding !== 'dictionary') return [vector, rows[i]];
    const { entries, length, codes } = vector;
    const isWorthKeeping = entries.length <= KEPT_ENTRIES * Math.max(length, count);
    if (!copies.has(entries) && !isWorthKeeping) return [entries, codesAt(vector, rows[i], count)];
    const copy = copies.get(entries) ?? gatherFlat(entries, consecutiveRows(0, entries.length), entries.length, heap);
    copies.set(entries, copy);
    return [dictionaryVector(length, codes, copy), rows[i]];
  });
  return batchOf(
    count,
    columns.map(([vector]) => vector),
    columns.map(([, positions]) => positions),
  );
}
