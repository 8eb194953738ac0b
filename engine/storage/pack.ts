import { perArrayKind } from '../compile/specialize.js';
import { type Allocator, type ArrayKind, heap } from '../memory/allocator.js';
import { comparator } from '../types/compare.js';
import type { LogicalType } from '../types/logical-type.js';
import { isNumberLike, representationOf } from '../types/representation.js';
import type { Value } from '../types/value.js';
import { vectorOf } from '../vector/build.js';
import { flatten } from '../vector/gather.js';
import { valuesOf } from '../vector/read.js';
import { addToSketch, type DistinctSketch, emptySketch } from '../vector/sketch.js';
import { type NumberArray, numberVector, type NumberVector, type Vector } from '../vector/vector.js';
import { countNulls, packBytes } from './pack-bytes.js';

/** A zone map. `min` and `max` are exact, and absent when all values are NULL or they are nested, binary or long text. */
export interface VectorStatistics {
  readonly min?: Value;
  readonly max?: Value;
  readonly nullCount: number;
  /** Merge these to count the distinct values of many vectors. */
  readonly sketch: DistinctSketch;
}

export interface PackedVector {
  readonly vector: Vector;
  readonly statistics: VectorStatistics;
}

/**
 * A lasting copy: numbers in the narrowest array that fits, or else bytes, with a dictionary where that pays. It has
 * an array of NULL flags only if it has a NULL.
 */
export function packVector(source: Vector, allocator: Allocator): PackedVector {
  if (!isNumberLike(source.type)) return packBytes(source, allocator);
  const flat = flatten(source, heap);
  const vector = flat.encoding === 'numbers' ? flat : vectorOf(flat.type, valuesOf(flat));
  if (vector.encoding === 'numbers') return packNumbers(vector, allocator);
  const packed = packBytes(vector, allocator);
  return { vector: packed.vector, statistics: { ...packed.statistics, ...valueRange(vector) } };
}

/** The least and greatest value, NaN being the greatest. */
const boundsOf = perArrayKind(
  (values: NumberArray, nulls: Uint8Array | undefined, length: number): [number, number] => {
    let min = Infinity;
    let max = -Infinity;
    let hasNaN = false;
    for (let i = 0; i < length; i++) {
      if (nulls !== undefined && nulls[i] !== 0) continue;
      const value = values[i];
      if (value < min) min = value;
      if (value > max) max = value;
      if (Number.isNaN(value)) hasNaN = true;
    }
    return [min <= max ? min : NaN, hasNaN ? NaN : max];
  },
);

const sketchEach = perArrayKind(
  (values: NumberArray, nulls: Uint8Array | undefined, sketch: DistinctSketch, add: typeof addNumber): void => {
    for (let i = 0; i < values.length; i++) if (nulls === undefined || nulls[i] === 0) add(sketch, values[i]);
  },
);

const markEach = perArrayKind(
  (values: NumberArray, nulls: Uint8Array | undefined, min: number, seen: Uint8Array): void => {
    for (let i = 0; i < values.length; i++) if (nulls === undefined || nulls[i] === 0) seen[values[i] - min] = 1;
  },
);

function addNumber(sketch: DistinctSketch, value: number): void {
  let hash = value | 0;
  if (hash !== value) hash ^= Math.imul((value / 2 ** 32 + (value - Math.floor(value)) * 2 ** 31) | 0, 0x9e3779b1);
  hash = Math.imul(hash, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  hash = Math.imul(hash ^ (hash >>> 13), 0x27d4eb2f);
  addToSketch(sketch, hash ^ (hash >>> 16));
}

/** Integers within a short range are first marked, so that each is hashed once. */
function sketchOf({ type, values, nulls }: NumberVector, min: number, max: number): DistinctSketch {
  const sketch = emptySketch();
  if (representationOf(type) !== 'float' && max - min < values.length / 2) {
    const seen = new Uint8Array(max - min + 1);
    markEach(values)(values, nulls, min, seen);
    for (let offset = 0; offset < seen.length; offset++) if (seen[offset]) addNumber(sketch, min + offset);
  } else sketchEach(values)(values, nulls, sketch, addNumber);
  return sketch;
}

/** Few kinds are used, because each makes its own copy of the loops that read it. */
export function narrowestKind(type: LogicalType, min: number, max: number): ArrayKind<NumberArray> {
  if (type.id === 'FLOAT') return Float32Array;
  if (type.id === 'DOUBLE') return Float64Array;
  if (!(min < 0 || max >= 2 ** 8)) return Uint8Array;
  if (min >= -(2 ** 15) && max < 2 ** 15) return Int16Array;
  return min >= -(2 ** 31) && max < 2 ** 31 ? Int32Array : Float64Array;
}

function packNumbers(vector: NumberVector, allocator: Allocator): PackedVector {
  const { type, length } = vector;
  const nullCount = countNulls(vector);
  const [min, max] = boundsOf(vector.values)(vector.values, vector.nulls, length);
  const values = allocator.allocate(narrowestKind(type, min, max), length);
  values.set(vector.values.subarray(0, length));
  let nulls: Uint8Array | undefined;
  if (vector.nulls && nullCount > 0) {
    nulls = allocator.allocate(Uint8Array, length);
    nulls.set(vector.nulls.subarray(0, length));
    for (let i = 0; i < length; i++) if (nulls[i]) values[i] = 0;
  }
  const range = nullCount === length ? {} : type.id === 'BOOLEAN' ? { min: min !== 0, max: max !== 0 } : { min, max };
  const packed = numberVector(type, length, values, nulls);
  return { vector: packed, statistics: { ...range, nullCount, sketch: sketchOf(packed, min, max) } };
}

function valueRange(vector: Vector): { min: Value; max: Value } {
  const compare = comparator(vector.type);
  const values = valuesOf(vector).filter((value) => value !== null) as Value[];
  return {
    min: values.reduce((a, b) => (compare(a, b) <= 0 ? a : b)),
    max: values.reduce((a, b) => (compare(a, b) >= 0 ? a : b)),
  };
}
