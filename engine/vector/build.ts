import { SmewError } from '../errors/error.js';
import { type Allocator, grow, heap } from '../memory/allocator.js';
import { ByteWriter } from '../types/byte-stream.js';
import { valueWriter } from '../types/codec.js';
import type { LogicalType } from '../types/logical-type.js';
import { isNumberLike, representationOf } from '../types/representation.js';
import type { Value } from '../types/value.js';
import { encodeUtf8 } from './utf8.js';
import { boxedVector, byteVector, type ByteVector, type Chunk, type FlatVector, numberVector } from './vector.js';

/** A vector of the values: numbers where they all fit, else boxed, in which case it keeps the array. */
export function vectorOf(type: LogicalType, values: readonly Value[], allocator: Allocator = heap): FlatVector {
  if (!isNumberLike(type)) return boxedVector(type, values);
  const length = values.length;
  const numbers =
    type.id === 'BOOLEAN' ? allocator.allocate(Uint8Array, length) : allocator.allocate(Float64Array, length);
  let nulls: Uint8Array | undefined;
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (typeof value === 'number') numbers[i] = value;
    else if (value === null) (nulls ??= allocator.allocate(Uint8Array, length))[i] = 1;
    else if (typeof value === 'boolean') numbers[i] = value ? 1 : 0;
    else return boxedVector(type, values);
  }
  return numberVector(type, length, numbers, nulls);
}

export function chunkOf(types: readonly LogicalType[], rows: readonly (readonly Value[])[]): Chunk {
  const vectors = types.map((type, column) =>
    vectorOf(
      type,
      rows.map((row) => row[column]),
    ),
  );
  return { count: rows.length, vectors };
}

/** Offsets are 32-bit, which bounds the bytes of one vector. */
export function checkByteLength(byteLength: number): number {
  if (byteLength < 2 ** 31) return byteLength;
  throw new SmewError('OutOfMemory', 'One column of an intermediate result holds more than 2 GiB of text or bytes');
}

/** The values as bytes, a form that threads can share whatever the type. */
export function byteVectorOf(
  type: LogicalType,
  values: readonly Value[],
  length: number,
  allocator: Allocator,
): ByteVector {
  const isText = representationOf(type) === 'string';
  const offsets = allocator.allocate(Int32Array, length + 1);
  let nulls: Uint8Array | undefined;
  const writer = new ByteWriter();
  const write = valueWriter(type, writer);
  let bytes: Uint8Array = new Uint8Array(isText ? 16 * length : 0);
  let end = 0;
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (value === null) {
      (nulls ??= allocator.allocate(Uint8Array, length))[i] = 1;
    } else if (isText) {
      bytes = grow(bytes, checkByteLength(end + 3 * (value as string).length), heap);
      end = encodeUtf8(value as string, bytes, end);
    } else {
      write(value);
      end = checkByteLength(writer.length);
    }
    offsets[i + 1] = end;
  }
  const exact = allocator.allocate(Uint8Array, end);
  exact.set(isText ? bytes.subarray(0, end) : writer.take());
  return byteVector(type, length, offsets, exact, nulls);
}
