import { type Allocator, kindOf } from '../memory/allocator.js';
import { checkByteLength } from './build.js';
import { codesAt, valuesOf } from './read.js';
import { consecutiveRows } from './rows.js';
import { pickElements } from './staging.js';
import { copyByteValues } from './utf8.js';
import {
  boxedVector,
  byteVector,
  type ByteVector,
  type Chunk,
  dictionaryVector,
  type FlatVector,
  type NumberArray,
  numberVector,
  type Vector,
} from './vector.js';

export function gatherArray<T extends NumberArray>(
  source: T,
  rows: Int32Array,
  count: number,
  allocator: Allocator,
): T {
  const target = allocator.allocate(kindOf(source), count);
  pickElements(source, rows, count, target);
  return target;
}

/** The flags of the rows, or nothing if none of them is NULL. */
export function gatherNulls(
  nulls: Uint8Array | undefined,
  rows: Int32Array,
  count: number,
  allocator: Allocator,
): Uint8Array | undefined {
  if (!nulls) return undefined;
  const copy = gatherArray(nulls, rows, count, allocator);
  return copy.includes(1) ? copy : undefined;
}

/** A copy of the values at the first `count` of `rows`. A dictionary's entries are shared, not copied. */
export function gather(vector: Vector, rows: Int32Array, count: number, allocator: Allocator): Vector {
  if (vector.encoding !== 'dictionary') return gatherFlat(vector, rows, count, allocator);
  return dictionaryVector(count, gatherArray(vector.codes, rows, count, allocator), vector.entries);
}

/** As `gather`, but the copy has no dictionary and shares nothing. */
export function gatherFlat(vector: Vector, rows: Int32Array, count: number, allocator: Allocator): FlatVector {
  switch (vector.encoding) {
    case 'numbers':
      return numberVector(
        vector.type,
        count,
        gatherArray(vector.values, rows, count, allocator),
        gatherNulls(vector.nulls, rows, count, allocator),
      );
    case 'bytes':
      return gatherBytes(vector, rows, count, allocator);
    case 'boxed':
      return boxedVector(vector.type, valuesOf(vector, rows, count));
    case 'dictionary':
      return gatherFlat(vector.entries, codesAt(vector, rows, count), count, allocator);
  }
}

/** Sets where each of the rows would start if they lay end to end, and gives their total length. */
export function packOffsets({ offsets }: ByteVector, rows: Int32Array, count: number, target: Int32Array): number {
  let end = 0;
  for (let i = 0; i < count; i++) target[i + 1] = end += offsets[rows[i] + 1] - offsets[rows[i]];
  return end;
}

function gatherBytes(vector: ByteVector, rows: Int32Array, count: number, allocator: Allocator): ByteVector {
  const offsets = allocator.allocate(Int32Array, count + 1);
  const bytes = allocator.allocate(Uint8Array, checkByteLength(packOffsets(vector, rows, count, offsets)));
  copyByteValues(vector, rows, 0, count, bytes, 0);
  return byteVector(vector.type, count, offsets, bytes, gatherNulls(vector.nulls, rows, count, allocator));
}

/** The vector itself, or a copy of it without its dictionary. */
export function flatten(vector: Vector, allocator: Allocator): FlatVector {
  if (vector.encoding !== 'dictionary') return vector;
  return gatherFlat(vector, consecutiveRows(0, vector.length), vector.length, allocator);
}

/** A copy of a chunk's rows, without `rows`. */
export function compactChunk(chunk: Chunk, allocator: Allocator): Chunk {
  const rows = chunk.rows ?? consecutiveRows(0, chunk.count);
  return { count: chunk.count, vectors: chunk.vectors.map((vector) => gather(vector, rows, chunk.count, allocator)) };
}
