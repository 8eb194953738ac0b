import { perArrayKind } from '../../compile/specialize.js';
import type { Allocator } from '../../memory/allocator.js';
import { keyOf } from '../../types/key.js';
import type { LogicalType } from '../../types/logical-type.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import type { ByteSetState } from '../../vector/byte-set.js';
import { valueArray, valuesOf } from '../../vector/read.js';
import { type NumberArray, numberVector, type NumberVector, type Vector } from '../../vector/vector.js';
import { ABSENT_KEY, type Domain, type Lane, NULL_KEY, RESERVED } from './domain.js';
import { Interner } from './interner.js';

/** The distance between the keys of interned values, which is a whole number of steps for a double of that size. */
const STEP = RESERVED / 2 ** 31;

/** Adding zero turns -0 into 0. */
const copyNumbers = perArrayKind((values: NumberArray, rows: Int32Array, count: number, lane: Lane): void => {
  const { keys, stride } = lane;
  for (let i = 0, at = lane.first; i < count; i++, at += stride) keys[at] = values[rows[i]] + 0;
});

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

  encode(vector: Vector, rows: Int32Array, count: number, lane: Lane, adding: boolean, nullKey: number): void {
    if (vector.encoding === 'numbers') return this.#encodeNumbers(vector, rows, count, lane, adding, nullKey);
    const { keys, first, stride } = lane;
    const textOf = isNumberLike(this.#type) ? String : keyOf(this.#type);
    valuesOf(vector, rows, count).forEach((value, i) => {
      const isOwnKey = typeof value === 'boolean' || (typeof value === 'number' && Math.abs(value) < RESERVED);
      keys[first + i * stride] =
        value === null ? nullKey : isOwnKey ? Number(value) + 0 : this.#intern(String(textOf(value)), value, adding);
    });
  }

  #encodeNumbers(
    { values, nulls }: NumberVector,
    rows: Int32Array,
    count: number,
    lane: Lane,
    adding: boolean,
    nullKey: number,
  ): void {
    const { keys, first, stride } = lane;
    copyNumbers(values)(values, rows, count, lane);
    if (representationOf(this.#type) === 'float') {
      for (let i = 0, at = first; i < count; i++, at += stride) {
        if (!(Math.abs(keys[at]) < RESERVED)) keys[at] = this.#intern(String(keys[at]), keys[at], adding);
      }
    }
    if (nulls) for (let i = 0, at = first; i < count; i++, at += stride) if (nulls[rows[i]] !== 0) keys[at] = nullKey;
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
