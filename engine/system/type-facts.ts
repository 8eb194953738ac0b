import type { LogicalType, TypeId } from '../types/logical-type.js';
import { isIntegerType } from '../types/representation.js';
import type { ListingRow } from './listing.js';

/** The number, size in bytes and category by which DuckDB's catalog knows each type. */
export const TYPE_FACTS: Readonly<Record<TypeId, readonly [oid: number, size?: number, category?: string]>> = {
  NULL: [1, 4],
  BOOLEAN: [10, 1, 'BOOLEAN'],
  TINYINT: [11, 1, 'NUMERIC'],
  SMALLINT: [12, 2, 'NUMERIC'],
  INTEGER: [13, 4, 'NUMERIC'],
  BIGINT: [14, 8, 'NUMERIC'],
  DATE: [15, 4, 'DATETIME'],
  TIME: [16, 8, 'DATETIME'],
  TIMESTAMP_S: [17, 8, 'DATETIME'],
  TIMESTAMP_MS: [18, 8, 'DATETIME'],
  TIMESTAMP: [19, 8, 'DATETIME'],
  TIMESTAMP_NS: [20, 8, 'DATETIME'],
  DECIMAL: [21, undefined, 'NUMERIC'],
  FLOAT: [22, 4, 'NUMERIC'],
  DOUBLE: [23, 8, 'NUMERIC'],
  VARCHAR: [25, 16, 'STRING'],
  JSON: [25, 16, 'STRING'],
  BLOB: [26, 16],
  INTERVAL: [27, 16, 'DATETIME'],
  UTINYINT: [28, 1, 'NUMERIC'],
  USMALLINT: [29, 2, 'NUMERIC'],
  UINTEGER: [30, 4, 'NUMERIC'],
  UBIGINT: [31, 8, 'NUMERIC'],
  TIMESTAMPTZ: [32, 8, 'DATETIME'],
  TIMETZ: [34, 8, 'DATETIME'],
  TIME_NS: [35, 8, 'DATETIME'],
  BIT: [36, 16],
  BIGNUM: [39, 16],
  UHUGEINT: [49, 16, 'NUMERIC'],
  HUGEINT: [50, 16, 'NUMERIC'],
  UUID: [54, 16],
  GEOMETRY: [60, 16],
  STRUCT: [100, 0, 'COMPOSITE'],
  LIST: [101, 16, 'COMPOSITE'],
  MAP: [102, 16, 'COMPOSITE'],
  ENUM: [104],
  UNION: [107, 0, 'COMPOSITE'],
  ARRAY: [108, 0, 'COMPOSITE'],
  VARIANT: [109, 0, 'VARIANT'],
};

/** The precision, its radix and the scale, as the SQL standard's catalog gives them. */
export function numericFacts(type: LogicalType): ListingRow {
  if (type.id === 'DECIMAL')
    return { numeric_precision: type.width, numeric_precision_radix: 10, numeric_scale: type.scale };
  const isSigned = isIntegerType(type) && !type.id.startsWith('U');
  const bits = isSigned ? 8 * (TYPE_FACTS[type.id][1] ?? 0) : type.id === 'FLOAT' ? 24 : type.id === 'DOUBLE' ? 53 : 0;
  return bits > 0 ? { numeric_precision: bits, numeric_precision_radix: 2, numeric_scale: 0 } : {};
}
