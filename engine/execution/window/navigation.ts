import type { Expression, WindowCall } from '../../plan/expression.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { concatVectors, nullLike } from '../../vector/concat.js';
import { gather } from '../../vector/gather.js';
import { OrderStatistics, sizeOfRanges } from '../../vector/order-statistics.js';
import type { Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import { eachRow } from './each-row.js';
import { Frames } from './frames.js';
import { innerOrderOf } from './inner-order.js';
import { allRows, type Subset, subsetOf, type WindowInput } from './input.js';

/** The rows of frames that a function may pick, in the window's order or the function's own. */
interface Picker {
  readonly subset: Subset;
  /** The window's row that has `k` others before it in the frame. */
  pick(frame: readonly number[], k: number): number;
  /** How many of the frame's rows come before a row of the window. */
  countBefore(frame: readonly number[], row: number): number;
}

function* pickerOf(call: WindowCall, values: readonly Value[], input: WindowInput): Task<Picker> {
  const subset = call.ignoreNulls ? subsetOf(input, (row) => values[row] !== null) : allRows(input);
  if (call.orderBy?.length) {
    const { rows, places } = yield* innerOrderOf(call.orderBy, input);
    const statistics = new OrderStatistics(
      subset.rows.map((row) => places[row]),
      input.count,
    );
    return {
      subset,
      pick: (frame, k) => rows[statistics.smallest(frame, k)],
      countBefore: (frame, row) => statistics.countBelow(frame, places[row]),
    };
  }
  return {
    subset,
    pick(frame, k) {
      let at = 0;
      for (; k >= frame[at + 1] - frame[at]; at += 2) k -= frame[at + 1] - frame[at];
      return subset.rows[frame[at] + k];
    },
    countBefore: (frame, row) => subset.before[row] - frame[0],
  };
}

/** `first_value`, `last_value` and `nth_value`. */
export function* pickInFrame(
  name: 'first_value' | 'last_value' | 'nth_value',
  call: WindowCall,
  input: WindowInput,
): Task<Vector> {
  const values = input.values(call.arguments[0]);
  const { subset, pick } = yield* pickerOf(call, values, input);
  const frames = new Frames(call.frame, input);
  const nth = name === 'nth_value' ? input.reader(call.arguments[1]) : undefined;
  return yield* eachRow(input, call.column.type, (row) => {
    const frame = frames.rangesAt(row, subset);
    const size = sizeOfRanges(frame);
    const k = nth ? Number(nth(row)) - 1 : name === 'first_value' ? 0 : size - 1;
    return k >= 0 && k < size ? values[pick(frame, k)] : null;
  });
}

/** `lag` and `lead`. They look through the whole partition, or with an order of their own through the frame. */
export function* pickByOffset(name: 'lag' | 'lead', call: WindowCall, input: WindowInput): Task<Vector> {
  const [value, offset, fallback] = call.arguments;
  const [steady, otherwise] = [constantOf(offset, 1), constantOf(fallback, null)];
  if (typeof steady === 'number' && otherwise !== undefined && !call.ignoreNulls && !call.orderBy?.length)
    return shifted(input.vector(value), name === 'lead' ? steady : -steady, otherwise, input);
  const values = input.values(value);
  const offsetAt = offset ? input.reader(offset) : (): Value => 1;
  const fallbackAt = fallback ? input.reader(fallback) : (): Value => null;
  const { subset, pick, countBefore } = yield* pickerOf(call, values, input);
  const frames = new Frames(
    call.orderBy?.length ? call.frame : { unit: 'rows', start: { kind: 'unbounded' }, end: { kind: 'unbounded' } },
    input,
  );
  return yield* eachRow(input, call.column.type, (row) => {
    const distance = offsetAt(row);
    if (distance === null) return null;
    const steps = name === 'lead' ? Number(distance) : -Number(distance);
    if (steps === 0) return values[row];
    const frame = frames.rangesAt(row, subset);
    const isSkipped = subset.before[row + 1] === subset.before[row];
    const k = countBefore(frame, row) + steps - (isSkipped && steps > 0 ? 1 : 0);
    return k >= 0 && k < sizeOfRanges(frame) ? values[pick(frame, k)] : fallbackAt(row);
  });
}

function constantOf(argument: Expression | undefined, absent: Value): Value | undefined {
  return !argument ? absent : argument.kind === 'constant' ? argument.value : undefined;
}

/** The values that lie a fixed number of rows on, within each partition. */
function shifted(values: Vector, steps: number, fallback: Value, input: WindowInput): Vector {
  const { allocator } = input.scope.thread;
  const { type, length } = values;
  const last = fallback === null ? nullLike(type, values) : vectorOf(type, [fallback]);
  const rows = allocator.allocate(Int32Array, length);
  input.eachPartition((start, end) => {
    for (let row = start; row < end; row++)
      rows[row] = row + steps >= start && row + steps < end ? row + steps : length;
  });
  return gather(concatVectors(type, [values, last], allocator), rows, length, allocator);
}
