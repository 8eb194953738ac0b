// Physical values as vectors of their SQL type.
import { bytesToUuid } from '../../../casts/binary.js';
import { INFINITE_TIMESTAMP, isFiniteTimestamp, MICROS_PER_DAY } from '../../../temporal/timestamp.js';
import { shapeFromBinary, shapeToBinary } from '../../../types/geometry.js';
import { add, divide, multiply, toInt } from '../../../types/integer.js';
import { representationOf } from '../../../types/representation.js';
import type { Int, Value } from '../../../types/value.js';
import { vectorOf } from '../../../vector/build.js';
import { valuesOf } from '../../../vector/read.js';
import { viewOf } from '../../../vector/utf8.js';
import { byteVector, type FlatVector, numberVector } from '../../../vector/vector.js';
import { Damage } from '../../damage.js';
import { isUtf8 } from '../../utf8-check.js';
import type { LeafType } from '../metadata/leaf-type.js';
import type { Memory } from './buffers.js';
import type { RawValues } from './encodings.js';
import { bigEndianInteger, copyNumbers, halfToFloat, int32Vector, int64Vector } from './numbers.js';

const JULIAN_DAY_OF_1970 = 2_440_588;

/** The vector has no NULLs, unless its type is NULL, and shares no bytes with the page. */
export function toVector(raw: RawValues, leaf: LeafType, memory: Memory): FlatVector {
  const { type, physical } = leaf;
  if (type.id === 'NULL') return eachValue(raw, leaf, () => null);
  switch (physical) {
    case 'BOOLEAN':
      return numberVector(type, raw.count, copyNumbers(raw, Uint8Array, memory));
    case 'FLOAT':
      return numberVector(type, raw.count, copyNumbers(raw, Float32Array, memory));
    case 'DOUBLE':
      return numberVector(type, raw.count, copyNumbers(raw, Float64Array, memory));
    case 'INT32':
      return fromIntegers(int32Vector(raw, type, memory), leaf);
    case 'INT64':
      return fromIntegers(int64Vector(raw, type, memory), leaf);
    case 'INT96':
      return eachValue(raw, leaf, impalaTimestamp);
    default:
      return fromBytes(raw, leaf, memory);
  }
}

function eachValue(
  { count, bytes, offsets }: RawValues,
  { type, width }: LeafType,
  read: (view: DataView, start: number, end: number) => Value,
): FlatVector {
  const view = viewOf(bytes);
  const values: Value[] = [];
  for (let i = 0; i < count; i++)
    values.push(offsets ? read(view, offsets[i], offsets[i + 1]) : read(view, i * width, (i + 1) * width));
  return vectorOf(type, values);
}

function fromIntegers(vector: FlatVector, { type, unit, scale }: LeafType): FlatVector {
  const convert = (each: (value: Int) => Value): FlatVector => vectorOf(type, (valuesOf(vector) as Int[]).map(each));
  if (scale !== undefined) return convert((value) => Number(`${value}e-${scale}`));
  if (!unit) return vector;
  if (type.id === 'TIMETZ') return convert((value) => ({ micros: timeOfDay(toMicros(value, unit), 1), offset: 0 }));
  if (type.id === 'TIME') return convert((value) => timeOfDay(toMicros(value, unit), 1));
  if (type.id === 'TIME_NS') return convert((value) => timeOfDay(value, 1000));
  return unit === 'MICROS' || type.id === 'TIMESTAMP_NS' ? vector : convert((value) => toMicros(value, unit));
}

function toMicros(value: Int, unit: LeafType['unit']): Int {
  if (unit === 'MICROS' || !isFiniteTimestamp(value)) return value;
  const micros = unit === 'MILLIS' ? multiply(value, 1000) : divide(value, 1000);
  if (typeof micros === 'bigint' && (micros > INFINITE_TIMESTAMP || micros < -INFINITE_TIMESTAMP))
    throw new Damage(`${value} milliseconds from 1970 is out of the range of TIMESTAMP`);
  return micros;
}

function timeOfDay(value: Int, unitsPerMicro: number): number {
  if (value < 0 || value > MICROS_PER_DAY * unitsPerMicro) throw new Damage('a time of day is out of range');
  return value as number;
}

/** Spark lets both parts wrap around for years beyond the range of nanoseconds, and so the sum has to. */
function impalaTimestamp(view: DataView, start: number): Int {
  const nanos = view.getInt32(start + 4, true) * 2 ** 32 + view.getUint32(start, true);
  const micros = divide(Number.isSafeInteger(nanos) ? nanos : view.getBigInt64(start, true), 1000);
  const sum = add(multiply(view.getInt32(start + 8, true) - JULIAN_DAY_OF_1970, MICROS_PER_DAY), micros);
  return typeof sum === 'number' ? sum : toInt(BigInt.asIntN(64, sum));
}

function fromBytes(raw: RawValues, leaf: LeafType, memory: Memory): FlatVector {
  const { bytes } = raw;
  switch (leaf.type.id) {
    case 'DECIMAL':
      return eachValue(raw, leaf, (_, start, end) => bigEndianInteger(bytes, start, end));
    case 'DOUBLE':
      return eachValue(raw, leaf, (_, start, end) => Number(`${bigEndianInteger(bytes, start, end)}e-${leaf.scale}`));
    case 'FLOAT':
      return eachValue(raw, leaf, (view, start) => halfToFloat(view.getUint16(start, true)));
    case 'UUID':
      return eachValue(raw, leaf, (_, start, end) => bytesToUuid(bytes.subarray(start, end)));
    case 'INTERVAL':
      return eachValue(raw, leaf, (view, start) => ({
        months: view.getInt32(start, true),
        days: view.getInt32(start + 4, true),
        micros: view.getUint32(start + 8, true) * 1000,
      }));
    case 'GEOMETRY':
      return eachValue(raw, leaf, (_, start, end) => geometry(bytes.subarray(start, end)));
    default:
      return textOrBlobs(raw, leaf, memory);
  }
}

function geometry(wellKnownBinary: Uint8Array): Uint8Array {
  const shape = shapeFromBinary(wellKnownBinary);
  if (!shape) throw new Damage('a GEOMETRY is not well-known binary');
  return shapeToBinary(shape);
}

function textOrBlobs(raw: RawValues, { type, width }: LeafType, memory: Memory): FlatVector {
  const { count } = raw;
  const bytes = raw.offsets ? raw.bytes : copyNumbers({ ...raw, count: count * width }, Uint8Array, memory);
  const offsets = raw.offsets ?? Int32Array.from({ length: count + 1 }, (_, i) => i * width);
  if (representationOf(type) === 'string' && !raw.isAscii && !isUtf8(bytes, offsets, count))
    throw new Damage('a string is not valid UTF-8');
  return byteVector(type, count, offsets, bytes);
}
