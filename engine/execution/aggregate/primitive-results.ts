import { SmewError } from '../../errors/error.js';
import type { BoundFunction } from '../../functions/record.js';
import type { Allocator } from '../../memory/allocator.js';
import { add } from '../../types/integer.js';
import { typeToString } from '../../types/name.js';
import { rangeOf } from '../../types/representation.js';
import type { Int } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valuesOf } from '../../vector/read.js';
import { numberVector, type Vector } from '../../vector/vector.js';

/** One register of every group. */
export interface RegisterView {
  readonly state: Float64Array;
  readonly offset: number;
  readonly stride: number;
  readonly overflows: ReadonlyMap<number, Int>;
}

function cellsOf({ state, offset, stride }: RegisterView, count: number, allocator: Allocator): Float64Array {
  if (stride === 1) return state;
  const cells = allocator.allocate(Float64Array, count);
  for (let group = 0; group < count; group++) cells[group] = state[group * stride + offset];
  return cells;
}

/** NULL for the groups whose tally is under `least`. */
function nullsBelow(
  { state, offset, stride }: RegisterView,
  least: number,
  count: number,
  allocator: Allocator,
): Uint8Array | undefined {
  let nulls: Uint8Array | undefined;
  for (let group = 0; group < count; group++)
    if (state[group * stride + offset] < least) (nulls ??= allocator.allocate(Uint8Array, count))[group] = 1;
  return nulls;
}

/** A primitive aggregate's result for each group, from its registers. */
export function finishPrimitive(
  call: BoundFunction,
  [main, tally]: readonly RegisterView[],
  count: number,
  allocator: Allocator,
): Vector {
  switch (call.primitive) {
    case 'count':
      return numberVector(call.returns, count, cellsOf(main, count, allocator));
    case 'sum':
      return sums(call, main, count, allocator);
    case 'average':
      return averages(call, main, tally, count, allocator);
    case 'minimum':
    case 'maximum':
      return extremes(call, main, tally, count, allocator);
    default:
      return spreads(call, main, count, allocator);
  }
}

function sums({ returns, name }: BoundFunction, sum: RegisterView, count: number, allocator: Allocator): Vector {
  const cells = cellsOf(sum, count, allocator);
  let nulls: Uint8Array | undefined;
  for (let group = 0; group < count; group++) {
    if (cells[group] !== 0 || !Object.is(cells[group], -0)) continue;
    (nulls ??= allocator.allocate(Uint8Array, count))[group] = 1;
  }
  const vector = numberVector(returns, count, nulls ? cells.map((cell) => cell + 0) : cells, nulls);
  if (sum.overflows.size === 0) return vector;
  const values = valuesOf(vector);
  const range = rangeOf(returns);
  for (const [group, overflow] of sum.overflows) {
    const total = (values[group] = add(overflow, cells[group] + 0));
    if (range && (total < range.min || total > range.max))
      throw new SmewError(
        'OutOfRange',
        `Overflow in ${name}: the total does not fit ${typeToString(returns)}. Cast the values to DOUBLE`,
      );
  }
  return vectorOf(returns, values, allocator);
}

function averages(
  { types: [type], returns }: BoundFunction,
  sum: RegisterView,
  tally: RegisterView,
  count: number,
  allocator: Allocator,
): Vector {
  const unit = type.id === 'DECIMAL' ? 10 ** type.scale : 1;
  const { state, stride } = sum;
  const results = allocator.allocate(Float64Array, count);
  for (let group = 0; group < count; group++)
    results[group] = state[group * stride + sum.offset] / (Math.max(1, state[group * stride + tally.offset]) * unit);
  for (const [group, overflow] of sum.overflows) {
    results[group] =
      Number(add(overflow, state[group * stride + sum.offset] + 0)) / (state[group * stride + tally.offset] * unit);
  }
  return numberVector(returns, count, results, nullsBelow(tally, 1, count, allocator));
}

function extremes(
  { returns, primitive }: BoundFunction,
  extreme: RegisterView,
  tally: RegisterView,
  count: number,
  allocator: Allocator,
): Vector {
  const cells = cellsOf(extreme, count, allocator);
  const nulls = nullsBelow(tally, 1, count, allocator);
  if (nulls) for (let group = 0; group < count; group++) if (nulls[group]) cells[group] = 0;
  const vector = numberVector(returns, count, cells, nulls);
  if (extreme.overflows.size === 0) return vector;
  const values = valuesOf(vector);
  for (const [group, wide] of extreme.overflows)
    if (!(primitive === 'minimum' ? cells[group] < wide : cells[group] > wide)) values[group] = wide;
  return vectorOf(returns, values, allocator);
}

function spreads(
  { returns, primitive, name }: BoundFunction,
  moments: RegisterView,
  count: number,
  allocator: Allocator,
): Vector {
  const correction = primitive === 'sampleVariance' || primitive === 'sampleDeviation' ? 1 : 0;
  const isDeviation = primitive === 'sampleDeviation' || primitive === 'populationDeviation';
  const { state, stride, offset } = moments;
  const results = allocator.allocate(Float64Array, count);
  for (let group = 0, at = offset; group < count; group++, at += stride) {
    const variance = state[at] > 1 ? state[at + 2] / (state[at] - correction) : 0;
    if (!Number.isFinite(variance)) throw new SmewError('OutOfRange', `The result of ${name} is out of range`);
    results[group] = isDeviation ? Math.sqrt(variance) : variance;
  }
  return numberVector(returns, count, results, nullsBelow(moments, 1 + correction, count, allocator));
}
