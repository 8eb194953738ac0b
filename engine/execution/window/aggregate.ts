import { type CallableAggregator, implementAggregate } from '../../functions/implement.js';
import type { BoundFunction, RowRanges } from '../../functions/record.js';
import type { WindowCall } from '../../plan/expression.js';
import { keyOf } from '../../types/key.js';
import { structType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valueArray, valueAt, valuesOf } from '../../vector/read.js';
import type { Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import { eachRow } from './each-row.js';
import { Frames } from './frames.js';
import { innerOrderOf } from './inner-order.js';
import { allRows, type Subset, subsetOf, type WindowInput } from './input.js';
import { numberFrames } from './number-frames.js';
import { type RowUpdate, StateTree } from './state-tree.js';

type FrameFunction = (frame: RowRanges) => Value;

/** An aggregate with the rows that count for it: those that pass its filter and have no NULL that it skips. */
interface Aggregation {
  readonly aggregator: CallableAggregator;
  readonly columns: readonly Value[][];
  readonly update: RowUpdate;
  /** For DISTINCT: what is the same for rows with the same arguments. */
  readonly keyAt: ((row: number) => unknown) | undefined;
}

/** An aggregate over each row's frame, by whichever method keeps the whole within n log n. */
export function* aggregateFrames(bound: BoundFunction, call: WindowCall, input: WindowInput): Task<Vector> {
  const vectors = call.arguments.map((argument) => input.vector(argument));
  yield;
  const subset = countedRows(bound, call, vectors, input);
  const frames = new Frames(call.frame, input);
  yield;
  const { start, end, exclude } = call.frame;
  const isOrdered = bound.orderSensitive === true && (call.orderBy?.length ?? 0) > 0;

  const numbers = call.distinct ? undefined : numberFrames(bound, vectors[0], subset, frames, input);
  if (numbers) return numbers;
  let valueOver: FrameFunction;
  const aggregation = aggregationOf(bound, call, vectors, subset);
  const { aggregator, columns, update } = aggregation;
  const grows = start.kind === 'unbounded' && !exclude;
  if (isOrdered) {
    const { places } = yield* innerOrderOf(call.orderBy ?? [], input);
    valueOver = rowByRow(aggregation, (a, b) => places[subset.rows[a]] - places[subset.rows[b]]);
  } else if (call.distinct && !grows) {
    if (!exclude) return yield* distinctBySweep(aggregation, frames, subset, call, input);
    valueOver = rowByRow(aggregation);
  } else if (grows && (call.distinct || end.kind === 'unbounded' || !aggregator.overFrames)) {
    valueOver = running(aggregation);
  } else {
    const tree = new StateTree(aggregator, update);
    valueOver = aggregator.overFrames?.(columns, subset.count) ?? ((frame): Value => tree.valueOver(frame));
  }
  const remembered = rememberingLast(valueOver);
  return yield* eachRow(input, call.column.type, (row) => remembered(frames.rangesAt(row, subset)));
}

function countedRows(bound: BoundFunction, call: WindowCall, vectors: readonly Vector[], input: WindowInput): Subset {
  const passes = call.filter && input.reader(call.filter);
  const skipsNulls = bound.strict || bound.primitive === 'count';
  const nullable = skipsNulls
    ? vectors.filter((vector) => vector.encoding === 'dictionary' || vector.encoding === 'boxed' || vector.nulls)
    : [];
  if (!passes && nullable.length === 0) return allRows(input);
  return subsetOf(
    input,
    (row) => (!passes || passes(row) === true) && nullable.every((vector) => !isNullAt(vector, row)),
  );
}

function isNullAt(vector: Vector, row: number): boolean {
  if (vector.encoding === 'dictionary') return isNullAt(vector.entries, vector.codes[row]);
  return vector.encoding === 'boxed' ? valueAt(vector, row) === null : vector.nulls?.[row] === 1;
}

function aggregationOf(
  bound: BoundFunction,
  call: WindowCall,
  vectors: readonly Vector[],
  subset: Subset,
): Aggregation {
  const aggregator = implementAggregate(bound);
  const columns = vectors.map((vector) => valuesOf(vector, subset.rows, subset.count));
  const [first] = columns;
  const rowAt = (row: number): Value[] => columns.map((values) => values[row]);
  const update: RowUpdate =
    columns.length === 1
      ? (state, row) => aggregator.update(state, first[row])
      : (state, row) => aggregator.update(state, ...rowAt(row));
  if (!call.distinct) return { aggregator, columns, update, keyAt: undefined };
  const key = keyOf(
    columns.length === 1 ? bound.types[0] : structType(bound.types.map((type) => ({ name: '', type }))),
  );
  return { aggregator, columns, update, keyAt: (row) => key(columns.length === 1 ? first[row] : rowAt(row)) };
}

/** Peers, and the rows of a partition, often have one frame. */
function rememberingLast(valueOver: FrameFunction): FrameFunction {
  let last: RowRanges | undefined;
  let value: Value = null;
  return (frame) => {
    let isSame = frame.length === last?.length;
    for (let i = 0; isSame && i < frame.length; i++) isSame = frame[i] === last?.[i];
    if (!isSame) value = valueOver((last = frame));
    return value;
  };
}

/** For frames that keep their start and grow: one state is carried along. */
function running({ aggregator, update, keyAt }: Aggregation): FrameFunction {
  const seen = new Set<unknown>();
  let state: unknown;
  let from = -1;
  let to = -1;
  return ([start, end]) => {
    if (start === undefined) return aggregator.finish(aggregator.start());
    if (start !== from || end < to) {
      state = aggregator.start();
      from = to = start;
      if (keyAt) seen.clear();
    }
    for (; to < end; to++) if (!keyAt || seen.size < seen.add(keyAt(to)).size) state = update(state, to);
    return aggregator.finish(state);
  };
}

/** Aggregates each frame afresh, for the cases whose result depends on the whole of it. */
function rowByRow({ aggregator, update, keyAt }: Aggregation, order?: (a: number, b: number) => number): FrameFunction {
  return (frame) => {
    const rows: number[] = [];
    for (let i = 0; i < frame.length; i += 2) for (let row = frame[i]; row < frame[i + 1]; row++) rows.push(row);
    if (order) rows.sort(order);
    const seen = new Set<unknown>();
    let state = aggregator.start();
    for (const row of rows) if (!keyAt || seen.size < seen.add(keyAt(row)).size) state = update(state, row);
    return aggregator.finish(state);
  };
}

/**
 * DISTINCT over moving frames. The frames are taken by descending start, and only the first row of each value from
 * that start on is switched on in a tree, so any frame with that start holds each of its values once.
 */
function* distinctBySweep(
  { aggregator, update, keyAt }: Aggregation,
  frames: Frames,
  subset: Subset,
  call: WindowCall,
  input: WindowInput,
): Task<Vector> {
  const isOn = new Uint8Array(subset.count);
  const tree = new StateTree(aggregator, (state, row) => (isOn[row] ? update(state, row) : state));
  const firstRows = new Map<unknown, number>();
  const valueOver = rememberingLast((frame) => tree.valueOver(frame));
  const results = valueArray(input.count);
  let swept = subset.count;
  for (const row of Array.from(results.keys()).sort((a, b) => frames.starts[b] - frames.starts[a])) {
    while (swept > subset.before[frames.starts[row]]) {
      const key = keyAt?.(--swept);
      const later = firstRows.get(key);
      firstRows.set(key, swept);
      isOn[swept] = 1;
      if (later === undefined) continue;
      isOn[later] = 0;
      tree.forget(later);
    }
    results[row] = valueOver(frames.rangesAt(row, subset));
    if (row % 1024 === 0) yield;
  }
  return vectorOf(call.column.type, results, input.scope.thread.allocator);
}
