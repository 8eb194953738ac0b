import { INTEGER_RANGES, type IntegerRange, negate, powerOfTen, subtract } from './integer.js';
import type { IntegerTypeId, LogicalType, TypeId } from './logical-type.js';

/**
 * The JS form of a type's values, which is all that vectors, keys and generated loops need to know of it.
 * `integer`, `float` and `string` values order as numbers or by code point; the others need their type's comparator.
 */
export type Representation = 'boolean' | 'integer' | 'float' | 'string' | 'bytes' | 'object';

const REPRESENTATIONS: Readonly<Record<TypeId, Representation>> = {
  BOOLEAN: 'boolean',
  NULL: 'integer',
  TINYINT: 'integer',
  SMALLINT: 'integer',
  INTEGER: 'integer',
  BIGINT: 'integer',
  HUGEINT: 'integer',
  UTINYINT: 'integer',
  USMALLINT: 'integer',
  UINTEGER: 'integer',
  UBIGINT: 'integer',
  UHUGEINT: 'integer',
  BIGNUM: 'integer',
  DECIMAL: 'integer',
  ENUM: 'integer',
  DATE: 'integer',
  TIME: 'integer',
  TIME_NS: 'integer',
  TIMESTAMP_S: 'integer',
  TIMESTAMP_MS: 'integer',
  TIMESTAMP: 'integer',
  TIMESTAMP_NS: 'integer',
  TIMESTAMPTZ: 'integer',
  FLOAT: 'float',
  DOUBLE: 'float',
  VARCHAR: 'string',
  JSON: 'string',
  UUID: 'string',
  BIT: 'string',
  BLOB: 'bytes',
  GEOMETRY: 'bytes',
  TIMETZ: 'object',
  INTERVAL: 'object',
  LIST: 'object',
  ARRAY: 'object',
  STRUCT: 'object',
  MAP: 'object',
  UNION: 'object',
  VARIANT: 'object',
};

export function representationOf(type: LogicalType): Representation {
  return REPRESENTATIONS[type.id];
}

/** Whether values of the type can stand in a typed array (integers, as long as they are safe). */
export function isNumberLike(type: LogicalType): boolean {
  const representation = REPRESENTATIONS[type.id];
  return representation === 'integer' || representation === 'float' || representation === 'boolean';
}

export function isIntegerType(type: LogicalType): type is LogicalType & { id: IntegerTypeId } {
  return Object.hasOwn(INTEGER_RANGES, type.id);
}

/** The least and greatest value of an integer type, or unscaled value of a DECIMAL. */
export function rangeOf(type: LogicalType): IntegerRange | undefined {
  if (isIntegerType(type)) return INTEGER_RANGES[type.id];
  if (type.id !== 'DECIMAL') return undefined;
  const max = subtract(powerOfTen(type.width), 1);
  return { min: negate(max), max };
}
