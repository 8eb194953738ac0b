import { Scratch } from '../../memory/scratch.js';
import type { Column, Expression, SortKey, WindowCall } from '../../plan/expression.js';
import type { WindowPlan } from '../../plan/plan.js';
import { INTEGER } from '../../types/logical-type.js';
import { isNumberLike } from '../../types/representation.js';
import { batchOf, composeRows } from '../../vector/batch.js';
import { type Chunk, numberVector, type NumberVector, type Vector } from '../../vector/vector.js';
import { expressionsOfCall } from '../aggregate/open.js';
import { materialize } from '../collect.js';
import {
  definePartitionWork,
  exchange,
  type PartitionedFlow,
  partitionsFor,
  routerByHash,
} from '../exchange/exchange.js';
import { partitionFlow, type StoredRows } from '../exchange/stored-rows.js';
import { chunkFlow, type Context, type Demand, demanded, demandOf, type Flow, through } from '../flow.js';
import { withDistinctExpressions } from '../operators/project.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Scope } from '../runtime/scope.js';
import type { Task } from '../runtime/thread.js';
import { markChanges, sortByWords, wordsFor } from '../sort/sort-rows.js';
import type { SortWords } from '../sort/sort-words.js';
import { aggregateFrames } from './aggregate.js';
import { fillGaps } from './fill.js';
import { type Runs, runsOf, WindowInput } from './input.js';
import { placesKept, withoutStragglers } from './leaders.js';
import { pickByOffset, pickInFrame } from './navigation.js';
import { rank } from './ranking.js';

/** A window operator as plain data. */
interface Window extends Pick<WindowPlan, 'partitionBy' | 'orderBy' | 'calls'> {
  /** The keys and then the operands, with the place of each among the input's columns. */
  readonly expressions: readonly Expression[];
  readonly positions: readonly number[];
  /** The first of the input's columns, and then the calls'. */
  readonly columns: readonly Column[];
}

/** Replaces a batch's first column, which holds row numbers, with those rows of some vectors. */
const attaching = definePart('attachRows', (attached: readonly Vector[], thread): Operator => {
  const scratch = new Scratch(Int32Array, thread.allocator);
  return {
    transform({ count, vectors, rows }) {
      const positions = composeRows(
        (vectors[0] as NumberVector).values as Int32Array,
        rows[0],
        count,
        scratch.take(count),
      );
      return [batchOf(count, [...attached, ...vectors.slice(1)], [...attached.map(() => positions), ...rows.slice(1)])];
    },
  };
});

export function* openWindow(plan: WindowPlan, demand: Demand, context: Context): Task<Flow> {
  const { scope } = context;
  const calls = plan.calls.filter((call) => demand.columns.has(call.column.id));
  const keys = [...plan.partitionBy, ...plan.orderBy.map((key) => key.expression)];
  const operands = calls.flatMap((call) => [
    ...expressionsOfCall(call),
    ...[call.frame.start, call.frame.end].flatMap((bound) => bound.offset ?? []),
  ]);
  const expressions = [...keys, ...operands.filter((operand) => operand.kind !== 'constant')];
  const filters = demand.filters.filter((filter) =>
    plan.partitionBy.some((key) => key.kind === 'column' && key.id === filter.column),
  );
  const source = yield* context.open(plan.input, demandOf(demand.columns, expressions, filters));
  const kept = demanded(source.columns, demand);
  const { flow, positions } = withDistinctExpressions(source, kept, expressions);
  const columns = [...kept, ...calls.map((call) => call.column)];
  const { partitionBy, orderBy } = plan;
  const places = demand.condition && orderBy.length > 0 ? placesKept(calls, demand.condition) : undefined;
  let leading = flow;
  if (places !== undefined && isNumberLike(orderBy[0].expression.type)) {
    const [{ descending, nullsFirst }] = orderBy;
    const partition = positions.slice(0, partitionBy.length);
    leading = withoutStragglers(
      flow,
      { partition, key: positions[partition.length], descending, nullsFirst, places },
      scope,
    );
  }
  return yield* overRows(
    { partitionBy, orderBy, calls, expressions, positions, columns },
    leading,
    plan.input.estimate ?? 0,
    scope,
  );
}

/** Beside its values, a row needs its place in the order, its keys as words, its frame and its results. */
const ROW_OVERHEAD = 64;

function* overRows(window: Window, flow: Flow, estimate: number, scope: Scope): Task<Flow> {
  if (window.partitionBy.length === 0) return yield* compute(window, yield* materialize(flow, scope), scope);
  const isLarge = (rows: number): boolean => scope.placement.depth === 0 && rows >= scope.thread.tuning.partitionedRows;
  if (isLarge(estimate)) return yield* split(window, flow, estimate, 0, scope);
  const rows = yield* materialize(flow, scope, { rowOverhead: ROW_OVERHEAD });
  if ('pieces' in rows)
    return yield* split(window, partitionFlow(rows, 0, scope.thread), rows.count, rows.weight, scope);
  return yield* isLarge(rows.count)
    ? split(window, chunkFlow(flow.columns, [rows]), rows.count, 0, scope)
    : compute(window, rows, scope);
}

function* split(window: Window, input: Flow, count: number, weight: number, scope: Scope): Task<Flow> {
  const keys = window.positions.slice(0, window.partitionBy.length);
  const rows = yield* exchange(input, routerByHash(keys, partitionsFor(count, weight, scope), scope), scope);
  return overPartitions(
    { window, rows },
    { columns: window.columns, partitionCount: rows.partitionCount, rows: rows.count },
    scope,
  );
}

const overPartitions: PartitionedFlow<{ window: Window; rows: StoredRows }> = definePartitionWork(
  'windowPartition',
  ({ window, rows }, partition, scope) => overRows(window, partitionFlow(rows, partition, scope.thread), 0, scope),
);

function* compute(window: Window, { count, vectors }: Chunk, scope: Scope): Task<Flow> {
  const { expressions, positions, calls, columns } = window;
  const unsorted = new Map(expressions.map((expression, i) => [expression, vectors[positions[i]]]));
  const { input, order } = yield* sortInput(window, unsorted, count, scope);
  const results: Vector[] = [numberVector(INTEGER, count, order)];
  for (const call of calls) {
    yield;
    results.push(yield* evaluate(call, input));
  }
  return through(
    chunkFlow([], [{ count, vectors: results }]),
    attaching(vectors.slice(0, columns.length - calls.length)),
    columns,
  );
}

function* sortInput(
  plan: Window,
  unsorted: ReadonlyMap<Expression, Vector>,
  count: number,
  scope: Scope,
): Task<{ input: WindowInput; order: Int32Array }> {
  const { allocator } = scope.thread;
  const partitionKeys = plan.partitionBy.map((expression) => ({ expression, descending: false, nullsFirst: false }));
  const wordsOf = (keys: readonly SortKey[]): Task<SortWords[]> =>
    wordsFor(
      keys.map((key) => ({ ...key, vector: unsorted.get(key.expression) as Vector })),
      count,
      allocator,
      scope,
    );
  const [partitionWords, orderWords] = [yield* wordsOf(partitionKeys), yield* wordsOf(plan.orderBy)];
  const order = yield* sortByWords([...partitionWords, ...orderWords], count, scope);
  yield;
  const changes = allocator.allocate(Uint8Array, count);
  markChanges(partitionWords, order, changes);
  const partitions = runsOf(changes, scope);
  yield;
  const findPeers = (): Runs => {
    markChanges(orderWords, order, changes);
    return runsOf(changes, scope);
  };
  return { input: new WindowInput(order, partitions, findPeers, plan.orderBy, unsorted, scope), order };
}

function evaluate(call: WindowCall, input: WindowInput): Task<Vector> {
  const target = call.function;
  if (typeof target !== 'string') return aggregateFrames(target, call, input);
  switch (target) {
    case 'lag':
    case 'lead':
      return pickByOffset(target, call, input);
    case 'first_value':
    case 'last_value':
    case 'nth_value':
      return pickInFrame(target, call, input);
    case 'fill':
      return fillGaps(call, input);
    default:
      return rank(target, call, input);
  }
}
