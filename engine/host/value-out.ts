import { formatter } from '../casts/format.js';
import { SmewError } from '../errors/error.js';
import type { DecimalType, LogicalType, StructType } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { isIntegerType } from '../types/representation.js';
import type { Int, MapEntry, UnionValue, Value, VariantValue } from '../types/value.js';
import { Interval } from './interval.js';
import { objectKeys } from './names.js';

/** How SQL values become JS values, where JS has more than one form for them. */
export interface ValueOptions {
  /** By default an integer is a `number`, and a `bigint` only beyond 2^53. */
  readonly integers?: 'number' | 'bigint';
  /** By default a DECIMAL is the nearest `number`. */
  readonly decimals?: 'number' | 'string';
  /** By default a DATE or a timestamp is a `Date`, which keeps whole milliseconds. */
  readonly temporal?: 'date' | 'string';
}

export interface ExportOptions extends ValueOptions {
  readonly timeZone?: string;
}

/** Turns a value that is not NULL into its JS form. */
export type Exporter = (value: never) => unknown;

/** The furthest that a `Date` can be from 1970, in milliseconds. */
const DATE_LIMIT = 8.64e15;
/** The greatest power of ten that a double holds exactly. */
const EXACT_SCALE = 22;

/** Gives `undefined` when the engine's form of the type's values is already the one wanted. */
export function exporter(type: LogicalType, options: ExportOptions): Exporter | undefined {
  if (isIntegerType(type) || type.id === 'BIGNUM') return options.integers === 'bigint' ? BigInt : undefined;
  switch (type.id) {
    case 'DECIMAL':
      return options.decimals === 'string' ? formatter(type) : decimalExporter(type);
    case 'DATE':
      return dateExporter(type, options, 86_400_000, 1);
    case 'TIMESTAMP_S':
      return dateExporter(type, options, 1000, 1);
    case 'TIMESTAMP_MS':
      return dateExporter(type, options, 1, 1);
    case 'TIMESTAMP':
    case 'TIMESTAMPTZ':
      return dateExporter(type, options, 1, 1000);
    case 'TIMESTAMP_NS':
      return dateExporter(type, options, 1, 1_000_000);
    case 'TIME':
    case 'TIME_NS':
    case 'TIMETZ':
    case 'ENUM':
      return formatter(type);
    case 'INTERVAL':
      return (value: Interval) => new Interval(value);
    case 'BLOB':
    case 'GEOMETRY':
      return (bytes: Uint8Array) => new Uint8Array(bytes);
    case 'LIST':
    case 'ARRAY': {
      const element = nullableExporter(type.element, options);
      return (list: readonly Value[]) => list.map(element);
    }
    case 'STRUCT':
      return structExporter(type, options, type.fields.length > 0 && type.fields.every((field) => field.name === ''));
    case 'MAP': {
      const key = nullableExporter(type.key, options);
      const value = nullableExporter(type.value, options);
      return (entries: readonly MapEntry[]) => new Map(entries.map((entry) => [key(entry[0]), value(entry[1])]));
    }
    case 'UNION': {
      const members = type.members.map((member) => nullableExporter(member.type, options));
      return (union: UnionValue) => members[union.tag](union.value);
    }
    case 'VARIANT':
      return ({ type: own, value }: VariantValue) =>
        (own.id === 'STRUCT' ? structExporter(own, options, false) : nullableExporter(own, options))(value as never);
    default:
      return undefined;
  }
}

export function nullableExporter(type: LogicalType, options: ExportOptions): (value: Value) => unknown {
  const convert = exporter(type, options);
  return convert ? (value) => (value === null ? null : convert(value as never)) : (value) => value;
}

/** One division of two exact doubles rounds correctly; anything wider goes through text, which does too. */
function decimalExporter({ scale }: DecimalType): Exporter {
  const divisor = Number(`1e${scale}`);
  return (value: Int) =>
    typeof value === 'number' && scale <= EXACT_SCALE ? value / divisor : Number(`${value}e-${scale}`);
}

/** A value times `factor` and over `divisor` is milliseconds since 1970. */
function dateExporter(type: LogicalType, options: ExportOptions, factor: number, divisor: number): Exporter {
  if (options.temporal === 'string') return formatter(type, options.timeZone);
  return (value: Int) => {
    const milliseconds = typeof value === 'number' ? Math.floor((value * factor) / divisor) : floorWide(value, divisor);
    if (Math.abs(milliseconds) <= DATE_LIMIT) return new Date(milliseconds);
    const text = formatter(type, options.timeZone)(value);
    throw new SmewError(
      'Conversion',
      `A Date cannot hold the ${typeToString(type)} ${text}; read it with { temporal: 'string' }`,
    );
  };
}

const INFINITE_TIMESTAMP = 2n ** 63n - 1n;

function floorWide(value: bigint, divisor: number): number {
  if (value >= INFINITE_TIMESTAMP || value <= -INFINITE_TIMESTAMP) return Infinity;
  const wide = BigInt(divisor);
  return Number(value / wide) - (value % wide < 0n ? 1 : 0);
}

function structExporter(type: StructType, options: ExportOptions, asArray: boolean): Exporter {
  const fields = type.fields.map((field) => nullableExporter(field.type, options));
  if (asArray) return (values: readonly Value[]) => values.map((value, i) => fields[i](value));
  const keys = objectKeys(type.fields);
  // A copy of this has every key as its own, so that assigning to `__proto__` sets a field like any other.
  const blank: Record<string, unknown> = Object.fromEntries(keys.map((key) => [key, null]));
  return (values: readonly Value[]) => {
    const object = { ...blank };
    for (let i = 0; i < keys.length; i++) object[keys[i]] = fields[i](values[i]);
    return object;
  };
}
