import type { WindowCall } from '../../plan/expression.js';
import { INFINITE_DATE } from '../../temporal/calendar.js';
import { isFiniteTimestamp, roundToEven } from '../../temporal/timestamp.js';
import { add, subtract, wholeToInt } from '../../types/integer.js';
import type { LogicalType } from '../../types/logical-type.js';
import { rangeOf, representationOf } from '../../types/representation.js';
import type { Int, Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import type { Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import { innerOrderOf } from './inner-order.js';
import type { WindowInput } from './input.js';

function isFinitePoint(value: Value, type: LogicalType): boolean {
  if (value === null) return false;
  if (type.id === 'DATE') return Math.abs(value as number) !== INFINITE_DATE;
  return type.id.startsWith('TIMESTAMP') ? isFiniteTimestamp(value as Int) : Number.isFinite(Number(value));
}

/** The value a share of the way from `low` to `high`, or NULL where the type cannot hold it. */
function interpolate(low: Value, high: Value, share: number, type: LogicalType): Value {
  if (representationOf(type) === 'float') {
    const value = (low as number) * (1 - share) + (high as number) * share;
    return type.id === 'FLOAT' ? Math.fround(value) : value;
  }
  const offset = Number(subtract(high as Int, low as Int)) * share;
  // As in DuckDB, a point between two others is rounded towards the first, and one beyond them to the nearest.
  const value = add(low as Int, wholeToInt(share >= 0 && share <= 1 ? Math.trunc(offset) : roundToEven(offset)));
  const range = rangeOf(type);
  return range && (value < range.min || value > range.max) ? null : value;
}

/** `fill`: replaces each NULL with the value on the line through its nearest neighbours in the order. */
export function* fillGaps(call: WindowCall, input: WindowInput): Task<Vector> {
  const { type } = call.column;
  const [{ expression }] = call.orderBy?.length ? call.orderBy : input.orderBy;
  const places = call.orderBy?.length ? (yield* innerOrderOf(call.orderBy, input)).places : undefined;
  const keys = input.values(expression);
  const values = input.values(call.arguments[0]);
  input.eachPartition((start, end) => {
    const rows = Array.from({ length: end - start }, (_, i) => start + i).filter((row) =>
      isFinitePoint(keys[row], expression.type),
    );
    if (places) rows.sort((a, b) => places[a] - places[b]);
    const known = rows.filter((row) => values[row] !== null);
    let passed = 0;
    for (const row of known.length > 0 ? rows : []) {
      if (row === known[passed]) {
        passed++;
        continue;
      }
      const first = Math.max(0, Math.min(passed - 1, known.length - 2));
      const [low, high = low] = known.slice(first, first + 2);
      const span = Number(keys[high]) - Number(keys[low]);
      values[row] = interpolate(
        values[low],
        values[high],
        span === 0 ? 0 : (Number(keys[row]) - Number(keys[low])) / span,
        type,
      );
    }
  });
  return vectorOf(type, values, input.scope.thread.allocator);
}
