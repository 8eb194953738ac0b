import { castFunction } from '../../casts/cast.js';
import { notImplemented } from '../../errors/error.js';
import { divide, multiply, toInt } from '../../types/integer.js';
import * as types from '../../types/logical-type.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import { valuesOf } from '../../vector/read.js';
import { decodeUtf8 } from '../../vector/utf8.js';
import { byteVector, numberVector } from '../../vector/vector.js';
import { TYPED_ARRAYS, type TypedArrayKind, typedArrayVector } from '../typed-array.js';
import { damaged, type Decoder, elementsOf, expandBits, nullsOf, offsetsOf, valueDecoder } from './buffers.js';
import { ARROW_TYPE, type ArrowField, type ArrowType, METADATA } from './layout.js';

const MILLISECONDS_PER_DAY = 86_400_000;
const TIMESTAMPS = [types.TIMESTAMP_S, types.TIMESTAMP_MS, types.TIMESTAMP, types.TIMESTAMP_NS];
/** From each of Arrow's time units, in their order. */
const TO_MICROS: readonly ((value: Int) => Int)[] = [
  (seconds) => multiply(seconds, 1_000_000),
  (milliseconds) => multiply(milliseconds, 1000),
  (micros) => micros,
  (nanos) => divide(nanos, 1000),
];
const MICROS = 2;
const NANOS = 3;
/** The SQL types that travel as their text. */
export const TEXT_TYPES = [types.BIGNUM, types.UUID, types.BIT, types.TIMETZ, types.JSON];

/** The decoder of a field that has no children. */
export function scalarDecoder(field: ArrowField): Decoder {
  const { type } = field;
  switch (type.typeId) {
    case ARROW_TYPE.null:
      return valueDecoder(types.NULL, () => () => null);
    case ARROW_TYPE.bool:
      return { type: types.BOOLEAN, read: readBooleans };
    case ARROW_TYPE.int:
      return integerDecoder(type);
    case ARROW_TYPE.float:
      if (type.precision === 0) return mapped(types.FLOAT, direct(types.USMALLINT, Uint16Array), halfToFloat);
      return type.precision === 1 ? direct(types.FLOAT, Float32Array) : direct(types.DOUBLE, Float64Array);
    case ARROW_TYPE.decimal:
      return decimalDecoder(field);
    case ARROW_TYPE.date:
      if (type.unit === 0) return direct(types.DATE, Int32Array);
      return mapped(types.DATE, wide(), (time: Int) => Math.floor(Number(time) / MILLISECONDS_PER_DAY));
    case ARROW_TYPE.time:
      if (type.unit >= MICROS) return direct(type.unit === NANOS ? types.TIME_NS : types.TIME, BigInt64Array);
      return mapped(types.TIME, direct(types.INTEGER, Int32Array), TO_MICROS[type.unit]);
    case ARROW_TYPE.timestamp:
      if (!type.timezone) return direct(TIMESTAMPS[type.unit], BigInt64Array);
      if (type.unit === MICROS) return direct(types.TIMESTAMPTZ, BigInt64Array);
      return mapped(types.TIMESTAMPTZ, wide(), TO_MICROS[type.unit]);
    case ARROW_TYPE.duration:
      return mapped(types.INTERVAL, wide(), (span: Int) => ({
        months: 0,
        days: 0,
        micros: TO_MICROS[type.unit](span),
      }));
    case ARROW_TYPE.interval:
      return intervalDecoder(type);
    case ARROW_TYPE.utf8:
    case ARROW_TYPE.largeUtf8:
      return textDecoder(field, bytesDecoder(types.VARCHAR));
    case ARROW_TYPE.utf8View:
      return textDecoder(field, viewDecoder(types.VARCHAR, decodeUtf8));
    case ARROW_TYPE.binary:
    case ARROW_TYPE.largeBinary:
      return bytesDecoder(binaryTypeOf(field));
    case ARROW_TYPE.binaryView:
      return viewDecoder(binaryTypeOf(field), (bytes, start, end) => new Uint8Array(bytes.subarray(start, end)));
    case ARROW_TYPE.fixedSizeBinary:
      return fixedBytesDecoder(field);
    default:
      throw notImplemented(`The Arrow type ${String(type)} (${type.typeId}) of "${field.name}"`);
  }
}

function direct(type: LogicalType, kind: TypedArrayKind): Decoder {
  return {
    type,
    read: (data, start, count) =>
      typedArrayVector(type, elementsOf(data, kind, start, count), nullsOf(data, start, count)),
  };
}

function wide(): Decoder {
  return direct(types.BIGINT, BigInt64Array);
}

export function mapped(type: LogicalType, source: Decoder, convert: (value: never) => Value): Decoder {
  return valueDecoder(type, (data, start, count) => {
    const values = valuesOf(source.read(data, start, count));
    return (position) => (values[position] === null ? null : convert(values[position] as never));
  });
}

const readBooleans: Decoder['read'] = (data, start, count) => {
  const bits = elementsOf(data, Uint8Array, 0, count === 0 ? 0 : data.values.byteLength);
  return numberVector(
    types.BOOLEAN,
    count,
    expandBits(bits, data.offset + start, count, 1),
    nullsOf(data, start, count),
  );
};

function integerDecoder({ bitWidth, isSigned }: ArrowType): Decoder {
  const name = `${bitWidth === 64 ? 'Big' : ''}${isSigned ? 'Int' : 'Uint'}${bitWidth}Array`;
  const found = TYPED_ARRAYS.find(([kind]) => kind.name === name);
  if (!found) throw damaged(`an integer has ${bitWidth} bits`);
  return direct(found[1], found[0]);
}

function halfToFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 0x400;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * 2 ** -14 * fraction : sign * 2 ** (exponent - 15) * (1 + fraction);
}

function decimalDecoder({ name, type, metadata }: ArrowField): Decoder {
  const marked = [types.HUGEINT, types.UHUGEINT].find(({ id }) => id === metadata?.get(METADATA.type));
  if (!marked && (type.precision > 38 || type.scale < 0 || type.scale > type.precision)) {
    throw notImplemented(`The Arrow type Decimal(${type.precision}, ${type.scale}) of "${name}"`);
  }
  const size = (type.bitWidth || 128) / 32;
  return valueDecoder(marked ?? types.decimalType(type.precision, type.scale), (data, start, count) => {
    const words = elementsOf(data, Int32Array, start * size, count * size);
    return (position) => integerOfWords(words, position * size, size);
  });
}

/** A little-endian integer in two's complement. It stays a `number` for as long as that is exact. */
function integerOfWords(words: Int32Array, first: number, size: number): Int {
  let value: Int = words[first + size - 1];
  for (let word = first + size - 2; word >= first; word--) {
    const low = words[word] >>> 0;
    const isSmall: boolean = typeof value === 'number' && Math.abs(value) < 2 ** 20;
    value = isSmall ? Number(value) * 2 ** 32 + low : toInt((BigInt(value) << 32n) + BigInt(low));
  }
  return value;
}

/** By unit, an interval is months; days and milliseconds; or months, days and nanoseconds. */
function intervalDecoder({ unit }: ArrowType): Decoder {
  const size = [1, 2, 4][unit];
  return valueDecoder(types.INTERVAL, (data, start, count) => {
    const words = elementsOf(data, Int32Array, start * size, count * size);
    return (position) => {
      const at = position * size;
      if (size === 1) return { months: words[at], days: 0, micros: 0 };
      if (size === 2) return { months: 0, days: words[at], micros: words[at + 1] * 1000 };
      return { months: words[at], days: words[at + 1], micros: divide(integerOfWords(words, at + 2, 2), 1000) };
    };
  });
}

function bytesDecoder(type: LogicalType): Decoder {
  return {
    type,
    read(data, start, count) {
      const bytes = elementsOf(data, Uint8Array, 0, data.values?.byteLength ?? 0);
      return byteVector(type, count, offsetsOf(data, start, count, bytes.length), bytes, nullsOf(data, start, count));
    },
  };
}

/** A view is four words: the length, then up to twelve bytes in line, or else a prefix, a buffer and an offset. */
function viewDecoder(type: LogicalType, decode: (bytes: Uint8Array, start: number, end: number) => Value): Decoder {
  return valueDecoder(type, (data, start, count) => {
    const words = elementsOf(data, Int32Array, start * 4, count * 4);
    const inline = elementsOf(data, Uint8Array, start * 16, count * 16);
    return (position) => {
      const length = words[4 * position];
      const bytes = length <= 12 ? inline : data.variadicBuffers[words[4 * position + 2]];
      const from = length <= 12 ? 16 * position + 4 : words[4 * position + 3];
      if (!bytes || length < 0 || from < 0 || from + length > bytes.length)
        throw damaged('a view lies outside its buffer');
      return decode(bytes, from, from + length);
    };
  });
}

function textDecoder({ metadata }: ArrowField, text: Decoder): Decoder {
  const id = metadata?.get(METADATA.extension) === 'arrow.json' ? 'JSON' : metadata?.get(METADATA.type);
  const type = TEXT_TYPES.find((each) => each.id === id);
  return type ? mapped(type, text, castFunction(types.VARCHAR, type)) : text;
}

function binaryTypeOf({ metadata }: ArrowField): LogicalType {
  if (metadata?.get(METADATA.extension) !== 'geoarrow.wkb') return types.BLOB;
  const crs = metadata.get(METADATA.crs);
  return crs === undefined ? types.GEOMETRY : { id: 'GEOMETRY', crs };
}

function fixedBytesDecoder({ type: { byteWidth }, metadata }: ArrowField): Decoder {
  const blobs = valueDecoder(types.BLOB, (data, start, count) => {
    const bytes = elementsOf(data, Uint8Array, start * byteWidth, count * byteWidth);
    return (position) => bytes.slice(position * byteWidth, (position + 1) * byteWidth);
  });
  return metadata?.get(METADATA.extension) === 'arrow.uuid' && byteWidth === 16
    ? mapped(types.UUID, blobs, uuidOf)
    : blobs;
}

function uuidOf(bytes: Uint8Array): string {
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
