import { comparator } from '../../types/compare.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';

export type Compare = (a: Value, b: Value) => number;

/** The order of a type in either direction, with NULL at either end. */
export function ordering(type: LogicalType, descending = false, nullsFirst = false): Compare {
  const compare = comparator(type);
  const nullRank = nullsFirst ? -1 : 1;
  return (a, b) => {
    if (a === null) return b === null ? 0 : nullRank;
    if (b === null) return -nullRank;
    return descending ? compare(b, a) : compare(a, b);
  };
}
