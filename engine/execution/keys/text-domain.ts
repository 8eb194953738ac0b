import { perArrayKind } from '../../compile/specialize.js';
import type { Allocator } from '../../memory/allocator.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { ByteSetState } from '../../vector/byte-set.js';
import { viewOf } from '../../vector/utf8.js';
import {
  byteVector,
  type ByteVector,
  dictionaryVector,
  type DictionaryVector,
  type FlatVector,
  type Vector,
} from '../../vector/vector.js';
import { ABSENT_KEY, type Domain, type Lane, NULL_KEY } from './domain.js';
import { Interner } from './interner.js';

/** Copies each row's key from its entry's. Returns how many entries had none yet, and lists them in `unknown`. */
const translate = perArrayKind(
  (
    codes: DictionaryVector['codes'],
    rows: Int32Array,
    count: number,
    entryKeys: Float64Array,
    lane: Lane,
    unknown: Int32Array,
  ): number => {
    const { keys, stride } = lane;
    let found = 0;
    for (let i = 0, at = lane.first; i < count; i++, at += stride) {
      const code = codes[rows[i]];
      const key = entryKeys[code];
      keys[at] = key;
      if (key !== -1) continue;
      unknown[found++] = code;
      entryKeys[code] = -2;
    }
    return found;
  },
);

/** A string's key is its number in a set of strings. A dictionary's entries are looked up once each. */
export class TextDomain implements Domain {
  readonly #type: LogicalType;
  readonly #allocator: Allocator;
  readonly #interner: Interner;
  /** The key of each entry, or -1 until a row needs it. */
  readonly #entryKeys = new WeakMap<FlatVector, Float64Array>();
  #unknown = new Int32Array(0);

  constructor(type: LogicalType, allocator: Allocator, state?: ByteSetState) {
    this.#type = type;
    this.#allocator = allocator;
    this.#interner = new Interner(allocator, state);
  }

  encode(vector: Vector, rows: Int32Array, count: number, lane: Lane, adding: boolean, nullKey: number): void {
    if (vector.encoding === 'dictionary') this.#encodeDictionary(vector, rows, count, lane, adding, nullKey);
    else if (vector.encoding === 'bytes') this.#encodeBytes(vector, rows, count, lane, adding, nullKey);
    else this.#encodeStrings(vector.values as readonly Value[], rows, count, lane, adding, nullKey);
  }

  #encodeBytes(
    vector: ByteVector,
    rows: Int32Array,
    count: number,
    { keys, first, stride }: Lane,
    adding: boolean,
    nullKey: number,
  ): void {
    const { offsets, nulls } = vector;
    const view = viewOf(vector.bytes);
    const { set } = this.#interner;
    for (let i = 0, at = first; i < count; i++, at += stride) {
      const row = rows[i];
      if (nulls !== undefined && nulls[row] !== 0) {
        keys[at] = nullKey;
      } else {
        const id = set.find(view, offsets[row], offsets[row + 1], adding);
        keys[at] = id < 0 ? ABSENT_KEY : id;
      }
    }
  }

  #encodeStrings(
    values: readonly Value[],
    rows: Int32Array,
    count: number,
    { keys, first, stride }: Lane,
    adding: boolean,
    nullKey: number,
  ): void {
    const interner = this.#interner;
    for (let i = 0, at = first; i < count; i++, at += stride) {
      const value = values[rows[i]];
      if (value === null) {
        keys[at] = nullKey;
      } else {
        const id = interner.idOf(value as string, adding);
        keys[at] = id < 0 ? ABSENT_KEY : id;
      }
    }
  }

  #encodeDictionary(
    { codes, entries }: DictionaryVector,
    rows: Int32Array,
    count: number,
    lane: Lane,
    adding: boolean,
    nullKey: number,
  ): void {
    let entryKeys = this.#entryKeys.get(entries);
    if (!entryKeys) this.#entryKeys.set(entries, (entryKeys = new Float64Array(entries.length).fill(-1)));
    if (this.#unknown.length < count) this.#unknown = new Int32Array(count);
    const unknown = this.#unknown;
    const found = translate(codes)(codes, rows, count, entryKeys, lane, unknown);
    if (found === 0) return;
    const keys = new Float64Array(found);
    this.encode(entries, unknown, found, { keys, first: 0, stride: 1 }, adding, nullKey);
    for (let i = 0; i < found; i++) entryKeys[unknown[i]] = keys[i];
    translate(codes)(codes, rows, count, entryKeys, lane, unknown);
  }

  decode({ keys, first, stride }: Lane, count: number): Vector {
    const { size, offsets, bytes } = this.#interner.set;
    const codes = this.#allocator.allocate(Int32Array, count);
    let nulls: Uint8Array | undefined;
    for (let i = 0, at = first; i < count; i++, at += stride) {
      codes[i] = keys[at] === NULL_KEY ? size : keys[at];
      if (keys[at] === NULL_KEY) (nulls ??= this.#allocator.allocate(Uint8Array, size + 1))[size] = 1;
    }
    offsets[size + 1] = offsets[size];
    return dictionaryVector(count, codes, byteVector(this.#type, nulls ? size + 1 : size, offsets, bytes, nulls));
  }

  export(): ByteSetState {
    return this.#interner.export();
  }
}
