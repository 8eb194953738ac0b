// What the statistics of a column chunk say for certain.
import { heap } from '../../../memory/allocator.js';
import { comparator } from '../../../types/compare.js';
import { isFloatType, isUnsignedType } from '../../../types/traits.js';
import type { Value } from '../../../types/value.js';
import { valueAt } from '../../../vector/read.js';
import type { ColumnRange } from '../../../vector/source.js';
import { Damage } from '../../damage.js';
import { toVector } from '../read/convert.js';
import type { LeafType } from './leaf-type.js';
import type { ColumnMetadata } from './structures.js';

/** Types whose statistics have no order, or not that of SQL. */
const UNORDERED = new Set(['INTERVAL', 'TIMETZ', 'GEOMETRY', 'NULL']);

/** Nothing if the bytes are no value of the type, as when text was cut in the middle of a character. */
export function statisticValue(leaf: LeafType, bytes: Uint8Array | undefined): Value | undefined {
  if (!bytes || (leaf.width > 0 && bytes.length !== leaf.width)) return undefined;
  const offsets = leaf.width > 0 ? undefined : Int32Array.of(0, bytes.length);
  try {
    return valueAt(toVector({ count: 1, bytes, offsets }, leaf, heap), 0);
  } catch (error) {
    if (error instanceof Damage) return undefined;
    throw error;
  }
}

/** No value that is not NULL lies outside these. */
export function boundsOf(
  leaf: LeafType,
  { statistics = {} }: ColumnMetadata,
  canHaveNan: boolean,
): { min?: Value; max?: Value } {
  if (leaf.physical === 'INT96' || UNORDERED.has(leaf.type.id)) return {};
  // The older pair was found by comparing signed numbers and signed bytes, whatever the type.
  const trustsLegacy = !leaf.physical.endsWith('BYTE_ARRAY') && !isUnsignedType(leaf.type);
  const min = statisticValue(leaf, statistics.min ?? (trustsLegacy ? statistics.legacyMin : undefined));
  const max = statisticValue(leaf, statistics.max ?? (trustsLegacy ? statistics.legacyMax : undefined));
  if (Number.isNaN(min) || Number.isNaN(max)) return {};
  // Writers leave NaN out of the bounds, but in SQL it is above every number.
  return isFloatType(leaf.type) && canHaveNan && statistics.nanCount !== 0 ? { min } : { min, max };
}

export function mayOverlap(leaf: LeafType, chunk: ColumnMetadata, range: ColumnRange, canHaveNan: boolean): boolean {
  if (chunk.statistics?.nullCount === chunk.valueCount) return false;
  const { min, max } = boundsOf(leaf, chunk, canHaveNan);
  const compare = comparator(leaf.type);
  const isAbove = (a: Value | undefined, b: Value | undefined): boolean =>
    a !== undefined && b !== undefined && compare(a, b) > 0;
  return !isAbove(min, range.max) && !isAbove(range.min, max);
}
