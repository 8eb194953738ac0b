import { perArrayKind } from '../../compile/specialize.js';
import type { Allocator } from '../../memory/allocator.js';
import { Scratch } from '../../memory/scratch.js';
import type { Assignment, ColumnId, Expression } from '../../plan/expression.js';
import { isIntegerType, representationOf } from '../../types/representation.js';
import { RowPicker } from '../../vector/batch.js';
import type { NumberArray, Vector } from '../../vector/vector.js';
import { type Flow, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';

/**
 * The integer keys on a join's build side, for scans on its other side to drop rows early. Key `k` sets bit
 * `k - min` modulo the bitmap's size, so the filter is exact when the keys' range fits and lets extra rows by otherwise.
 */
export interface KeyFilter {
  readonly column: ColumnId;
  readonly min: number;
  readonly max: number;
  readonly bitmap: Int32Array;
  /** A guess at the share of rows that will pass. */
  readonly share: number;
}

const EXACT_BITS = 2 ** 23;
const BITS_PER_KEY = 16;
const MOST_BITS = 2 ** 28;

/** The column that a key is, looking through casts that leave its values as they are. */
export function keyColumnOf(key: Expression): ColumnId | undefined {
  if (key.kind === 'cast' && isIntegerType(key.type) && isIntegerType(key.operand.type))
    return keyColumnOf(key.operand);
  return key.kind === 'column' && representationOf(key.type) === 'integer' ? key.id : undefined;
}

const rangeOfKeys = perArrayKind(
  (values: NumberArray, nulls: Uint8Array | undefined, count: number): [number, number] => {
    let min = Infinity;
    let max = -Infinity;
    for (let row = 0; row < count; row++) {
      if (nulls !== undefined && nulls[row] !== 0) continue;
      if (values[row] < min) min = values[row];
      if (values[row] > max) max = values[row];
    }
    return [min, max];
  },
);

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
  const [min, max] = rangeOfKeys(values)(values, nulls, count);
  if (!(min <= max && max - min < 2 ** 53)) return undefined;
  const bits = Math.min(max - min + 1, MOST_BITS, max - min < EXACT_BITS ? Infinity : count * BITS_PER_KEY);
  const bitmap = allocator.allocate(Int32Array, 2 ** Math.ceil(Math.log2(Math.ceil(bits / 32))));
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

/** Without branches. A NULL's place holds some number, so it may pass, and the join then drops it. */
const selectKeys = perArrayKind(
  (values: NumberArray, rows: Int32Array, count: number, filter: KeyFilter, selection: Int32Array): number => {
    const { bitmap } = filter;
    const min = +filter.min;
    const max = +filter.max;
    const mask = bitmap.length - 1;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const key = values[rows[i]];
      const bit = (key - min) | 0;
      selection[kept] = i;
      kept = (kept + ((bitmap[(bit >>> 5) & mask] >>> bit) & +(key >= min) & +(key <= max))) | 0;
    }
    return kept;
  },
);

/** A filter that lets more than this share of a batch through rests for a while. */
const USEFUL_SHARE = 0.75;
const RESTING_BATCHES = 16;

const keyFiltering = definePart(
  'keyFilter',
  ({ filter, position }: { filter: KeyFilter; position: number }, thread): Operator => {
    const selection = new Scratch(Int32Array, thread.allocator);
    const picker = new RowPicker(thread.allocator);
    let resting = 0;
    return {
      transform(batch) {
        const vector = batch.vectors[position];
        if (vector.encoding !== 'numbers' || resting-- > 0) return [batch];
        const kept = selection.take(batch.count);
        const count = selectKeys(vector.values)(vector.values, batch.rows[position], batch.count, filter, kept);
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
