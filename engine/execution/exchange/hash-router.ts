import { perArrayKind } from '../../compile/specialize.js';
import { Scratch } from '../../memory/scratch.js';
import { keyOf } from '../../types/key.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import type { Batch } from '../../vector/batch.js';
import { hashBytes } from '../../vector/byte-set.js';
import { codesAt, valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import { encodeUtf8, viewOf } from '../../vector/utf8.js';
import type { ByteVector, FlatVector, NumberArray, Vector } from '../../vector/vector.js';
import { definePart } from '../runtime/parts.js';
import type { Thread } from '../runtime/thread.js';
import type { Router } from './router.js';

export interface HashRouting {
  /** The positions of the key's columns. */
  readonly keys: readonly number[];
  /** There are 2^bits partitions. */
  readonly bits: number;
  /** Rows that one seed keeps together, another parts. */
  readonly seed: number;
}

const NULL_HASH = 0x5bd1e995;

/** Routes rows whose keys are not distinct to one partition, however their vectors are encoded. */
class HashRouter implements Router {
  readonly partitionCount: number;
  readonly #routing: HashRouting;
  readonly #combined: Scratch<Int32Array>;
  readonly #column: Scratch<Int32Array>;
  readonly #entryHashes = new WeakMap<FlatVector, Int32Array>();

  constructor(routing: HashRouting, { allocator }: Thread) {
    this.partitionCount = 1 << routing.bits;
    this.#routing = routing;
    this.#combined = new Scratch(Int32Array, allocator);
    this.#column = new Scratch(Int32Array, allocator);
  }

  route({ count, vectors, rows }: Batch): Int32Array {
    const { keys, bits, seed } = this.#routing;
    const combined = this.#combined.take(count).fill(Math.imul(seed + 1, 0x27d4eb2f), 0, count);
    const hashes = this.#column.take(count);
    for (const key of keys) {
      this.#hash(vectors[key], rows[key], count, hashes);
      for (let i = 0; i < count; i++) {
        const mixed = Math.imul(combined[i] ^ hashes[i], 0x7feb352d);
        combined[i] = mixed ^ (mixed >>> 15);
      }
    }
    for (let i = 0; i < count; i++) combined[i] = Math.imul(combined[i], 0x846ca68b) >>> (32 - bits);
    return combined;
  }

  #hash(vector: Vector, rows: Int32Array, count: number, hashes: Int32Array): void {
    if (vector.encoding !== 'dictionary') return hashFlat(vector, rows, count, hashes);
    const { entries } = vector;
    const codes = codesAt(vector, rows, count, hashes);
    if (entries.length > count) return hashFlat(entries, codes.slice(0, count), count, hashes);
    let known = this.#entryHashes.get(entries);
    if (!known) {
      this.#entryHashes.set(entries, (known = new Int32Array(entries.length)));
      hashFlat(entries, consecutiveRows(0, entries.length), entries.length, known);
    }
    for (let i = 0; i < count; i++) hashes[i] = known[codes[i]];
  }
}

const hashNumbers = perArrayKind((values: NumberArray, rows: Int32Array, count: number, hashes: Int32Array): void => {
  for (let i = 0; i < count; i++) {
    const value = values[rows[i]];
    const low = value | 0;
    hashes[i] =
      low === value
        ? low
        : low ^ Math.imul((value / 4294967296 + (value - Math.floor(value)) * 2147483648) | 0, 0x9e3779b1);
  }
});

function hashText({ offsets, bytes }: ByteVector, rows: Int32Array, count: number, hashes: Int32Array): void {
  const view = viewOf(bytes);
  for (let i = 0; i < count; i++) hashes[i] = hashBytes(view, offsets[rows[i]], offsets[rows[i] + 1]);
}

function hashFlat(vector: FlatVector, rows: Int32Array, count: number, hashes: Int32Array): void {
  if (vector.encoding === 'numbers') hashNumbers(vector.values)(vector.values, rows, count, hashes);
  else if (vector.encoding === 'bytes' && representationOf(vector.type) === 'string')
    hashText(vector, rows, count, hashes);
  else return hashValues(vector, rows, count, hashes);
  const { nulls } = vector;
  if (nulls) for (let i = 0; i < count; i++) if (nulls[rows[i]] !== 0) hashes[i] = NULL_HASH;
}

function hashValues(vector: FlatVector, rows: Int32Array, count: number, hashes: Int32Array): void {
  const values = valuesOf(vector, rows, count);
  if (isNumberLike(vector.type)) {
    // Wide integers that differ only in their low bits would all round to one double.
    const numbers = Float64Array.from(values, (value) =>
      typeof value === 'bigint' ? Number(BigInt.asIntN(48, value)) : Number(value),
    );
    hashNumbers(numbers)(numbers, consecutiveRows(0, count), count, hashes);
  } else {
    const key = keyOf(vector.type);
    let bytes = new Uint8Array(256);
    let view = viewOf(bytes);
    for (let i = 0; i < count; i++) {
      const text = String(key(values[i]));
      if (bytes.length < 3 * text.length) view = viewOf((bytes = new Uint8Array(6 * text.length)));
      hashes[i] = hashBytes(view, 0, encodeUtf8(text, bytes, 0));
    }
  }
  for (let i = 0; i < count; i++) if (values[i] === null) hashes[i] = NULL_HASH;
}

export const hashRouter = definePart(
  'hashRouter',
  (routing: HashRouting, thread): Router => new HashRouter(routing, thread),
);
