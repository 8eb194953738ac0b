// Chunks as bytes for temporary files: a list of numbers that says what follows, then the arrays as they are in memory.
import { type ArrayKind, heap } from '../../memory/allocator.js';
import type { LogicalType } from '../../types/logical-type.js';
import { isNumberLike } from '../../types/representation.js';
import { byteVectorOf, vectorOf } from '../../vector/build.js';
import { flatten } from '../../vector/gather.js';
import { valuesOf } from '../../vector/read.js';
import {
  byteVector,
  type Chunk,
  dictionaryVector,
  type DictionaryVector,
  type FlatVector,
  type NumberArray,
  numberVector,
  type Vector,
} from '../../vector/vector.js';

const KINDS: readonly ArrayKind<NumberArray>[] = [
  Uint8Array,
  Int16Array,
  Int32Array,
  Float64Array,
  Float32Array,
  Int8Array,
  Uint16Array,
  Uint32Array,
];

const NUMBERS = 0;
const BYTES = 1;
const DICTIONARY = 2;

function aligned(byteLength: number): number {
  return Math.ceil(byteLength / 8) * 8;
}

export function encodeChunk({ count, vectors }: Chunk): Uint8Array {
  const head = [0, count];
  const arrays: NumberArray[] = [];
  const addArray = (array: NumberArray, start: number, end: number): void => {
    head.push(
      KINDS.findIndex((kind) => array instanceof kind),
      end - start,
    );
    arrays.push(array.subarray(start, end));
  };
  const addVector = (vector: Vector): void => {
    const { type, length } = vector;
    if (vector.encoding === 'boxed') return addVector(byteVectorOf(type, vector.values, length, heap));
    if (vector.encoding === 'dictionary') {
      if (vector.entries.length > length) return addVector(flatten(vector, heap));
      head.push(DICTIONARY, length);
      addArray(vector.codes, 0, length);
      return addVector(vector.entries);
    }
    head.push(vector.encoding === 'numbers' ? NUMBERS : BYTES, length, vector.nulls ? 1 : 0);
    if (vector.nulls) addArray(vector.nulls, 0, length);
    if (vector.encoding === 'numbers') return addArray(vector.values, 0, length);
    const first = vector.offsets[0];
    addArray(
      first === 0 ? vector.offsets : vector.offsets.subarray(0, length + 1).map((offset) => offset - first),
      0,
      length + 1,
    );
    addArray(vector.bytes, first, vector.offsets[length]);
  };
  vectors.forEach(addVector);
  head[0] = head.length;
  arrays.unshift(Int32Array.from(head));

  const bytes = new Uint8Array(arrays.reduce((sum, array) => sum + aligned(array.byteLength), 0));
  let at = 0;
  for (const array of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at);
    at += aligned(array.byteLength);
  }
  return bytes;
}

/** The chunk's arrays lie in `buffer`. */
export function decodeChunk(buffer: ArrayBufferLike, types: readonly LogicalType[]): Chunk {
  const head = new Int32Array(buffer, 0, new Int32Array(buffer, 0, 1)[0]);
  let next = 2;
  let at = aligned(head.byteLength);
  const readArray = <T extends NumberArray>(): T => {
    const array = new KINDS[head[next++]](buffer, at, head[next++]);
    at += aligned(array.byteLength);
    return array as T;
  };
  const readVector = (type: LogicalType): Vector => {
    const [form, length] = [head[next++], head[next++]];
    if (form === DICTIONARY)
      return dictionaryVector(length, readArray<DictionaryVector['codes']>(), readVector(type) as FlatVector);
    const nulls = head[next++] === 1 ? readArray<Uint8Array>() : undefined;
    if (form === NUMBERS) return numberVector(type, length, readArray(), nulls);
    const vector = byteVector(type, length, readArray(), readArray(), nulls);
    return isNumberLike(type) ? vectorOf(type, valuesOf(vector)) : vector;
  };
  return { count: head[1], vectors: types.map(readVector) };
}
