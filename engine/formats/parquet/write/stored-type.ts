// How each SQL type without parts is stored.
import { uuidToBytes } from '../../../casts/binary.js';
import { formatter } from '../../../casts/format.js';
import { SmewError } from '../../../errors/error.js';
import { modulo } from '../../../temporal/calendar.js';
import { isFiniteTimestamp, MICROS_PER_DAY, MICROS_PER_SECOND } from '../../../temporal/timestamp.js';
import { divide, multiply } from '../../../types/integer.js';
import type { DecimalType, LogicalType, TypeId } from '../../../types/logical-type.js';
import type { Int, Interval, TimeWithZone, Value } from '../../../types/value.js';
import { viewOf } from '../../../vector/utf8.js';
import type { TimeUnit } from '../metadata/leaf-type.js';
import type { Annotation, ConvertedType, SchemaElement } from '../metadata/structures.js';

/** Never given NULL. */
export type Conversion = (value: never) => Value;

export interface StoredType extends Omit<SchemaElement, 'name'> {
  /** To a boolean, a number, text or bytes, where the value is not already the one to store. */
  readonly convert?: Conversion;
}

const TEXT: StoredType = { type: 'BYTE_ARRAY', convertedType: 'UTF8' };

function clock(kind: 'TIME' | 'TIMESTAMP', unit: TimeUnit, isAdjustedToUTC: boolean): StoredType {
  const annotation: Annotation = { [kind]: { isAdjustedToUTC, unit: { [unit]: {} } } };
  const convertedType = unit === 'NANOS' ? undefined : (`${kind}_${unit}` as ConvertedType);
  return { type: 'INT64', convertedType, annotation };
}

const STORED: Partial<Record<TypeId, StoredType>> = {
  NULL: { type: 'INT32', convertedType: 'INT_32' },
  BOOLEAN: { type: 'BOOLEAN' },
  TINYINT: { type: 'INT32', convertedType: 'INT_8' },
  SMALLINT: { type: 'INT32', convertedType: 'INT_16' },
  INTEGER: { type: 'INT32', convertedType: 'INT_32' },
  BIGINT: { type: 'INT64', convertedType: 'INT_64' },
  UTINYINT: { type: 'INT32', convertedType: 'UINT_8' },
  USMALLINT: { type: 'INT32', convertedType: 'UINT_16' },
  UINTEGER: { type: 'INT32', convertedType: 'UINT_32' },
  UBIGINT: { type: 'INT64', convertedType: 'UINT_64' },
  HUGEINT: { type: 'DOUBLE', convert: Number },
  UHUGEINT: { type: 'DOUBLE', convert: Number },
  FLOAT: { type: 'FLOAT' },
  DOUBLE: { type: 'DOUBLE' },
  VARCHAR: TEXT,
  JSON: { type: 'BYTE_ARRAY', convertedType: 'JSON', annotation: { JSON: {} } },
  BLOB: { type: 'BYTE_ARRAY' },
  UUID: { type: 'FIXED_LEN_BYTE_ARRAY', typeLength: 16, annotation: { UUID: {} }, convert: uuidToBytes },
  DATE: { type: 'INT32', convertedType: 'DATE' },
  TIME: clock('TIME', 'MICROS', false),
  TIME_NS: clock('TIME', 'NANOS', false),
  TIMETZ: { ...clock('TIME', 'MICROS', true), convert: timeInUtc },
  TIMESTAMP_S: { ...clock('TIMESTAMP', 'MICROS', false), convert: secondsToMicros },
  TIMESTAMP_MS: clock('TIMESTAMP', 'MILLIS', false),
  TIMESTAMP: clock('TIMESTAMP', 'MICROS', false),
  TIMESTAMP_NS: clock('TIMESTAMP', 'NANOS', false),
  TIMESTAMPTZ: clock('TIMESTAMP', 'MICROS', true),
  INTERVAL: { type: 'FIXED_LEN_BYTE_ARRAY', typeLength: 12, convertedType: 'INTERVAL', convert: intervalBytes },
};

/** What Parquet has no type for is stored as its text. */
export function storedType(type: LogicalType): StoredType {
  if (type.id === 'DECIMAL') return storedDecimal(type);
  return STORED[type.id] ?? { ...TEXT, convert: formatter(type) };
}

function storedDecimal({ width: precision, scale }: DecimalType): StoredType {
  const marks = { convertedType: 'DECIMAL', precision, scale, annotation: { DECIMAL: { precision, scale } } } as const;
  if (precision <= 18) return { type: precision <= 9 ? 'INT32' : 'INT64', ...marks };
  return { type: 'FIXED_LEN_BYTE_ARRAY', typeLength: 16, ...marks, convert: (value: Int) => bigEndianBytes(value, 16) };
}

export function bigEndianBytes(value: Int, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let rest = value;
  for (let i = size - 1; i >= 0; i--) {
    bytes[i] = typeof rest === 'number' ? rest & 255 : Number(rest & 255n);
    rest = typeof rest === 'number' ? Math.floor(rest / 256) : rest >> 8n;
  }
  return bytes;
}

export function secondsToMicros(seconds: Int): Int {
  return isFiniteTimestamp(seconds) ? multiply(seconds, MICROS_PER_SECOND) : seconds;
}

function timeInUtc({ micros, offset }: TimeWithZone): number {
  return offset === 0 ? micros : modulo(micros - offset * MICROS_PER_SECOND, MICROS_PER_DAY);
}

function intervalBytes({ months, days, micros }: Interval): Uint8Array {
  const milliseconds = divide(micros, 1000);
  if (months < 0 || days < 0 || micros < 0 || milliseconds >= 2 ** 32) {
    const fault = 'A Parquet INTERVAL cannot be negative, or have more than 1,193 hours beside its months and days';
    throw new SmewError('Conversion', `${fault}; cast the column to VARCHAR`);
  }
  const bytes = new Uint8Array(12);
  [months, days, Number(milliseconds)].forEach((part, i) => viewOf(bytes).setUint32(4 * i, part, true));
  return bytes;
}
