import { perArrayKind } from '../compile/specialize.js';
import { type ArrayKind, heap, shared } from '../memory/allocator.js';
import { comparator } from '../types/compare.js';
import { isNumberLike, representationOf } from '../types/representation.js';
import type { Value } from '../types/value.js';
import { byteVectorOf, vectorOf } from '../vector/build.js';
import { ByteSet, hashBytes } from '../vector/byte-set.js';
import { allocateCodes } from '../vector/concat.js';
import { flatten, gatherFlat } from '../vector/gather.js';
import { valueAt, valuesOf } from '../vector/read.js';
import { consecutiveRows } from '../vector/rows.js';
import { addToSketch, type DistinctSketch, emptySketch, estimateDistinct } from '../vector/sketch.js';
import type { ColumnStatistics } from '../vector/source.js';
import { viewOf } from '../vector/utf8.js';
import {
  type ByteVector,
  dictionaryVector,
  type NumberArray,
  numberVector,
  type NumberVector,
  type Vector,
} from '../vector/vector.js';

/** `min` and `max` are exact, and absent when all values are NULL or the type is nested, binary or long text. */
export interface VectorStatistics extends ColumnStatistics {
  readonly nullCount: number;
  readonly distinctCount: number;
  /** Merge these to count the distinct values of many vectors. */
  readonly sketch: DistinctSketch;
}

export interface PackedVector {
  readonly vector: Vector;
  readonly statistics: VectorStatistics;
}

/** A lasting copy in shared memory: the narrowest array that fits, or bytes, with a dictionary where that pays. */
export function packVector(source: Vector): PackedVector {
  const { type, length } = source;
  let vector = flatten(source, heap);
  if (vector.encoding !== 'numbers' && isNumberLike(type)) vector = vectorOf(type, valuesOf(vector));
  if (vector.encoding === 'numbers') return packNumbers(vector);
  const range = vector.encoding === 'boxed' && isNumberLike(type) ? valueRange(vector) : undefined;
  const packed = packBytes(vector.encoding === 'bytes' ? vector : byteVectorOf(type, vector.values, length, heap));
  return { vector: packed.vector, statistics: { ...packed.statistics, ...range } };
}

function countNulls({ nulls, length }: NumberVector | ByteVector): number {
  let count = 0;
  if (nulls) for (let i = 0; i < length; i++) count += nulls[i];
  return count;
}

/** Gives the least and greatest value, NaN being the greatest, and fills the sketch. */
const surveyNumbers = perArrayKind(
  (
    values: NumberArray,
    nulls: Uint8Array | undefined,
    length: number,
    sketch: DistinctSketch,
    add: typeof addToSketch,
  ): [number, number] => {
    let min = Infinity;
    let max = -Infinity;
    let numbers = 0;
    let notNumbers = 0;
    for (let i = 0; i < length; i++) {
      if (nulls !== undefined && nulls[i] !== 0) continue;
      const value = values[i];
      if (value < min) min = value;
      if (value > max) max = value;
      if (Number.isNaN(value)) notNumbers++;
      else numbers++;
      let hash = Math.imul(
        (value | 0) ^ Math.imul((value / 4294967296 + (value - Math.floor(value)) * 2147483648) | 0, 0x9e3779b1),
        0x85ebca6b,
      );
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash = Math.imul(hash ^ (hash >>> 13), 0x27d4eb2f);
      add(sketch, hash ^ (hash >>> 16));
    }
    return [numbers > 0 ? min : NaN, notNumbers > 0 ? NaN : max];
  },
);

/** Few kinds are used, because each makes its own copy of the loops that read it. */
function narrowestKind(vector: NumberVector, min: number, max: number): ArrayKind<NumberArray> {
  if (vector.type.id === 'FLOAT') return Float32Array;
  if (vector.type.id === 'DOUBLE') return Float64Array;
  if (!(min < 0 || max >= 2 ** 8)) return Uint8Array;
  if (min >= -(2 ** 15) && max < 2 ** 15) return Int16Array;
  return min >= -(2 ** 31) && max < 2 ** 31 ? Int32Array : Float64Array;
}

function packNumbers(vector: NumberVector): PackedVector {
  const { type, length } = vector;
  const sketch = emptySketch();
  const nullCount = countNulls(vector);
  const [min, max] = surveyNumbers(vector.values)(vector.values, vector.nulls, length, sketch, addToSketch);
  const values = shared.allocate(narrowestKind(vector, min, max), length);
  values.set(vector.values.subarray(0, length));
  let nulls: Uint8Array | undefined;
  if (vector.nulls && nullCount > 0) {
    nulls = shared.allocate(Uint8Array, length);
    nulls.set(vector.nulls.subarray(0, length));
    for (let i = 0; i < length; i++) if (nulls[i]) values[i] = 0;
  }
  const range = nullCount === length ? {} : type.id === 'BOOLEAN' ? { min: min !== 0, max: max !== 0 } : { min, max };
  const statistics = { ...range, nullCount, sketch, distinctCount: estimateDistinct(sketch) };
  return { vector: numberVector(type, length, values, nulls), statistics };
}

/** A dictionary pays when no more than this share of the values is distinct. */
const DICTIONARY_SHARE = 1 / 3;
const LONGEST_BOUND = 64;

function packBytes(vector: ByteVector): PackedVector {
  const { length, offsets, nulls } = vector;
  const view = viewOf(vector.bytes);
  const sketch = emptySketch();
  for (let i = 0; i < length; i++) if (!nulls?.[i]) addToSketch(sketch, hashBytes(view, offsets[i], offsets[i + 1]));
  const distinctCount = estimateDistinct(sketch);
  const packed =
    distinctCount <= length * DICTIONARY_SHARE
      ? withDictionary(vector)
      : gatherFlat(vector, consecutiveRows(0, length), length, shared);
  const range =
    representationOf(vector.type) === 'string'
      ? textRange(packed.encoding === 'dictionary' ? (packed.entries as ByteVector) : vector)
      : {};
  return { vector: packed, statistics: { ...range, nullCount: countNulls(vector), sketch, distinctCount } };
}

function withDictionary(vector: ByteVector): Vector {
  const { length, offsets, nulls } = vector;
  const view = viewOf(vector.bytes);
  const seen = new ByteSet(heap);
  const ids = new Int32Array(length);
  const firstRows = new Int32Array(length + 1);
  let nullRow = -1;
  for (let i = 0; i < length; i++) {
    if (nulls?.[i]) nullRow = i;
    else firstRows[(ids[i] = seen.find(view, offsets[i], offsets[i + 1], true))] = i;
  }
  let entryCount = seen.size;
  if (nulls && nullRow >= 0) {
    for (let i = 0; i < length; i++) if (nulls[i]) ids[i] = entryCount;
    firstRows[entryCount++] = nullRow;
  }
  const codes = allocateCodes(entryCount, length, shared);
  codes.set(ids);
  return dictionaryVector(length, codes, gatherFlat(vector, firstRows, entryCount, shared));
}

function compareBytes({ offsets, bytes }: ByteVector, a: number, b: number): number {
  let i = offsets[a];
  let j = offsets[b];
  for (; i < offsets[a + 1] && j < offsets[b + 1]; i++, j++) if (bytes[i] !== bytes[j]) return bytes[i] - bytes[j];
  return offsets[a + 1] - i - (offsets[b + 1] - j);
}

function textRange(vector: ByteVector): ColumnStatistics {
  let least = -1;
  let greatest = -1;
  for (let i = 0; i < vector.length; i++) {
    if (vector.nulls?.[i]) continue;
    if (least < 0 || compareBytes(vector, i, least) < 0) least = i;
    if (greatest < 0 || compareBytes(vector, i, greatest) > 0) greatest = i;
  }
  const isShort = (row: number): boolean => vector.offsets[row + 1] - vector.offsets[row] <= LONGEST_BOUND;
  return least >= 0 && isShort(least) && isShort(greatest)
    ? { min: valueAt(vector, least), max: valueAt(vector, greatest) }
    : {};
}

function valueRange(vector: Vector): ColumnStatistics {
  const compare = comparator(vector.type);
  const values = valuesOf(vector).filter((value) => value !== null) as Value[];
  return {
    min: values.reduce((a, b) => (compare(a, b) <= 0 ? a : b)),
    max: values.reduce((a, b) => (compare(a, b) >= 0 ? a : b)),
  };
}
