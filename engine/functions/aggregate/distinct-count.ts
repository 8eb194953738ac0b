import { keyOf } from '../../types/key.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { Aggregator } from '../record.js';

type Key = ReturnType<ReturnType<typeof keyOf>>;

/** The keys themselves while they are few, then the registers of a HyperLogLog sketch. */
type Sketch = Set<Key> | Uint8Array;

const EXACT_LIMIT = 2048;
const INDEX_BITS = 14;
const REGISTERS = 1 << INDEX_BITS;
const BIAS = 0.7213 / (1 + 1.079 / REGISTERS);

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
      return sketch.map((rank, i) => Math.max(rank, other[i]));
    },
    finish: (sketch) => (sketch instanceof Set ? sketch.size : estimate(sketch)),
  };
}

function insertAll(sketch: Sketch, keys: ReadonlySet<Key>): Sketch {
  for (const key of keys) sketch = insert(sketch, key);
  return sketch;
}

function insert(sketch: Sketch, key: Key): Sketch {
  if (sketch instanceof Set) {
    return sketch.add(key).size > EXACT_LIMIT ? insertAll(new Uint8Array(REGISTERS), sketch) : sketch;
  }
  const index = hash(key, 0x2545f491) >>> (32 - INDEX_BITS);
  sketch[index] = Math.max(sketch[index], Math.clz32(hash(key, 0x1b873593)) + 1);
  return sketch;
}

function hash(key: Key, seed: number): number {
  if (typeof key === 'number') {
    double[0] = key;
    return scramble(scramble(seed ^ doubleWords[0]) ^ doubleWords[1]);
  }
  const text = String(key);
  let state = seed;
  for (let i = 0; i < text.length; i++) state = scramble(state ^ text.charCodeAt(i));
  return state;
}

function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** The harmonic-mean estimate, or linear counting while many registers are still empty. */
function estimate(registers: Uint8Array): number {
  const empty = registers.reduce((count, rank) => count + Number(rank === 0), 0);
  const linear = REGISTERS * Math.log(REGISTERS / empty);
  if (linear <= 3 * REGISTERS) return Math.round(linear);
  return Math.round((BIAS * REGISTERS ** 2) / registers.reduce((sum, rank) => sum + 2 ** -rank, 0));
}
