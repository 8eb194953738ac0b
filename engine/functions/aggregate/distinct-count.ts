import { keyOf } from '../../types/key.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { addToSketch, type DistinctSketch, emptySketch, estimateDistinct, mergeSketches } from '../../vector/sketch.js';
import type { Aggregator } from '../record.js';
import { distinctCountOverFrames } from './frame-counts.js';

type Key = ReturnType<ReturnType<typeof keyOf>>;

/** The keys themselves while they are few, then a sketch of them. */
type Sketch = Set<Key> | DistinctSketch;

const EXACT_LIMIT = 2048;
const SEED = 0x2545f491;

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

export function distinctCounter(type: LogicalType): Aggregator<Sketch> {
  const key = keyOf(type);
  return {
    start: () => new Set(),
    update: (sketch, value: Value) => insert(sketch, key(value)),
    merge(sketch, other) {
      if (other instanceof Set) return insertAll(sketch, other);
      if (sketch instanceof Set) return insertAll(other.slice(), sketch);
      return mergeSketches([sketch, other]);
    },
    finish: (sketch) => (sketch instanceof Set ? sketch.size : estimateDistinct(sketch)),
    overFrames: ([values], count) => distinctCountOverFrames(type, values, count),
  };
}

function insertAll(sketch: Sketch, keys: ReadonlySet<Key>): Sketch {
  for (const key of keys) sketch = insert(sketch, key);
  return sketch;
}

function insert(sketch: Sketch, key: Key): Sketch {
  if (sketch instanceof Set) {
    return sketch.add(key).size > EXACT_LIMIT ? insertAll(emptySketch(), sketch) : sketch;
  }
  addToSketch(sketch, hash(key));
  return sketch;
}

function hash(key: Key): number {
  if (typeof key === 'number') {
    double[0] = key;
    return scramble(scramble(SEED ^ doubleWords[0]) ^ doubleWords[1]);
  }
  const text = String(key);
  let state = SEED;
  for (let i = 0; i < text.length; i++) state = scramble(state ^ text.charCodeAt(i));
  return state;
}

function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
