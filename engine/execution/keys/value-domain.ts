import type { LaneForm } from '../../compile/key-lookup.js';
import { slotArray } from '../../compile/stage.js';
import type { Allocator } from '../../memory/allocator.js';
import { keyOf } from '../../types/key.js';
import type { LogicalType } from '../../types/logical-type.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import type { ByteSetState } from '../../vector/byte-set.js';
import { rangeOfNumbers } from '../../vector/range.js';
import { valueArray, valuesOf } from '../../vector/read.js';
import { type Numbers, stageNumbers } from '../../vector/staging.js';
import { numberVector, type Vector } from '../../vector/vector.js';
import { ABSENT_KEY, type Domain, type Lane, NULL_KEY, type Purpose, RESERVED } from './domain.js';
import { Interner } from './interner.js';
import type { Range } from './window-layout.js';

/** The distance between the keys of interned values, which is a whole number of steps for a double of that size. */
const STEP = RESERVED / 2 ** 31;

/** An ordinary number is its own key. Anything else (a wide integer, NaN, a list) is interned and gets a reserved one. */
export class ValueDomain implements Domain {
  readonly #type: LogicalType;
  readonly #allocator: Allocator;
  #interner: Interner | undefined;
  /** The first value seen for each interned key. */
  readonly #interned: Value[] = [];

  constructor(type: LogicalType, allocator: Allocator, state?: ByteSetState) {
    this.#type = type;
    this.#allocator = allocator;
    this.#interner = state && new Interner(allocator, state);
  }

  stage(vector: Vector, rows: Int32Array, count: number, slot: number, purpose: Purpose): LaneForm {
    const flat = vector.encoding === 'dictionary' ? vector.entries : vector;
    if (flat.encoding !== 'numbers') return this.#stageValues(valuesOf(vector, rows, count), slot, purpose === 'add');
    const { values, nulls } = flat;
    const isInt = values.BYTES_PER_ELEMENT < 4 || values instanceof Int32Array;
    stageNumbers(vector as Numbers, rows, count, slot, isInt ? Int32Array : Float64Array);
    if (isInt) return nulls ? 'int?' : 'int';
    if (representationOf(this.#type) === 'float') {
      const keys = slotArray(Float64Array, slot);
      for (let i = 0; i < count; i++) {
        if (!(Math.abs(keys[i]) < RESERVED)) keys[i] = this.#intern(String(keys[i]), keys[i], purpose === 'add');
      }
    }
    return nulls ? 'float?' : 'float';
  }

  #stageValues(values: readonly Value[], slot: number, adding: boolean): LaneForm {
    const keys = slotArray(Float64Array, slot);
    const nulls = slotArray(Uint8Array, slot + 1);
    const textOf = isNumberLike(this.#type) ? String : keyOf(this.#type);
    values.forEach((value, i) => {
      const isOwnKey = typeof value === 'boolean' || (typeof value === 'number' && Math.abs(value) < RESERVED);
      nulls[i] = +(value === null);
      keys[i] = value === null || isOwnKey ? Number(value) : this.#intern(String(textOf(value)), value, adding);
    });
    return 'float?';
  }

  prepare(vector: Vector, count: number): Range | undefined {
    const isWhole = vector.encoding === 'numbers' && representationOf(this.#type) !== 'float';
    return isWhole ? rangeOfNumbers(vector, count) : undefined;
  }

  #intern(text: string, value: Value, adding: boolean): number {
    const id = (this.#interner ??= new Interner(this.#allocator)).idOf(text, adding);
    if (id < 0) return ABSENT_KEY;
    if (adding && id === this.#interned.length) this.#interned.push(value);
    return RESERVED + id * STEP;
  }

  decode({ keys, first, stride }: Lane, count: number): Vector {
    if (this.#interned.length > 0 || !isNumberLike(this.#type)) {
      const values = valueArray(count);
      for (let i = 0, at = first; i < count; i++, at += stride) {
        if (keys[at] !== NULL_KEY)
          values[i] = keys[at] < RESERVED ? keys[at] : this.#interned[(keys[at] - RESERVED) / STEP];
      }
      return vectorOf(this.#type, values, this.#allocator);
    }
    let nulls: Uint8Array | undefined;
    for (let i = 0, at = first; i < count; i++, at += stride) {
      if (keys[at] === NULL_KEY) (nulls ??= this.#allocator.allocate(Uint8Array, count))[i] = 1;
    }
    if (stride === 1 && !nulls) return numberVector(this.#type, count, keys);
    const numbers = this.#allocator.allocate(Float64Array, count);
    for (let i = 0, at = first; i < count; i++, at += stride) if (keys[at] !== NULL_KEY) numbers[i] = keys[at];
    return numberVector(this.#type, count, numbers, nulls);
  }

  export(): ByteSetState | undefined {
    return this.#interner?.export();
  }
}
