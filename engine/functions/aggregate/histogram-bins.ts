import { SmewError } from '../../errors/error.js';
import { INTEGER_RANGES } from '../../types/integer.js';
import { DOUBLE, listType, type LogicalType, mapType, UBIGINT } from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import type { Value } from '../../types/value.js';
import type { List } from '../nested/arguments.js';
import { type Compare, ordering } from '../nested/ordering.js';
import { type AggregateSignature, type Aggregator, ANY, listOf, mapOf } from '../record.js';
import { MICROS_PER_DAY } from '../../temporal/timestamp.js';
import { partitionPoint } from './select.js';

interface Bins {
  /** Sorted and distinct; settled by the first row. */
  bounds: List;
  /** One for each bound and one for the values in no bin; none before the first row. */
  counts: number[];
}

/** The key under which a histogram counts the values that fall in no bin, if the type has one. */
export function otherBin(type: LogicalType): Value | undefined {
  if (isIntegerType(type)) return INTEGER_RANGES[type.id].max;
  switch (type.id) {
    case 'FLOAT':
    case 'DOUBLE':
      return Infinity;
    case 'DATE':
      return INTEGER_RANGES.INTEGER.max;
    case 'TIMESTAMP':
    case 'TIMESTAMP_S':
    case 'TIMESTAMP_MS':
    case 'TIMESTAMP_NS':
    case 'TIMESTAMPTZ':
      return INTEGER_RANGES.BIGINT.max;
    case 'TIME':
      return MICROS_PER_DAY;
    case 'VARCHAR':
      return '';
    case 'BLOB':
      return new Uint8Array();
    case 'LIST':
      return [];
    case 'STRUCT':
      return type.fields.map(() => null);
    default:
      return undefined;
  }
}

function sortBounds(bounds: List | null, compare: Compare): List {
  if (bounds === null || bounds.includes(null)) {
    throw new SmewError('Binder', 'The bins of a histogram cannot be NULL');
  }
  return bounds.toSorted(compare).filter((bound, i, sorted) => i === 0 || compare(sorted[i - 1], bound) !== 0);
}

function binning(type: LogicalType, exact: boolean): Aggregator<Bins> {
  const compare = ordering(type);
  const compareBounds = ordering(listType(type));
  const other = otherBin(type);
  return {
    start: () => ({ bounds: [], counts: [] }),
    update(state, value: Value, bounds: List | null) {
      if (value === null) return state;
      if (state.counts.length === 0) {
        state.bounds = sortBounds(bounds, compare);
        state.counts = [0, ...state.bounds.map(() => 0)];
      }
      const bin = partitionPoint(state.bounds.length, (i) => compare(state.bounds[i], value) < 0);
      const misses = exact && compare(state.bounds[bin] ?? null, value) !== 0;
      state.counts[misses ? state.bounds.length : bin]++;
      return state;
    },
    merge(state, { bounds, counts }) {
      if (counts.length === 0) return state;
      if (state.counts.length > 0 && compareBounds(state.bounds, bounds) !== 0) {
        throw new SmewError('InvalidInput', 'The bins of a histogram must be the same in every row of a group');
      }
      return { bounds, counts: counts.map((count, i) => count + (state.counts[i] ?? 0)) };
    },
    finish({ bounds, counts }) {
      if (counts.length === 0) return null;
      const entries = bounds.map((bound, i) => [bound, counts[i]]);
      return other !== undefined && counts[bounds.length] > 0 ? [...entries, [other, counts[bounds.length]]] : entries;
    },
  };
}

function signature(exact: boolean): AggregateSignature {
  return {
    parameters: { value: ANY, bins: listOf(ANY) },
    returns: mapOf(ANY, UBIGINT),
    handlesNulls: true,
    bind(call) {
      const type = call.types[0].id === 'DECIMAL' ? DOUBLE : call.types[0];
      return { types: [type, listType(type)], returns: mapType(type, UBIGINT) };
    },
    prepare: (call) => binning(call.types[0], exact),
  };
}

export const binnedSignature = signature(false);
export const exactBinSignature = signature(true);
