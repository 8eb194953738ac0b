import type { Chunk, Vector } from './vector.js';

/** A guess at what a value on the JS heap takes. */
const BOXED_BYTES = 48;

/** About how much memory a vector's values take. A dictionary counts for no more entries than it has rows. */
export function sizeOfVector(vector: Vector): number {
  const { length } = vector;
  switch (vector.encoding) {
    case 'numbers':
      return length * (vector.values.BYTES_PER_ELEMENT + (vector.nulls ? 1 : 0));
    case 'bytes':
      return length * (vector.nulls ? 5 : 4) + vector.offsets[length] - vector.offsets[0];
    case 'boxed':
      return length * BOXED_BYTES;
    case 'dictionary': {
      const { codes, entries } = vector;
      return length * codes.BYTES_PER_ELEMENT + sizeOfVector(entries) * Math.min(1, length / (entries.length || 1));
    }
  }
}

export function sizeOfChunk({ vectors }: Chunk): number {
  return vectors.reduce((sum, vector) => sum + sizeOfVector(vector), 0);
}
