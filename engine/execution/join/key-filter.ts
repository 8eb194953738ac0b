import { type NumberBitmap, selectInBitmap } from '../../compile/select-rows.js';
import { perArrayKind } from '../../compile/specialize.js';
import type { Allocator } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import type { Assignment, ColumnId, Expression } from '../../plan/expression.js';
import { isIntegerType, representationOf } from '../../types/representation.js';
import { RowPicker } from '../../vector/batch.js';
import { rangeOfNumbers } from '../../vector/range.js';
import type { NumberArray, Vector } from '../../vector/vector.js';
import { type Flow, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';

/**
 * The integer keys on a join's build side, for scans on its other side to drop rows early. It is exact when the keys'
 * range fits its bitmap, and lets extra rows by otherwise.
 */
export interface KeyFilter extends NumberBitmap {
  readonly column: ColumnId;
  /** A guess at the share of rows that will pass. */
  readonly share: number;
}

const EXACT_BITS = 2 ** 23;
/** So that values outside a narrow range seldom wrap onto a bit that is set. */
const LEAST_BITS = 2 ** 15;
const BITS_PER_KEY = 16;
const MOST_BITS = 2 ** 28;

/** The column that a key is, looking through casts that leave its values as they are. */
export function keyColumnOf(key: Expression): ColumnId | undefined {
  if (key.kind === 'cast' && isIntegerType(key.type) && isIntegerType(key.operand.type))
    return keyColumnOf(key.operand);
  return key.kind === 'column' && representationOf(key.type) === 'integer' ? key.id : undefined;
}

const setBits = perArrayKind(
  (values: NumberArray, nulls: Uint8Array | undefined, count: number, min: number, bitmap: Int32Array): void => {
    const mask = bitmap.length - 1;
    for (let row = 0; row < count; row++) {
      if (nulls !== undefined && nulls[row] !== 0) continue;
      const bit = (values[row] - min) | 0;
      bitmap[(bit >>> 5) & mask] |= 1 << bit;
    }
  },
);

export function keyFilterOf(
  column: ColumnId,
  keys: Vector,
  count: number,
  share: number,
  allocator: Allocator,
): KeyFilter | undefined {
  if (keys.encoding !== 'numbers') return undefined;
  const { values, nulls } = keys;
  const { min, max } = rangeOfNumbers(keys, count);
  if (!(min <= max && max - min < 2 ** 53)) return undefined;
  const bits = Math.min(max - min + 1, MOST_BITS, max - min < EXACT_BITS ? Infinity : count * BITS_PER_KEY);
  const bitmap = allocator.allocate(Int32Array, 2 ** Math.ceil(Math.log2(Math.max(bits, LEAST_BITS) / 32)));
  setBits(values)(values, nulls, count, min, bitmap);
  return { column, min, max, bitmap, share };
}

/** The filters on the assignments' columns, as filters on the columns that those are copies of. */
export function filtersThrough(filters: readonly KeyFilter[], assignments: readonly Assignment[]): KeyFilter[] {
  return filters.flatMap((filter) => {
    const assignment = assignments.find(({ column }) => column.id === filter.column);
    const column = assignment && keyColumnOf(assignment.expression);
    return column === undefined ? [] : [{ ...filter, column }];
  });
}

/** A filter that lets more than this share of a batch through rests for a while. */
const USEFUL_SHARE = 0.75;
const RESTING_BATCHES = 16;
const FEW_SHARE = 0.06;

const keyFiltering = definePart(
  'keyFilter',
  ({ filter, position }: { filter: KeyFilter; position: number }, thread): Operator => {
    const selection = new Scratch(Int32Array, thread.allocator);
    const picker = new RowPicker(thread.allocator);
    let resting = 0;
    let expectsFew = false;
    return {
      transform(batch) {
        const vector = batch.vectors[position];
        if (vector.encoding !== 'numbers' || resting-- > 0) return [batch];
        const kept = selection.take(batch.count);
        // A NULL's place holds some number, so it may pass, and the join then drops it.
        const count = selectInBitmap(vector.values, batch.rows[position], batch.count, filter, expectsFew, kept);
        expectsFew = count < FEW_SHARE * batch.count;
        if (count > USEFUL_SHARE * batch.count) resting = RESTING_BATCHES;
        return [count === batch.count ? batch : picker.pick(batch, kept, count)];
      },
    };
  },
);

/** Applies the filters that are on the flow's columns, the most selective first. */
export function applyKeyFilters(flow: Flow, filters: readonly KeyFilter[]): Flow {
  return filters
    .toSorted((a, b) => a.share - b.share)
    .reduce((filtered, filter) => {
      const position = flow.columns.findIndex((column) => column.id === filter.column);
      return position < 0 ? filtered : through(filtered, keyFiltering({ filter, position }));
    }, flow);
}
