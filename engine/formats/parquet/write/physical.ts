// Vectors without NULLs in their physical form.
import { heap } from '../../../memory/allocator.js';
import { BLOB, VARCHAR } from '../../../types/logical-type.js';
import { isFloatType } from '../../../types/traits.js';
import type { Int, Value } from '../../../types/value.js';
import { byteVectorOf, vectorOf } from '../../../vector/build.js';
import { flatten } from '../../../vector/gather.js';
import { valuesOf } from '../../../vector/read.js';
import type { FlatVector, NumberVector, Vector } from '../../../vector/vector.js';
import type { LeafType } from '../metadata/leaf-type.js';
import type { RawValues } from '../read/encodings.js';
import { bigEndianBytes, storedType } from './stored-type.js';

const ARRAYS = { BOOLEAN: Uint8Array, INT32: Int32Array, FLOAT: Float32Array, DOUBLE: Float64Array };

export function toRaw(source: Vector, { physical, width }: LeafType): RawValues {
  const vector = flatten(source, heap);
  const count = vector.length;
  if (physical === 'BYTE_ARRAY' || physical === 'FIXED_LEN_BYTE_ARRAY') {
    const kind = vector.encoding === 'boxed' && typeof vector.values[0] === 'string' ? VARCHAR : BLOB;
    const { offsets, bytes } = vector.encoding === 'bytes' ? vector : byteVectorOf(kind, valuesOf(vector), count, heap);
    return width > 0 ? { count, bytes: bytes.subarray(offsets[0], offsets[count]) } : { count, bytes, offsets };
  }
  const numbers = vector.encoding === 'numbers' ? vector : vectorOf(vector.type, valuesOf(vector));
  if (physical === 'INT64') return { count, bytes: new Uint8Array(wideIntegers(numbers).buffer) };
  const values = new ARRAYS[physical as keyof typeof ARRAYS](count);
  values.set((numbers as NumberVector).values.subarray(0, count));
  return { count, bytes: new Uint8Array(values.buffer) };
}

function wideIntegers(vector: FlatVector): ArrayBufferView {
  if (vector.encoding !== 'numbers') return BigInt64Array.from(valuesOf(vector) as Int[], BigInt);
  const values = new Float64Array(vector.values.subarray(0, vector.length));
  const words = new Int32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    words[2 * i] = values[i];
    words[2 * i + 1] = Math.floor(values[i] / 2 ** 32);
  }
  return words;
}

/** The bytes that a file has for a value of a column's SQL type, where that is one way only. */
export function storedBytes(leaf: LeafType, value: Value): Uint8Array | undefined {
  const { type, physical, unit, width } = leaf;
  if (type.id === 'DECIMAL' && physical.endsWith('BYTE_ARRAY'))
    return width > 0 ? bigEndianBytes(value as Int, width) : undefined;
  const stored = storedType(type);
  const isAsWritten = stored.type === physical || (type.id === 'DECIMAL' && physical === 'INT64');
  const isExact = unit === undefined || (unit === 'MICROS' && type.id !== 'TIMETZ');
  const hasTwins = type.id === 'INTERVAL' || type.id === 'GEOMETRY' || (isFloatType(type) && !value);
  if (!isAsWritten || !isExact || hasTwins) return undefined;
  return toRaw(vectorOf(type, [stored.convert ? stored.convert(value as never) : value]), leaf).bytes;
}
