import { castFunction, castValue } from '../casts/cast.js';
import { SmewError } from '../errors/error.js';
import { shapeFromBinary, shapeToBinary } from '../types/geometry.js';
import { multiply, toInt } from '../types/integer.js';
import { keyOf } from '../types/key.js';
import * as types from '../types/logical-type.js';
import type { LogicalType, MapType, StructType } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { rangeOf } from '../types/representation.js';
import type { TypedValue, Value, VariantValue } from '../types/value.js';
import { bytesOfBlob, isBlob } from './blob.js';
import type { Interval } from './interval.js';
import { foldCase, propertyOf } from './names.js';
import { Shape } from './shape.js';
import { bytesOf, isRecord, kindOfObject, type ObjectKind } from './value-kind.js';

/** Turns a JS value into a value of one SQL type, casting where it must. `null` and `undefined` are NULL. */
export type Importer = (value: unknown) => Value;

/** Converts the JS values that stand for a type without a cast, and gives `undefined` for any other. */
type DirectImporter = (value: unknown) => Value | undefined;

/** A JS value as a parameter. A small whole number is an INTEGER, as a literal is, so that it suits more functions. */
export function typedValueOf(value: unknown): TypedValue {
  if (typeof value === 'number' && (value | 0) === value) return { type: types.INTEGER, value: value | 0 };
  if (isBlob(value)) return { type: types.BLOB, value: bytesOfBlob(value) };
  if (value instanceof URL) return { type: types.VARCHAR, value: locationOf(value) };
  const type = typeOfValue(value);
  return { type, value: importer(type)(value) };
}

/** A `file:` URL is the path that it names. */
function locationOf(url: URL): string {
  if (url.protocol !== 'file:' || url.host !== '') return url.href;
  return decodeURIComponent(url.pathname).replace(/^\/(?=[a-z]:)/i, '');
}

function typeOfValue(value: unknown): LogicalType {
  const shape = new Shape();
  shape.observe(value);
  return shape.type();
}

export function importer(type: LogicalType, timeZone?: string): Importer {
  const direct = directImporter(type, timeZone);
  const casts = new Map<LogicalType, (value: Value) => Value>();
  return (value) => {
    if (value === null || value === undefined) return null;
    const converted = direct(value);
    if (converted !== undefined) return converted;
    const source = typedValueOf(value);
    if (typeof value === 'object') return castValue(source, type, { timeZone });
    let cast = casts.get(source.type);
    if (!cast)
      casts.set(source.type, (cast = castFunction(source.type, type, { timeZone }) as (value: Value) => Value));
    return cast(source.value);
  };
}

function directImporter(type: LogicalType, timeZone: string | undefined): DirectImporter {
  switch (type.id) {
    case 'BOOLEAN':
      return (value) => (typeof value === 'boolean' ? value : undefined);
    case 'VARCHAR':
      return (value) => (typeof value === 'string' ? value : undefined);
    case 'DOUBLE':
      return (value) => (typeof value === 'number' ? value : undefined);
    case 'TIMESTAMP':
    case 'TIMESTAMPTZ':
      return ofKind('date', microsOf);
    case 'BLOB':
      return ofKind('bytes', (value) => bytesOf(value).slice());
    case 'GEOMETRY':
      return ofKind('bytes', geometryOf);
    case 'INTERVAL':
      return ofKind('interval', ({ months, days, micros }: Interval) => ({ months, days, micros }));
    case 'LIST': {
      const element = importer(type.element, timeZone);
      return ofKind('list', (list: Iterable<unknown>) => Array.from(list, element));
    }
    case 'STRUCT':
      return structImporter(type, timeZone);
    case 'MAP':
      return mapImporter(type, timeZone);
    case 'VARIANT':
      // Observing the value first refuses one that is cyclic.
      return (value) => typeOfValue(value) && variantOf(value);
    case 'DECIMAL':
      return () => undefined;
    default:
      return integerImporter(type);
  }
}

function ofKind<T extends object>(kind: ObjectKind, convert: (value: T) => Value | undefined): DirectImporter {
  return (value) => (typeof value === 'object' && kindOfObject(value as T) === kind ? convert(value as T) : undefined);
}

function geometryOf(bytes: object): Value {
  const shape = shapeFromBinary(bytesOf(bytes));
  if (shape) return shapeToBinary(shape);
  throw new SmewError('Conversion', 'The bytes of a GEOMETRY must be well-known binary');
}

function microsOf(date: Date): Value | undefined {
  const milliseconds = date.getTime();
  return Number.isNaN(milliseconds) ? undefined : multiply(milliseconds, 1000);
}

function integerImporter(type: LogicalType): DirectImporter {
  const range = type.id === 'BIGNUM' ? { min: -Infinity, max: Infinity } : rangeOf(type);
  if (!range) return () => undefined;
  const lowest = Number(range.min);
  const highest = Number(range.max);
  return (value) => {
    if (typeof value === 'bigint') return value >= range.min && value <= range.max ? toInt(value) : undefined;
    if (typeof value !== 'number' || !Number.isSafeInteger(value)) return undefined;
    return value >= lowest && value <= highest ? value + 0 : undefined;
  };
}

function structImporter(type: StructType, timeZone: string | undefined): DirectImporter {
  const fields = type.fields.map((field) => importer(field.type, timeZone));
  const positionOf = keyMatcher(type.fields, `a field of ${typeToString(type)}`);
  return ofKind('record', (record) => {
    const values: Value[] = fields.map(() => null);
    for (const key of Object.keys(record)) {
      const position = positionOf(key);
      values[position] = fields[position](propertyOf(record, key));
    }
    return values;
  });
}

/** Finds the field that an object's key names, exactly or else without regard to case. No key may go unused. */
export function keyMatcher(fields: readonly { readonly name: string }[], what: string): (key: string) => number {
  const positions = new Map(fields.map((field, position) => [field.name, position]));
  return (key) => {
    const position = positions.get(key) ?? fields.findIndex((field) => foldCase(field.name) === foldCase(key));
    if (position < 0) throw new SmewError('InvalidInput', `The key "${key}" is not ${what}`);
    return position;
  };
}

function mapImporter(type: MapType, timeZone: string | undefined): DirectImporter {
  const importKey = importer(type.key, timeZone);
  const importValue = importer(type.value, timeZone);
  const identify = keyOf(type.key);
  const fromEntries = (entries: Iterable<[unknown, unknown]>): Value => {
    const pairs = Array.from(entries, ([key, value]) => [importKey(key), importValue(value)]);
    const keys = new Set(pairs.map(([key]) => (key === null ? null : identify(key))));
    if (keys.size === pairs.length && !keys.has(null)) return pairs;
    throw new SmewError('InvalidInput', 'The keys of a MAP must be distinct as SQL values, and not NULL');
  };
  const fromMap = ofKind('map', fromEntries);
  return (value) => (isRecord(value) ? fromEntries(Object.entries(value)) : fromMap(value));
}

/** Arrays and objects keep the type of each part, as JSON does. */
function variantOf(value: unknown): VariantValue | null {
  if (value === null || value === undefined) return null;
  const kind = typeof value === 'object' ? kindOfObject(value) : undefined;
  if (kind === 'list') {
    return { type: types.listType(types.VARIANT), value: Array.from(value as Iterable<unknown>, variantOf) };
  }
  if (kind === 'record') {
    const fields = Object.keys(value).map((name) => ({ name, type: types.VARIANT }));
    return { type: types.structType(fields), value: Object.values(value).map(variantOf) };
  }
  const type = typeOfValue(value);
  return { type, value: importer(type)(value) };
}
