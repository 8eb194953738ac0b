import { perArrayKind } from '../compile/specialize.js';
import { type Allocator, type ArrayKind, heap, kindOf } from '../memory/allocator.js';
import { copyElements } from '../memory/copy.js';
import type { LogicalType } from '../types/logical-type.js';
import { representationOf } from '../types/representation.js';
import { byteVectorOf, checkByteLength, vectorOf } from './build.js';
import { flatten } from './gather.js';
import { valueArray, valuesOf } from './read.js';
import {
  byteVector,
  type ByteVector,
  type Chunk,
  dictionaryVector,
  type DictionaryVector,
  type FlatVector,
  type NumberArray,
  numberVector,
  type NumberVector,
  type Vector,
} from './vector.js';

export function rowCountOf(chunks: readonly Chunk[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.count, 0);
}

/** Chunks without `rows`, as one. With `nullRow`, each vector has a NULL after its last row, at the position `count`. */
export function concatChunks(
  columns: readonly { readonly type: LogicalType }[],
  chunks: readonly Chunk[],
  allocator: Allocator,
  nullRow = false,
): Chunk {
  if (chunks.length === 1 && !nullRow) return chunks[0];
  const vectors = columns.map(({ type }, column) => {
    const parts = chunks.map((chunk) => chunk.vectors[column]);
    return concatVectors(type, nullRow ? [...parts, nullLike(type, parts[0])] : parts, allocator);
  });
  return { count: rowCountOf(chunks), vectors };
}

/** A copy of the vectors, end to end. If they all have one dictionary, its entries are shared. */
export function concatVectors(type: LogicalType, vectors: readonly Vector[], allocator: Allocator): Vector {
  const length = totalLength(vectors);
  if (length > 0 && vectors.every((vector) => vector.encoding === 'dictionary')) {
    const entries = [...new Set(vectors.map((vector) => vector.entries))];
    if (entries.length === 1 || totalLength(entries) <= length)
      return concatDictionaries(type, vectors, entries, allocator);
  }
  return concatFlat(
    type,
    vectors.map((vector) => flatten(vector, heap)),
    allocator,
  );
}

function totalLength(vectors: readonly Vector[]): number {
  return vectors.reduce((sum, vector) => sum + vector.length, 0);
}

export function concatFlat(type: LogicalType, vectors: readonly FlatVector[], allocator: Allocator): FlatVector {
  if (vectors.length === 0) return vectorOf(type, []);
  if (vectors.every((vector) => vector.encoding === 'numbers')) return concatNumbers(type, vectors, allocator);
  const boxed = totalLength(vectors.filter((vector) => vector.encoding !== 'bytes'));
  if (boxed === 0 || (representationOf(type) !== 'integer' && boxed < totalLength(vectors) / 2)) {
    const asBytes = vectors.map((vector) =>
      vector.encoding === 'bytes' ? vector : byteVectorOf(type, valuesOf(vector), vector.length, heap),
    );
    return concatBytes(type, asBytes, allocator);
  }
  const values = valueArray(totalLength(vectors));
  let at = 0;
  for (const vector of vectors) {
    const source = vector.encoding === 'boxed' ? vector.values : valuesOf(vector);
    for (let i = 0; i < vector.length; i++) values[at++] = source[i];
  }
  return vectorOf(type, values, allocator);
}

function concatNulls(vectors: readonly (NumberVector | ByteVector)[], allocator: Allocator): Uint8Array | undefined {
  if (!vectors.some((vector) => vector.nulls)) return undefined;
  const nulls = allocator.allocate(Uint8Array, totalLength(vectors));
  let at = 0;
  for (const vector of vectors) {
    if (vector.nulls) copyElements(vector.nulls, 0, vector.length, nulls, at);
    at += vector.length;
  }
  return nulls;
}

function commonKind(arrays: readonly NumberArray[]): ArrayKind<NumberArray> {
  if (arrays.every((array) => array.constructor === arrays[0].constructor)) return kindOf(arrays[0]);
  return arrays.every((array) => array.BYTES_PER_ELEMENT < 4 || array instanceof Int32Array)
    ? Int32Array
    : Float64Array;
}

function concatNumbers(type: LogicalType, vectors: readonly NumberVector[], allocator: Allocator): NumberVector {
  const values = allocator.allocate(commonKind(vectors.map((vector) => vector.values)), totalLength(vectors));
  let at = 0;
  for (const vector of vectors) {
    copyElements(vector.values, 0, vector.length, values, at);
    at += vector.length;
  }
  return numberVector(type, at, values, concatNulls(vectors, allocator));
}

function concatBytes(type: LogicalType, vectors: readonly ByteVector[], allocator: Allocator): ByteVector {
  const byteLength = vectors.reduce((sum, { offsets, length }) => sum + offsets[length] - offsets[0], 0);
  const bytes = allocator.allocate(Uint8Array, checkByteLength(byteLength));
  const offsets = allocator.allocate(Int32Array, totalLength(vectors) + 1);
  let at = 0;
  for (const { offsets: source, bytes: sourceBytes, length } of vectors) {
    copyElements(sourceBytes, source[0], source[length], bytes, offsets[at]);
    const shift = offsets[at] - source[0];
    for (let i = 1; i <= length; i++) offsets[++at] = source[i] + shift;
  }
  return byteVector(type, at, offsets, bytes, concatNulls(vectors, allocator));
}

function concatDictionaries(
  type: LogicalType,
  vectors: readonly DictionaryVector[],
  entries: readonly FlatVector[],
  allocator: Allocator,
): DictionaryVector {
  const firstCodes = new Map<FlatVector, number>();
  let entryCount = 0;
  for (const each of entries) {
    firstCodes.set(each, entryCount);
    entryCount += each.length;
  }
  const codes = allocateCodes(entryCount, totalLength(vectors), allocator);
  let at = 0;
  for (const { codes: source, length, entries: own } of vectors) {
    const first = firstCodes.get(own) ?? 0;
    copyElements(source, 0, length, codes, at);
    if (first > 0) shiftCodes(codes)(codes, at, at + length, first);
    at += length;
  }
  return dictionaryVector(at, codes, entries.length === 1 ? entries[0] : concatFlat(type, entries, allocator));
}

const shiftCodes = perArrayKind((codes: DictionaryVector['codes'], from: number, to: number, shift: number): void => {
  for (let i = from; i < to; i++) codes[i] += shift;
});

/** The narrowest codes for a dictionary of this size. */
export function allocateCodes(entryCount: number, length: number, allocator: Allocator): DictionaryVector['codes'] {
  if (entryCount <= 1 << 8) return allocator.allocate(Uint8Array, length);
  return entryCount <= 1 << 16 ? allocator.allocate(Uint16Array, length) : allocator.allocate(Int32Array, length);
}

/** One NULL, in a form that `concatVectors` can append to vectors like `model` without changing their encoding. */
export function nullLike(type: LogicalType, model: Vector | undefined): Vector {
  switch (model?.encoding) {
    case 'numbers':
      return numberVector(type, 1, heap.allocate(kindOf(model.values), 1), Uint8Array.of(1));
    case 'bytes':
      return byteVectorOf(type, [null], 1, heap);
    case 'dictionary':
      return dictionaryVector(1, new Uint8Array(1), flatten(nullLike(type, model.entries), heap));
    default:
      return vectorOf(type, [null]);
  }
}
