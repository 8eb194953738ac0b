import { comparator } from '../../types/compare.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { collationKey } from '../text/collation.js';

export type Compare = (a: Value, b: Value) => number;

function collatorOf(type: LogicalType): ((text: string) => string) | undefined {
  return type.id === 'VARCHAR' && type.collation ? collationKey(type.collation) : undefined;
}

/** The order of a type under its collation, in either direction, with NULL at either end. */
export function ordering(type: LogicalType, descending = false, nullsFirst = false): Compare {
  const binary = comparator(type);
  const collate = collatorOf(type);
  const compare: Compare = collate ? (a, b) => binary(collate(a as string), collate(b as string)) : binary;
  const nullRank = nullsFirst ? -1 : 1;
  return (a, b) => {
    if (a === null) return b === null ? 0 : nullRank;
    if (b === null) return -nullRank;
    return descending ? compare(b, a) : compare(a, b);
  };
}
