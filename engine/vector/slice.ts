import { boxedVector, byteVector, type Chunk, dictionaryVector, numberVector, type Vector } from './vector.js';

/** The values from `start` up to `end`, in the same memory. */
export function sliceVector(vector: Vector, start: number, end: number): Vector {
  const { type } = vector;
  const length = end - start;
  switch (vector.encoding) {
    case 'numbers':
      return numberVector(type, length, vector.values.subarray(start, end), vector.nulls?.subarray(start, end));
    case 'bytes':
      return byteVector(
        type,
        length,
        vector.offsets.subarray(start, end + 1),
        vector.bytes,
        vector.nulls?.subarray(start, end),
      );
    case 'boxed':
      return boxedVector(type, vector.values.slice(start, end));
    case 'dictionary':
      return dictionaryVector(length, vector.codes.subarray(start, end), vector.entries);
  }
}

/** Of a chunk that has no `rows`. */
export function sliceChunk(chunk: Chunk, start: number, end: number): Chunk {
  if (end - start === chunk.count) return chunk;
  return { count: end - start, vectors: chunk.vectors.map((vector) => sliceVector(vector, start, end)) };
}
