import type { LaneForm } from '../../compile/key-lookup.js';
import { slotArray } from '../../compile/stage.js';
import type { Allocator } from '../../memory/allocator.js';
import { INTEGER, type LogicalType } from '../../types/logical-type.js';
import type { ByteSetState } from '../../vector/byte-set.js';
import { rangeOfNumbers } from '../../vector/range.js';
import { codesAt } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import { type Numbers, stageNumbers } from '../../vector/staging.js';
import {
  byteVector,
  dictionaryVector,
  type FlatVector,
  type NumberVector,
  numberVector,
  type Vector,
} from '../../vector/vector.js';
import type { Domain, Lane, Purpose } from './domain.js';
import { Interner } from './interner.js';
import type { Range } from './window-layout.js';

/** What a set of strings answers for one that it does not have. */
const ABSENT = -1;
const NULL = -2;

/** A string's key is its number in a set of strings. A dictionary's entries are looked up once each. */
export class TextDomain implements Domain {
  readonly #type: LogicalType;
  readonly #allocator: Allocator;
  readonly #interner: Interner;
  /** The keys of a dictionary's entries; or, until it has served enough rows to be worth those, the count of rows. */
  readonly #entryKeys = new WeakMap<FlatVector, NumberVector | number>();

  constructor(type: LogicalType, allocator: Allocator, state?: ByteSetState) {
    this.#type = type;
    this.#allocator = allocator;
    this.#interner = new Interner(allocator, state);
  }

  stage(vector: Vector, rows: Int32Array, count: number, slot: number, purpose: Purpose): LaneForm {
    const keys = slotArray(Int32Array, slot);
    if (vector.encoding !== 'dictionary') {
      this.#encode(vector, rows, count, keys, purpose);
      return 'int';
    }
    const entryKeys = this.#keysOfEntries(vector.entries, count, purpose);
    if (entryKeys)
      stageNumbers(dictionaryVector(vector.length, vector.codes, entryKeys) as Numbers, rows, count, slot, Int32Array);
    else this.#encode(vector.entries, codesAt(vector, rows, count), count, keys, purpose);
    return 'int';
  }

  #keysOfEntries(entries: FlatVector, rowCount: number, purpose: Purpose): NumberVector | undefined {
    const known = this.#entryKeys.get(entries) ?? 0;
    if (typeof known !== 'number') return known;
    const { length } = entries;
    const keys = 4 * (known + rowCount) >= length ? numberVector(INTEGER, length, new Int32Array(length)) : undefined;
    if (keys) this.#encode(entries, consecutiveRows(0, length), length, keys.values as Int32Array, purpose);
    this.#entryKeys.set(entries, keys ?? known + rowCount);
    return keys;
  }

  #encode(vector: FlatVector, rows: Int32Array, count: number, keys: Int32Array, purpose: Purpose): void {
    const adding = purpose === 'add';
    const nullKey = purpose === 'findExceptNull' ? ABSENT : NULL;
    if (vector.encoding === 'boxed')
      return this.#interner.idsOf(vector.values as readonly (string | null)[], rows, count, keys, adding, nullKey);
    if (vector.encoding === 'bytes') this.#interner.set.findAll(vector, rows, count, keys, adding, nullKey);
  }

  prepare(vector: Vector, count: number): Range {
    const entryKeys = vector.encoding === 'dictionary' && this.#keysOfEntries(vector.entries, count, 'add');
    return entryKeys ? rangeOfNumbers(entryKeys, entryKeys.length) : { min: NULL, max: count };
  }

  decode({ keys, first, stride }: Lane, count: number): Vector {
    const { size, offsets, bytes } = this.#interner.set;
    const codes = this.#allocator.allocate(Int32Array, count);
    let nulls: Uint8Array | undefined;
    for (let i = 0, at = first; i < count; i++, at += stride) {
      codes[i] = keys[at] === NULL ? size : keys[at];
      if (keys[at] === NULL) (nulls ??= this.#allocator.allocate(Uint8Array, size + 1))[size] = 1;
    }
    offsets[size + 1] = offsets[size];
    return dictionaryVector(count, codes, byteVector(this.#type, nulls ? size + 1 : size, offsets, bytes, nulls));
  }

  export(): ByteSetState {
    return this.#interner.export();
  }
}
