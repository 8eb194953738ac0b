import { INTEGER, type LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { type Batch, wholeBatch } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { dictionaryVector, type Vector } from '../../vector/vector.js';
import { drain, stream } from '../drain.js';
import {
  definePartitionWork,
  type PartitionedFlow,
  partitionedStore,
  partitionsFor,
  routerByHash,
} from '../exchange/exchange.js';
import { type Deal, Dealer } from '../exchange/router.js';
import { combineRows } from '../exchange/row-store.js';
import { partitionFlow, type StoredRows } from '../exchange/stored-rows.js';
import { chunkFlow, type Flow, serially } from '../flow.js';
import { definePart, instantiate, type Sink } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import type { Task, Thread } from '../runtime/thread.js';
import { type Bounds, BoundedGrouping, type GroupingShape, type Share } from './bounded-grouping.js';
import { keepsRows, type PartialGrouping } from './grouping.js';
import { fitsRegisters } from './register-accumulator.js';
import { isTextExtreme } from './text-extreme-accumulator.js';

/** The optimizer's guesses. */
export interface Estimates {
  readonly rows: number;
  readonly groups: number;
}

interface SetData {
  readonly shape: GroupingShape;
  readonly bounds: Bounds | undefined;
}

/** Each thread groups its own rows, for every grouping set. */
class Aggregation implements Sink<Share[]> {
  readonly groupings: BoundedGrouping[];
  /** What each of the other threads has gathered. */
  readonly others: Share[][] = [];

  constructor(sets: readonly SetData[], thread: Thread) {
    this.groupings = sets.map(({ shape, bounds }) => new BoundedGrouping(shape, bounds, thread));
  }

  consume(batch: Batch, position: number): void {
    for (const grouping of this.groupings) grouping.consume(batch, position);
  }

  export(): Share[] {
    return this.groupings.map((grouping) => grouping.export());
  }

  *absorb(shares: Share[]): Task<void> {
    this.others.push(shares);
  }
}

const aggregation = definePart('aggregate', (sets: readonly SetData[], thread) => new Aggregation(sets, thread));

/** The groups of each of the shapes, which all give the same columns. */
export function* aggregate(
  input: Flow,
  shapes: readonly GroupingShape[],
  estimates: Estimates,
  scope: Scope,
): Task<Flow> {
  const sets = shapes.map((shape) => ({ shape, bounds: boundsFor(shape, shapes.length, estimates, scope) }));
  const needsOrder = ({ shape, bounds }: SetData): boolean =>
    bounds?.mostGroups !== 0 && shape.calls.some((call) => call.function.orderSensitive);
  const { groupings, others } = yield* drain(sets.some(needsOrder) ? serially(input) : input, aggregation(sets), scope);
  const segments = [];
  for (const [i, grouping] of groupings.entries())
    segments.push(
      ...(yield* finish(
        grouping,
        others.map((shares) => shares[i]),
        scope,
      )).segments,
    );
  return { columns: shapes[0].columns, segments };
}

/** A table doubles as it grows, and the threads' tables are then merged. */
const TABLE_SHARE = 0.12;
/** About so many hashed groups fit the processor's cache. */
const CACHED_GROUPS = 160_000;
const MOST_EXPECTED = 1 << 17;
/** States that are JS objects are slow to send to another thread, so a table keeps few. */
const OBJECT_GROUPS = 1 << 14;
/** From this many groups, partitions share out work that would otherwise need one thread. */
const SPREAD_GROUPS = 64;

function boundsFor(
  shape: GroupingShape,
  setCount: number,
  { rows, groups }: Estimates,
  scope: Scope,
): Bounds | undefined {
  const { layout, keys, calls } = shape;
  if (keys.length === 0) return undefined;
  const isOutermost = scope.placement.depth === 0;
  const { partitionedRows } = scope.thread.tuning;
  const hasRows = calls.some(keepsRows);
  const hasObjects = !calls.every((call) => fitsRegisters(call) || isTextExtreme(call));
  const isOrdered = calls.some((call) => call.function.orderSensitive);
  const isSpreadAtOnce =
    isOutermost &&
    rows >= partitionedRows &&
    (hasRows || (isOrdered && groups >= SPREAD_GROUPS) || (hasObjects && groups >= OBJECT_GROUPS));
  if (hasRows && !isSpreadAtOnce) return undefined;
  const store = partitionedStore(layout, routerByHash(keys, partitionsFor(rows, 0, scope), scope), scope);
  return {
    mostGroups: isSpreadAtOnce ? 0 : isOutermost && hasObjects ? 4 * OBJECT_GROUPS : Infinity,
    mostHashedGroups: isOutermost ? CACHED_GROUPS : Infinity,
    mostBytes: scope.allowance(TABLE_SHARE) / setCount,
    overflow: { ...store, allowance: store.allowance / setCount },
  };
}

/** Merges the threads' groups on this thread; or, if any rows were put aside, partition by partition. */
function* finish(own: BoundedGrouping, others: readonly Share[], scope: Scope): Task<Flow> {
  const { shape, bounds, grouping } = own;
  if (!bounds || !(own.hasOverflowed || others.some((share) => share.rows))) {
    for (const { groups } of others) yield* grouping.absorb(groups);
    return yield* resultOf(own, scope);
  }
  const shares = [own.export(), ...others];
  const rows = shares.flatMap((share) => share.rows ?? []).reduce(combineRows);
  const router = routerByHash([...shape.keys.keys()], rows.partitionCount, scope);
  const partials = shares.flatMap(({ groups }) => {
    if (groups.keys.count === 0) return [];
    const { allocator } = scope.thread;
    return {
      groups,
      deal: new Dealer(instantiate(router, scope.thread), allocator).deal(wholeBatch(groups.keys), allocator),
    };
  });
  const work = partials.reduce((sum, { groups }) => sum + groups.keys.count, rows.count);
  return aggregatePartitions(
    { shape, partials, rows },
    { columns: shape.columns, partitionCount: rows.partitionCount, rows: work },
    scope,
  );
}

interface Partitions {
  readonly shape: GroupingShape;
  /** The groups that threads had made before they began to put rows aside. */
  readonly partials: readonly { readonly groups: PartialGrouping; readonly deal: Deal }[];
  readonly rows: StoredRows;
}

const aggregatePartitions: PartitionedFlow<Partitions> = definePartitionWork(
  'aggregatePartition',
  function* ({ shape, partials, rows }, partition, scope): Task<Flow> {
    const bounds = boundsFor(shape, 1, { rows: rows.count / rows.partitionCount, groups: 0 }, scope);
    const own = new BoundedGrouping(shape, bounds, scope.thread);
    // Rows were put aside because few of them shared a group.
    if (partials.length > 0) own.grouping.expect(Math.min(MOST_EXPECTED, rows.count / rows.partitionCount / 2));
    for (const { groups, deal } of partials)
      yield* own.grouping.absorb(groups, deal.order.subarray(deal.starts[partition], deal.starts[partition + 1]));
    for (const batch of stream(partitionFlow(rows, partition, scope.thread), scope)) {
      if (batch.count > 0) own.consume(batch, 0);
      yield;
    }
    return yield* finish(own, [], scope);
  },
);

function* resultOf({ shape, grouping }: BoundedGrouping, scope: Scope): Task<Flow> {
  const { columns, keyPlaces, setIndex } = shape;
  const { count, keys, results } = yield* grouping.finish(scope);
  const repeated = (type: LogicalType, value: Value): Vector =>
    dictionaryVector(count, scope.thread.allocator.allocate(Uint8Array, count), vectorOf(type, [value]));
  const grouped = keyPlaces.map((place, key) => keys[place] ?? repeated(columns[key].type, null));
  const vectors = [...grouped, ...results, ...(setIndex === undefined ? [] : [repeated(INTEGER, setIndex)])];
  return chunkFlow(columns, [{ count, vectors }]);
}
