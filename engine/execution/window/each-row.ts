import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valueArray } from '../../vector/read.js';
import type { Vector } from '../../vector/vector.js';
import type { Task } from '../runtime/thread.js';
import type { WindowInput } from './input.js';

const ROWS_BETWEEN_PAUSES = 1024;

function fill(values: Value[], from: number, to: number, compute: (row: number) => Value): void {
  for (let row = from; row < to; row++) values[row] = compute(row);
}

/** A vector of a function's value for each row, computed in order and with pauses. */
export function* eachRow(input: WindowInput, type: LogicalType, compute: (row: number) => Value): Task<Vector> {
  const values = valueArray(input.count);
  for (let from = 0; from < input.count; from += ROWS_BETWEEN_PAUSES) {
    fill(values, from, Math.min(input.count, from + ROWS_BETWEEN_PAUSES), compute);
    yield;
  }
  return vectorOf(type, values, input.scope.thread.allocator);
}
